// What follows a reset: the top-level workflow starts again from the record, as `resume` would start it.
import {
  ApplicationFailure,
  CancellationScope,
  continueAsNew,
  getExternalWorkflowHandle,
  workflowInfo,
} from '@temporalio/workflow';
import type { Execution, ExecutionType } from '../campaign/execution.js';
import { BEHIND_RECORD, type RestartInput, executionIn, restartInputOf } from '../campaign/restart.js';
import { callActivity } from './calls.js';
import { type ControlState, Controls } from './controls.js';
import { CompletedBefore, carriedOver, restartedWith } from './execution.js';
import { childResetSignal } from './messages.js';
import { unlessReset } from './reset.js';

/** A child that is reset tells its parent and fails, and so on up to the top-level workflow, which starts again. */
export function runAsChild<Result>({ campaign }: Execution, work: Promise<Result>): Promise<Result> {
  return unlessReset(work, async () => {
    const { parent, workflowId } = workflowInfo();
    await CancellationScope.nonCancellable(async () => {
      await callActivity('registerRun', 'Note the reset', campaign);
      // The failure alone would not do: after a reset of an older run, the parent waits for one that Temporal has ended.
      await getExternalWorkflowHandle(parent!.workflowId)
        .signal(childResetSignal, workflowId)
        .catch(() => {});
    });
    throw ApplicationFailure.nonRetryable(
      `This workflow was reset, and what it had recorded stands. An open campaign goes on from its last step by itself; for one that has failed, run: qratchet resume ${campaign}`,
      BEHIND_RECORD,
    );
  });
}

function restart(input: unknown, controls: Controls): Promise<never> {
  const execution = carriedOver(input) ? executionIn(input) : controls.execution;
  const given = execution ? restartInputOf(execution) : (restartedWith(input)?.input ?? input);
  const { paused, stopping, approved } = controls.state;
  const isCancelled = CancellationScope.current().consideredCancelled;
  const next: RestartInput = {
    restart: {
      input: isCancelled ? { ...(given as object), cancel: true } : given,
      wishes: { paused, stopping, approved },
    },
  };
  return continueAsNew(next);
}

/** Runs the body of any workflow that a person can start. */
export async function runWorkflow<Result>(
  type: ExecutionType,
  input: unknown,
  body: (controls: Controls) => Promise<Result>,
): Promise<Result> {
  const controls = new Controls(type, (carriedOver<{ wishes: ControlState }>(input) ?? restartedWith(input))?.wishes);
  const parentExecution = workflowInfo().parent && executionIn(input);
  if (parentExecution) return runAsChild(parentExecution, body(controls));
  try {
    return await unlessReset(body(controls), () => restart(input, controls));
  } catch (error) {
    if (error instanceof CompletedBefore) return error.result as Result;
    if (error instanceof ApplicationFailure && error.type === BEHIND_RECORD) return restart(input, controls);
    throw error;
  }
}
