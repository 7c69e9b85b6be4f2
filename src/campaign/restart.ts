// Starting an execution again from the record, as `resume` does after a failure and a workflow does after a reset.
import type { Execution } from './execution.js';
import type { WorkflowInput } from './input.js';

/** The type of the failure by which a run learns, or tells its parent, that it is behind the record. */
export const BEHIND_RECORD = 'BehindRecord';

/** The input of the run that follows a reset. Histories hold it, so its keys are a stored format. */
export interface RestartInput {
  restart: {
    input: unknown;
    wishes: { paused: boolean; stopping: boolean; approved?: string };
  };
}

/** The input that starts a frozen execution again. Its rungs go on from their last recorded steps. */
export function restartInputOf(execution: Execution): WorkflowInput {
  const { campaign, seed, hardware, calibrations, configs } = execution;
  const input: WorkflowInput = { campaign, seed, hardware, calibrations, configs };
  if (execution.type === 'transfer') input.backends = execution.backends;
  if (execution.customised) input.set = configs[0].bootstrap_incumbent;
  if (execution.max_history_events !== null) input.max_history_events = execution.max_history_events;
  return input;
}

export function restartIn(input: unknown): RestartInput['restart'] | undefined {
  return (input as Partial<RestartInput> | null | undefined)?.restart;
}

/** The execution that a parent or an earlier run handed over in a run's input. */
export function executionIn(input: unknown): Execution | undefined {
  const { handover } = (input ?? {}) as { handover?: { job?: Execution; search?: { job: Execution } } };
  return handover?.job ?? handover?.search?.job;
}
