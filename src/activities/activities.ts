// The activities by the names that histories hold. Those names and their arguments are a stored format.
import { ApplicationFailure, CancelledFailure, Context } from '@temporalio/activity';
import type { RecordedTrial } from '../campaign/rung.js';
import { InfeasibleError, InputError, messageOf } from '../common/errors.js';
import type { Candidate } from '../ratchet/trial.js';
import { isOutage } from '../store/database.js';
import { type Placing, assessCandidates } from './assess.js';
import { HARDWARE_TASKS } from './hardware/index.js';
import { writeLesson } from './lesson.js';
import { evaluateAlone } from './lone-recipe.js';
import { openJob } from './open-job.js';
import { openRung } from './open-rung.js';
import { propose } from './propose.js';
import { record } from './record.js';
import type { Resources } from './resources.js';

const HEARTBEAT_MS = 1000;
/** An error of no known kind gets this many tries, and then fails the workflow. */
const TRIES_FOR_UNKNOWN_ERRORS = 3;

async function evaluate(
  resources: Resources,
  planHash: string,
  candidates: Candidate[],
  placing: Placing,
): Promise<RecordedTrial[]> {
  return assessCandidates(resources, await resources.frozen.plan(planHash), candidates, placing);
}

const TASKS = { openJob, openRung, propose, evaluate, evaluateAlone, writeLesson, record, ...HARDWARE_TASKS };

type Bound<Task> = Task extends (resources: Resources, ...args: infer Args) => infer Result
  ? (...args: Args) => Result
  : never;
export type Activities = { [Name in keyof typeof TASKS]: Bound<(typeof TASKS)[Name]> };

/** Outages are waited out for as long as they last. Nothing else retries for ever. */
function failureOf(error: unknown, attempt: number): Error {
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
    (task: (resources: Resources, ...args: never[]) => Promise<unknown>) =>
    async (...args: never[]): Promise<unknown> => {
      const context = Context.current();
      // Heartbeats are how Temporal learns, within seconds, that a worker has died.
      const pulse = setInterval(() => context.info.isLocal || context.heartbeat(), HEARTBEAT_MS);
      try {
        return await task(resources, ...args);
      } catch (error) {
        const failure = failureOf(error, context.info.attempt);
        if (isOutage(error)) onOutage(failure.message);
        throw failure;
      } finally {
        clearInterval(pulse);
      }
    };
  return Object.fromEntries(Object.entries(TASKS).map(([name, task]) => [name, bind(task)])) as Activities;
}
