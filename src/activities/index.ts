// The activities by the names that histories hold. Those names and their arguments are a stored format.
import { messageOf } from '../common/errors.js';
import { isOutage } from '../store/database.js';
import { loadFrozenFilesIn } from '../store/frozen-files.js';
import { anneal } from './anneal.js';
import { runAttempt } from './attempts.js';
import { evaluateUnderPlan } from './evaluate.js';
import { endLeftoverChild, openExecution, recordEvents, registerCallingRun } from './execution.js';
import { HARDWARE_ACTIVITIES } from './hardware/index.js';
import { judgeStepAgain } from './judge-again.js';
import { analysePart, writeLesson } from './lesson.js';
import type { Resources } from './resources.js';
import { chooseRound, evaluateSingleRecipe, findStoredDuplicates, openRung } from './rung.js';

const ACTIVITIES = {
  openJob: openExecution,
  openRung,
  propose: chooseRound,
  anneal,
  findDuplicates: findStoredDuplicates,
  evaluate: evaluateUnderPlan,
  evaluateAlone: evaluateSingleRecipe,
  judgeAgain: judgeStepAgain,
  analyse: analysePart,
  writeLesson,
  record: recordEvents,
  registerRun: registerCallingRun,
  endLeftoverChild,
  ...HARDWARE_ACTIVITIES,
};

type Bound<Activity> = Activity extends (resources: Resources, ...args: infer Args) => infer Result
  ? (...args: Args) => Result
  : never;
export type Activities = { [Name in keyof typeof ACTIVITIES]: Bound<(typeof ACTIVITIES)[Name]> };

/** `onOutage` hears of each attempt that failed because the database was away or full. */
export function createActivities(resources: Resources, onOutage: (message: string) => void): Activities {
  const bind =
    (name: string, activity: (resources: Resources, ...args: never[]) => Promise<unknown>) =>
    (...args: never[]): Promise<unknown> =>
      runAttempt(
        resources.database,
        async () => {
          try {
            await loadFrozenFilesIn(resources.database, args);
            return await activity(resources, ...args);
          } catch (error) {
            if (isOutage(error)) onOutage(`PostgreSQL cannot be used: ${messageOf(error)}.`);
            throw error;
          }
        },
        name !== 'sendHardwareJob',
      );
  const bound = Object.entries(ACTIVITIES).map(([name, activity]) => [name, bind(name, activity)]);
  return Object.fromEntries(bound) as Activities;
}
