// Notices `temporal workflow reset`. A reset takes a workflow back in time, but not the database or IBM, so the run
// that it makes must do nothing: it would record a second timeline, and could pay for a job again.
import {
  CancellationScope,
  type WorkflowInterceptors,
  condition,
  patched,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import { childResetSignal } from './messages.js';

let hasResetChild = false;

/** Whether a reset made this run or a child's. Only for validators, which are never replayed. */
export function seemsReset(): boolean {
  const { runId, originalExecutionRunId } = workflowInfo();
  return runId !== originalExecutionRunId || hasResetChild;
}

/**
 * The same, safe to replay. A reset's run replays the old history under its new id, so there the ids say nothing, and
 * the patch's marker alone tells when the reset was noticed. Histories of 0.1.0 have none, and replay as they ran.
 */
export function wasReset(): boolean {
  return hasResetChild || ((workflowInfo().unsafe.isReplaying || seemsReset()) && patched('restart-after-reset'));
}

/** What `work` gives. If a reset comes first, or with it, `onReset` decides instead. */
export async function unlessReset<T>(work: Promise<T>, onReset: () => Promise<T>): Promise<T> {
  setHandler(childResetSignal, (child) => void (hasResetChild ||= Boolean(child)), {
    description: 'Sent by a child that was reset; not for people',
  });
  await Promise.race([work.catch(() => {}), CancellationScope.nonCancellable(() => condition(wasReset))]);
  return wasReset() ? onReset() : work;
}

function heldAfterReset<Input, Output>(input: Input, next: (input: Input) => Promise<Output>): Promise<Output> {
  return wasReset() ? new Promise(() => {}) : next(input);
}

/** scripts/build.js names this module to the bundler. */
export function interceptors(): WorkflowInterceptors {
  return {
    outbound: [
      {
        scheduleActivity: (input, next) =>
          input.activityType === 'registerRun' ? next(input) : heldAfterReset(input, next),
        scheduleLocalActivity: heldAfterReset,
        startChildWorkflowExecution: heldAfterReset,
        signalWorkflow: (input, next) =>
          input.signalName === childResetSignal.name ? next(input) : heldAfterReset(input, next),
      },
    ],
  };
}
