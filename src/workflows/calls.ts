// How workflows call activities.
import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import {
  ActivityFailure,
  ApplicationFailure,
  CancellationScope,
  CancelledFailure,
  ChildWorkflowFailure,
  type ChildWorkflowHandle,
  type ChildWorkflowOptions,
  type Workflow,
  getExternalWorkflowHandle,
  patched,
  scheduleActivity,
  scheduleLocalActivity,
  startChild,
} from '@temporalio/workflow';
import type { Activities } from '../activities/index.js';
import type { CampaignEvent } from '../campaign/events.js';
import { type Execution, THREAD_QUEUE } from '../campaign/execution.js';

/** No limit on attempts: each activity says which of its failures are final. */
const RETRY = { initialInterval: '500ms', maximumInterval: '3s' } as const;

const ACTIVITY_OPTIONS = {
  retry: RETRY,
  startToCloseTimeout: '2h',
  heartbeatTimeout: '5s',
  cancellationType: 'TRY_CANCEL',
} as const;

type Result<Name extends keyof Activities> = Awaited<ReturnType<Activities[Name]>>;

/** Throws the cause itself, so that a failed workflow shows it and not "Activity task failed". */
export function rethrowCause(error: unknown): never {
  const isWrapper = error instanceof ActivityFailure || error instanceof ChildWorkflowFailure;
  throw isWrapper && error.cause instanceof ApplicationFailure ? error.cause : error;
}

/** Runs an activity. `summary` labels it in Temporal's UI. */
export function callActivity<Name extends keyof Activities>(
  name: Name,
  summary: string,
  ...args: Parameters<Activities[Name]>
): Promise<Result<Name>> {
  return scheduleActivity<Result<Name>>(name, args, { ...ACTIVITY_OPTIONS, summary }).catch(rethrowCause);
}

/** Runs an activity that needs a thread to itself, on whichever worker has one free. */
export function callOnThread<Name extends keyof Activities>(
  name: Name,
  summary: string,
  ...args: Parameters<Activities[Name]>
): Promise<Result<Name>> {
  const options = { ...ACTIVITY_OPTIONS, summary, taskQueue: THREAD_QUEUE };
  return scheduleActivity<Result<Name>>(name, args, options).catch(rethrowCause);
}

/** Runs a short activity in this worker, with no round trip. The history holds its result but not its arguments. */
export function callLocalActivity<Name extends keyof Activities>(
  name: Name,
  summary: string,
  ...args: Parameters<Activities[Name]>
): Promise<Result<Name>> {
  const options = { summary, retry: RETRY, startToCloseTimeout: '5m', localRetryThreshold: '2s' } as const;
  return scheduleLocalActivity<Result<Name>>(name, args, options).catch(rethrowCause);
}

export async function record(campaign: string, summary: string, events: CampaignEvent[]): Promise<void> {
  if (events.length > 0) await callActivity('record', summary, { campaign, at: new Date().toISOString(), events });
}

export function throwIfCancelled(): void {
  if (CancellationScope.current().consideredCancelled) throw new CancelledFailure('The workflow was cancelled.');
}

/**
 * Starts a child that is cancelled with this workflow. The SDK would cancel the child's first run, which does nothing
 * once the child has continued as new, so the request goes to its workflow id.
 */
export async function startCancellableChild<Child extends Workflow>(
  type: 'rung' | 'hardware',
  carried: { job: Execution },
  options: Pick<ChildWorkflowOptions, 'staticSummary'> & { workflowId: string },
): Promise<ChildWorkflowHandle<Child>> {
  throwIfCancelled();
  const { cancelRequested } = CancellationScope.current();
  const start = (): Promise<ChildWorkflowHandle<Child>> =>
    startChild<Workflow>(type, { ...options, args: [{ handover: carried }], workflowTaskTimeout: '5s' }) as Promise<
      ChildWorkflowHandle<Child>
    >;
  const child = await CancellationScope.nonCancellable(() =>
    start().catch(async (error: unknown) => {
      if (!(error instanceof WorkflowExecutionAlreadyStartedError && patched('end-leftover-child'))) throw error;
      // An earlier execution was starting it just as that closed.
      await callActivity('endLeftoverChild', 'End the leftover workflow', carried.job.campaign, options.workflowId);
      return start();
    }),
  );
  const cancel = (): Promise<void> =>
    CancellationScope.nonCancellable(() => getExternalWorkflowHandle(options.workflowId).cancel());
  // The child's failure is for whoever awaits its result, and one that is just closing refuses the request.
  const closed = child.result().catch(() => {});
  Promise.race([closed, cancelRequested])
    .catch(cancel)
    .catch(() => {});
  return child;
}
