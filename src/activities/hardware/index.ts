// The hardware tier's activities. Their code is loaded when one first runs, so a simulated campaign pays nothing.
type HardwareActivities = typeof import('./tasks.js');

function lazily<Name extends keyof HardwareActivities>(name: Name): HardwareActivities[Name] {
  const task = async (...args: unknown[]): Promise<unknown> =>
    Reflect.apply((await import('./tasks.js'))[name], undefined, args);
  return task as HardwareActivities[Name];
}

export const HARDWARE_ACTIVITIES = {
  prepareFinalists: lazily('prepareFinalists'),
  checkHardwareBudget: lazily('checkHardwareBudget'),
  sendHardwareJob: lazily('sendHardwareJob'),
  findHardwareJob: lazily('findHardwareJob'),
  findOpenHardwareJobs: lazily('findOpenHardwareJobs'),
  pollHardwareJob: lazily('pollHardwareJob'),
  rehearseHardwareJob: lazily('rehearseHardwareJob'),
  scoreFinalists: lazily('scoreFinalists'),
  prepareTomography: lazily('prepareTomography'),
  collectTomography: lazily('collectTomography'),
};
