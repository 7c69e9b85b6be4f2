// The activities by the names that histories hold. Those names and their arguments are a stored format.
import { ApplicationFailure, CancelledFailure, Context } from '@temporalio/activity';
import { InfeasibleError, InputError, messageOf } from '../common/errors.js';
import { isOutage } from '../store/database.js';
import { loadFrozenFilesIn } from '../store/frozen-files.js';
import { evaluateUnderPlan } from './evaluate.js';
import { openExecution, recordEvents } from './execution.js';
import { HARDWARE_ACTIVITIES } from './hardware/index.js';
import { writeLesson } from './lesson.js';
import type { Resources } from './resources.js';
import { chooseRound, evaluateSingleRecipe, findStoredDuplicates, openRung } from './rung.js';

const HEARTBEAT_MS = 1000;
/** An error of no known kind gets this many tries, and then fails the workflow. */
const TRIES_FOR_UNKNOWN_ERRORS = 3;

const ACTIVITIES = {
  openJob: openExecution,
  openRung,
  propose: chooseRound,
  findDuplicates: findStoredDuplicates,
  evaluate: evaluateUnderPlan,
  evaluateAlone: evaluateSingleRecipe,
  writeLesson,
  record: recordEvents,
  ...HARDWARE_ACTIVITIES,
};

type Bound<Activity> = Activity extends (resources: Resources, ...args: infer Args) => infer Result
  ? (...args: Args) => Result
  : never;
export type Activities = { [Name in keyof typeof ACTIVITIES]: Bound<(typeof ACTIVITIES)[Name]> };

/** Outages are waited out for as long as they last. Any other error that is thrown has few tries, or one. */
function toTemporalFailure(error: unknown, attempt: number): Error {
  if (error instanceof ApplicationFailure || error instanceof CancelledFailure) return error;
  if (isOutage(error)) return ApplicationFailure.retryable(`PostgreSQL cannot be used: ${messageOf(error)}.`, 'Outage');
  const isFinal = error instanceof InputError || error instanceof InfeasibleError;
  return ApplicationFailure.create({
    message: messageOf(error),
    type: error instanceof Error ? error.name : 'Error',
    nonRetryable: isFinal || attempt >= TRIES_FOR_UNKNOWN_ERRORS,
  });
}

/** `onOutage` hears of each attempt that failed because the database was away or full. */
export function createActivities(resources: Resources, onOutage: (message: string) => void): Activities {
  const bind =
    (activity: (resources: Resources, ...args: never[]) => Promise<unknown>) =>
    async (...args: never[]): Promise<unknown> => {
      const context = Context.current();
      // Heartbeats are how Temporal learns, within seconds, that a worker has died.
      const heartbeat = setInterval(() => context.info.isLocal || context.heartbeat(), HEARTBEAT_MS);
      try {
        await loadFrozenFilesIn(resources.database, args);
        return await activity(resources, ...args);
      } catch (error) {
        const failure = toTemporalFailure(error, context.info.attempt);
        if (isOutage(error)) onOutage(failure.message);
        throw failure;
      } finally {
        clearInterval(heartbeat);
      }
    };
  return Object.fromEntries(Object.entries(ACTIVITIES).map(([name, activity]) => [name, bind(activity)])) as Activities;
}
