// How workflows call activities.
import { ActivityFailure, ApplicationFailure, ChildWorkflowFailure } from '@temporalio/workflow';
import { scheduleActivity, scheduleLocalActivity } from '@temporalio/workflow';
import type { Activities } from '../activities/activities.js';
import type { CampaignEvent } from '../campaign/events.js';

/** No limit on attempts: each activity says which of its failures are final. */
const RETRY = { initialInterval: '500ms', maximumInterval: '3s' } as const;

type Result<Name extends keyof Activities> = Awaited<ReturnType<Activities[Name]>>;

/** Throws the cause itself, so that a failed workflow shows it and not "Activity task failed". */
export function rethrowCause(error: unknown): never {
  const isWrapper = error instanceof ActivityFailure || error instanceof ChildWorkflowFailure;
  throw isWrapper && error.cause instanceof ApplicationFailure ? error.cause : error;
}

/** Runs an activity. `summary` labels it in Temporal's UI. */
export function call<Name extends keyof Activities>(
  name: Name,
  summary: string,
  ...args: Parameters<Activities[Name]>
): Promise<Result<Name>> {
  const options = {
    summary,
    retry: RETRY,
    startToCloseTimeout: '2h',
    heartbeatTimeout: '5s',
    cancellationType: 'TRY_CANCEL',
  } as const;
  return scheduleActivity<Result<Name>>(name, args, options).catch(rethrowCause);
}

/** Runs a short activity in this worker, with no round trip. The history holds its result but not its arguments. */
export function callHere<Name extends keyof Activities>(
  name: Name,
  summary: string,
  ...args: Parameters<Activities[Name]>
): Promise<Result<Name>> {
  const options = { summary, retry: RETRY, startToCloseTimeout: '5m', localRetryThreshold: '2s' } as const;
  return scheduleLocalActivity<Result<Name>>(name, args, options).catch(rethrowCause);
}

export async function record(campaign: string, summary: string, events: CampaignEvent[]): Promise<void> {
  if (events.length > 0) await call('record', summary, { campaign, at: new Date().toISOString(), events });
}
