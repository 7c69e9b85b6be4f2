// The hardware tier's activities. Their code is loaded when one first runs, so a simulated campaign pays nothing.

function lazily<Module, Name extends keyof Module>(load: () => Promise<Module>, name: Name): Module[Name] {
  const activity = async (...args: unknown[]): Promise<unknown> =>
    ((await load())[name] as (...args: unknown[]) => unknown)(...args);
  return activity as Module[Name];
}

export const HARDWARE_ACTIVITIES = {
  prepareFinalists: lazily(() => import('./finalists.js'), 'prepareFinalists'),
  scoreFinalists: lazily(() => import('./finalists.js'), 'scoreFinalists'),
  checkHardwareBudget: lazily(() => import('./batch.js'), 'checkHardwareBudget'),
  findOpenHardwareJobs: lazily(() => import('./batch.js'), 'findOpenHardwareJobs'),
  sendHardwareJob: lazily(() => import('./jobs.js'), 'sendHardwareJob'),
  findHardwareJob: lazily(() => import('./jobs.js'), 'findHardwareJob'),
  pollHardwareJob: lazily(() => import('./jobs.js'), 'pollHardwareJob'),
  rehearseHardwareJob: lazily(() => import('./jobs.js'), 'rehearseHardwareJob'),
  prepareTomography: lazily(() => import('./tomography.js'), 'prepareTomography'),
  collectTomography: lazily(() => import('./tomography.js'), 'collectTomography'),
  prepareLook: lazily(() => import('./confirmation.js'), 'prepareLook'),
  judgeLook: lazily(() => import('./confirmation.js'), 'judgeLook'),
};
