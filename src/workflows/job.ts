// What every workflow type does at its start and between its runs.
import { CancellationScope, CancelledFailure, allHandlersFinished, condition } from '@temporalio/workflow';
import { continueAsNew, workflowInfo } from '@temporalio/workflow';
import { warningEvents } from '../campaign/events.js';
import type { JobInput } from '../campaign/input.js';
import type { Job, JobType } from '../campaign/job.js';
import { call, record } from './calls.js';
import { throwIfCancelled } from './children.js';
import { withdrawOpenJobs } from './hardware/courier.js';
import type { Helm } from './helm.js';

async function openJob(type: JobType, input: unknown): Promise<Job> {
  const { workflowId: workflow_id, firstExecutionRunId: job_id } = workflowInfo();
  const job = await call('openJob', 'Check and freeze the input', { type, input, workflow_id, job_id });
  await record(job.campaign, 'Record the start', [{ type: 'job_started', job }]);
  return job;
}

/** Checks and freezes the input, and records the job. Bad input fails the workflow here, with its cause. */
export async function startJob(type: JobType, input: unknown): Promise<Job> {
  if ((input as JobInput | null)?.cancel !== true) return openJob(type, input);
  await CancellationScope.nonCancellable(async () => withdrawOpenJobs((await openJob(type, input)).campaign));
  throw new CancelledFailure('The campaign was cancelled.');
}

/** The state that a parent or an earlier run handed over. A workflow that a person started has none. */
export function handedOver<State>(input: unknown): State | undefined {
  const { parent, continuedFromExecutionRunId } = workflowInfo();
  return parent || continuedFromExecutionRunId ? (input as { handover?: State } | null)?.handover : undefined;
}

/** Continues as new, with the state that `handover` gives, if the history has grown long. */
export async function continueIfLong(job: Job, handover: () => unknown): Promise<void> {
  const { continueAsNewSuggested, historyLength } = workflowInfo();
  if (!continueAsNewSuggested && historyLength <= (job.max_history_events ?? Infinity)) return;
  await condition(allHandlersFinished);
  const state = await handover();
  // The next run would know nothing of a cancellation that came while the last activity was completing.
  throwIfCancelled();
  await continueAsNew({ handover: state });
}

/** Closes the job to proposals, and puts on record any that no step will try. */
export async function endSearch(job: Job, helm: Helm): Promise<void> {
  helm.end();
  const untried = helm
    .takeProposals()
    .map(({ changes }) => `The proposal ${JSON.stringify(changes)} was not tried: the campaign ended first.`);
  await record(job.campaign, 'Record untried proposals', warningEvents(untried));
}
