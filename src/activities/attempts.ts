// How often an activity is tried. Temporal retries without limit, so that an outage of any length uses up nothing;
// the two kinds of failure that must have an end are counted here.
import { setTimeout as sleep } from 'node:timers/promises';
import { ApplicationFailure, CancelledFailure, Context } from '@temporalio/activity';
import { InfeasibleError, InputError, messageOf } from '../common/errors.js';
import { type Queryable, isOutage, select } from '../store/database.js';

const HEARTBEAT_MS = 1000;
const TRIES_FOR_UNKNOWN_ERRORS = 3;
const RETRY_MS = 300;
/** Attempts in a row that ended with no word from their worker. The work itself may be what kills it. */
export const MOST_SILENT_ATTEMPTS = 10;

/** What heartbeats carry from one attempt to the next. */
interface Heartbeat {
  /** The last attempt that ended in an error of its own, or the one before the last that made progress. */
  answered: number;
  checkpoint?: unknown;
}

/** What each attempt's next heartbeat will carry. */
const heartbeats = new WeakMap<Context, Heartbeat>();

/** The newest that this attempt or an earlier one saved. */
export function lastCheckpoint<Checkpoint>(): Checkpoint | undefined {
  return heartbeats.get(Context.current())!.checkpoint as Checkpoint | undefined;
}

/** Gives the current attempt a function that puts a checkpoint in its heartbeats. */
export function checkpointSaver<Checkpoint>(): (checkpoint: Checkpoint) => void {
  const context = Context.current();
  return (checkpoint) => heartbeats.set(context, { answered: context.info.attempt - 1, checkpoint });
}

function toTemporalFailure(error: unknown): Error {
  if (error instanceof ApplicationFailure || error instanceof CancelledFailure) return error;
  if (isOutage(error)) return ApplicationFailure.retryable(`PostgreSQL cannot be used: ${messageOf(error)}.`, 'Outage');
  return ApplicationFailure.nonRetryable(messageOf(error), error instanceof Error ? error.name : 'Error');
}

async function retryUnknownErrors<T>(task: () => Promise<T>): Promise<T> {
  const KNOWN = [ApplicationFailure, CancelledFailure, InputError, InfeasibleError];
  for (let tries = 1; ; tries++) {
    try {
      return await task();
    } catch (error) {
      if (Context.current().cancellationSignal.aborted) throw error;
      if (isOutage(error) || KNOWN.some((kind) => error instanceof kind) || tries === TRIES_FOR_UNKNOWN_ERRORS)
        throw error;
      await sleep(RETRY_MS);
    }
  }
}

/** Gives the work up when it is cancelled or the worker leaves. It is safe to repeat, and another worker will. */
function untilCancelled<T>(context: Context, work: Promise<T>): Promise<T> {
  const cancelled = context.cancelled.catch((error: unknown) => {
    const isLeaving = context.cancellationDetails?.workerShutdown;
    throw isLeaving ? ApplicationFailure.retryable('The worker was stopped.', 'Outage') : error;
  });
  // Work that the cancellation ends has not failed.
  const finished = work.catch((error: unknown) =>
    context.cancellationSignal.aborted ? cancelled : Promise.reject(error as Error),
  );
  return Promise.race([finished, cancelled]);
}

function workerLost(activityType: string): ApplicationFailure {
  return ApplicationFailure.nonRetryable(
    `The activity ${activityType} lost its worker ${MOST_SILENT_ATTEMPTS} times in a row, and may be what kills it. See the workers' logs and memory, and then resume the campaign.`,
    'WorkerLost',
  );
}

/** A local activity has no heartbeats, and starts again as attempt 1 when its worker dies. So the database counts. */
async function countLocalAttempt<T>(database: Queryable, task: () => Promise<T>): Promise<T> {
  const { workflowExecution, activityId, activityType } = Context.current().info;
  const activity = `${workflowExecution!.runId}/${activityId}`;
  const [{ attempts }] = await select<{ attempts: number }>(
    database,
    `INSERT INTO local_attempts VALUES ($1, 1)
    ON CONFLICT (activity) DO UPDATE SET attempts = local_attempts.attempts + 1 RETURNING attempts`,
    activity,
  );
  try {
    if (attempts > MOST_SILENT_ATTEMPTS) throw workerLost(activityType);
    return await task();
  } finally {
    // A row that an outage leaves behind is no reason to lose the result.
    await database.query('DELETE FROM local_attempts WHERE activity = $1', [activity]).catch(() => {});
  }
}

/** Runs one attempt of the current activity. One that is not `isRepeatable` is neither tried again nor cut short. */
export async function runAttempt<T>(database: Queryable, task: () => Promise<T>, isRepeatable: boolean): Promise<T> {
  const context = Context.current();
  const { isLocal, attempt, activityType, heartbeatDetails } = context.info;
  const inherited = (heartbeatDetails as Heartbeat | undefined) ?? { answered: 0 };
  heartbeats.set(context, inherited);
  if (!isLocal && attempt - inherited.answered > MOST_SILENT_ATTEMPTS) throw workerLost(activityType);
  // Heartbeats are how Temporal learns, within seconds, that a worker has died.
  const beat = (changes?: Heartbeat): void =>
    void (isLocal || context.heartbeat({ ...heartbeats.get(context), ...changes }));
  const heartbeat = setInterval(beat, HEARTBEAT_MS);
  try {
    if (!isRepeatable) return await task();
    if (isLocal) return await countLocalAttempt(database, () => retryUnknownErrors(task));
    return await untilCancelled(context, retryUnknownErrors(task));
  } catch (error) {
    beat({ answered: attempt });
    throw toTemporalFailure(error);
  } finally {
    clearInterval(heartbeat);
  }
}
