// What every workflow type does at its start and between its runs.
import {
  CancellationScope,
  CancelledFailure,
  allHandlersFinished,
  condition,
  continueAsNew,
  workflowInfo,
} from '@temporalio/workflow';
import type { OpenedExecution } from '../activities/execution.js';
import { settledEvents, warningEvents } from '../campaign/events.js';
import type { Execution, ExecutionType } from '../campaign/execution.js';
import type { WorkflowInput } from '../campaign/input.js';
import { type RestartInput, restartIn } from '../campaign/restart.js';
import type { RungResult } from '../campaign/rung.js';
import { callActivity, record, throwIfCancelled } from './calls.js';
import type { Controls } from './controls.js';
import { cancelOpenJobs, completeEndedJobs } from './hardware/earlier-jobs.js';

/** Ends a workflow that was reset after it had completed, with the result that it had then. */
export class CompletedBefore extends Error {
  constructor(readonly result: unknown) {
    super('The execution had completed before it was reset.');
  }
}

/** What the run before this one handed over, if that was reset. */
export function restartedWith(input: unknown): RestartInput['restart'] | undefined {
  return workflowInfo().continuedFromExecutionRunId ? restartIn(input) : undefined;
}

const RESET_WARNING =
  'The campaign was reset in Temporal. A reset undoes nothing that is on record, so it went on from its last step.';

async function openAndRecord(type: ExecutionType, input: unknown, isRestart: boolean): Promise<OpenedExecution> {
  const { workflowId: workflow_id, workflowType: workflow_type, firstExecutionRunId, runId } = workflowInfo();
  const start = isRestart ? { job_id: runId, after_reset: true as const } : { job_id: firstExecutionRunId };
  const opened = await callActivity('openJob', 'Check and freeze the input', {
    type,
    workflow_type,
    input,
    workflow_id,
    ...start,
  });
  const { left_over, ...job } = opened;
  await record(job.campaign, 'Record the start', [
    { type: 'job_started', job },
    ...warningEvents(isRestart ? [RESET_WARNING] : []),
  ]);
  return opened;
}

/**
 * Checks and freezes the input, records the execution, and takes up what earlier ones left undone. Bad input fails the
 * workflow here, with its cause.
 */
export async function startOrTakeOver(
  type: ExecutionType,
  given: unknown,
  controls: Controls,
): Promise<{ job: Execution; results: RungResult[] }> {
  const restart = restartedWith(given);
  const input = restart ? restart.input : given;
  const open = (): Promise<OpenedExecution> => openAndRecord(type, input, restart !== undefined);
  if ((input as WorkflowInput | null)?.cancel === true) {
    await CancellationScope.nonCancellable(async () => cancelOpenJobs((await open()).campaign));
    throw new CancelledFailure('The campaign was cancelled.');
  }
  const { left_over, ...execution } = await open();
  if (left_over?.completed) throw new CompletedBefore(left_over.completed.result);
  controls.open(execution, left_over?.proposals);
  if (left_over?.has_incomplete_jobs) await completeEndedJobs(execution.campaign);
  return { job: execution, results: left_over?.finished_rungs ?? [] };
}

/** The same, for an execution that is not a ratchet, and so has no finished rungs to pass over. */
export async function startExecution(type: ExecutionType, input: unknown, controls: Controls): Promise<Execution> {
  return (await startOrTakeOver(type, input, controls)).job;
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
  const untried = controls.takeProposals();
  const warnings = untried.map(
    ({ changes }) => `The proposal ${JSON.stringify(changes)} was not tried: the campaign ended first.`,
  );
  await record(execution.campaign, 'Record untried proposals', [...warningEvents(warnings), ...settledEvents(untried)]);
}
