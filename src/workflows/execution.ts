// What every workflow type does at its start and between its runs.
import {
  CancellationScope,
  CancelledFailure,
  allHandlersFinished,
  condition,
  continueAsNew,
  workflowInfo,
} from '@temporalio/workflow';
import { warningEvents } from '../campaign/events.js';
import type { Execution, ExecutionType } from '../campaign/execution.js';
import type { WorkflowInput } from '../campaign/input.js';
import { callActivity, record, throwIfCancelled } from './calls.js';
import type { Controls } from './controls.js';
import { cancelOpenJobs } from './hardware/job-submitter.js';

async function openAndRecord(type: ExecutionType, input: unknown): Promise<Execution> {
  const { workflowId: workflow_id, firstExecutionRunId: job_id } = workflowInfo();
  const execution = await callActivity('openJob', 'Check and freeze the input', { type, input, workflow_id, job_id });
  await record(execution.campaign, 'Record the start', [{ type: 'job_started', job: execution }]);
  return execution;
}

/** Checks and freezes the input, and records the execution. Bad input fails the workflow here, with its cause. */
export async function startExecution(type: ExecutionType, input: unknown): Promise<Execution> {
  if ((input as WorkflowInput | null)?.cancel !== true) return openAndRecord(type, input);
  await CancellationScope.nonCancellable(async () => cancelOpenJobs((await openAndRecord(type, input)).campaign));
  throw new CancelledFailure('The campaign was cancelled.');
}

/** The state that a parent or an earlier run handed over. A workflow that a person started has none. */
export function carriedOver<State>(input: unknown): State | undefined {
  const { parent, continuedFromExecutionRunId } = workflowInfo();
  return parent || continuedFromExecutionRunId ? (input as { handover?: State } | null)?.handover : undefined;
}

/** Continues as new, with the state that `carryOver` gives, if the history has grown long. */
export async function continueIfLong(execution: Execution, carryOver: () => unknown): Promise<void> {
  const { continueAsNewSuggested, historyLength } = workflowInfo();
  if (!continueAsNewSuggested && historyLength <= (execution.max_history_events ?? Infinity)) return;
  await condition(allHandlersFinished);
  const state = await carryOver();
  // The next run would know nothing of a cancellation that came while the last activity was completing.
  throwIfCancelled();
  await continueAsNew({ handover: state });
}

/** Closes the execution to proposals, and puts on record any that no step will try. */
export async function closeToProposals(execution: Execution, controls: Controls): Promise<void> {
  controls.end();
  const untried = controls
    .takeProposals()
    .map(({ changes }) => `The proposal ${JSON.stringify(changes)} was not tried: the campaign ended first.`);
  await record(execution.campaign, 'Record untried proposals', warningEvents(untried));
}
