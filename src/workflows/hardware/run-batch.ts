// The way to hardware for any workflow: the budget, then approval, then the `hardware` child.
import { ApplicationFailure, condition, getExternalWorkflowHandle, workflowInfo } from '@temporalio/workflow';
import type { CheckedBudget } from '../../activities/hardware/batch.js';
import type { Execution } from '../../campaign/execution.js';
import {
  type HardwareJob,
  type HardwareStatus,
  approvalRequestOf,
  describeFailure,
  hasEnded,
  isUnsent,
  withUnsent,
} from '../../campaign/hardware/jobs.js';
import { callActivity, rethrowCause, startCancellableChild } from '../calls.js';
import type { Controls } from '../controls.js';
import { hardwareSignal } from '../messages.js';
import { completeEndedJobs } from './earlier-jobs.js';
import type { HardwareCarryOver, hardware } from './hardware.js';
import { recordJobs } from './job-submitter.js';

export interface BatchOutcome {
  jobs: HardwareJob[];
  /** Why there are no counts; null if every job completed. */
  failure: string | null;
}

/** Shows the tier's status here and in the ratchet above, which is where people look and approve. */
async function reportHardwareStatus(controls: Controls, changes: Partial<HardwareStatus>): Promise<void> {
  controls.setHardwareStatus(changes);
  const { parent } = workflowInfo();
  if (parent)
    await getExternalWorkflowHandle(parent.workflowId).signal(hardwareSignal, changes, controls.execution?.job_id);
}

/** Null once the batch is approved, and else why it is not. */
async function awaitApproval({ campaign }: Execution, controls: Controls, jobs: HardwareJob[]): Promise<string | null> {
  const waiting = withUnsent(jobs, 'awaiting_approval', null);
  const request = approvalRequestOf(waiting)!;
  const isApproved = (): boolean => controls.state.approved === request.batch;
  await reportHardwareStatus(controls, { awaiting_approval: request });
  await recordJobs(campaign, 'Record the wait for approval', waiting);
  try {
    await condition(() => isApproved() || controls.state.stopping);
    await reportHardwareStatus(controls, { awaiting_approval: null });
  } catch (error) {
    await recordJobs(campaign, 'Record the cancellation', withUnsent(jobs, 'not_sent', 'the campaign was cancelled'));
    throw error;
  }
  return isApproved() ? null : 'the campaign was stopped before it was approved';
}

function outcomeOf(jobs: HardwareJob[]): BatchOutcome {
  const failed = jobs.find(({ state }) => state !== 'completed');
  return { jobs, failure: failed ? describeFailure(failed) : null };
}

/** The failure of a workflow that has nothing to give without its batch. */
export function noCounts(jobs: HardwareJob[], failure: string): ApplicationFailure {
  const fix = jobs.some(hasEnded) ? '\nA job is never sent twice. To pay for another, name another campaign.' : '';
  return ApplicationFailure.nonRetryable(`There are no counts: ${failure}${fix}`, 'HardwareFailure');
}

/** Runs the jobs that `openBatch` gave, under the limits of the execution's first config. */
export async function runBatch(execution: Execution, controls: Controls, batch: HardwareJob[]): Promise<BatchOutcome> {
  const { campaign } = execution;
  const settings = execution.configs[0].hardware;
  if (batch.some(({ state }) => state === 'failed' || state === 'cancelled')) return outcomeOf(batch);

  const check = (): Promise<CheckedBudget> =>
    callActivity('checkHardwareBudget', 'Check the budget', campaign, settings, batch);
  let priced = await check();
  // A job with no final charge counts at its cap, which may be all that keeps this one from fitting.
  if (priced.has_incomplete_jobs) priced = await completeEndedJobs(campaign).then(check);
  const { jobs, pace_ms } = priced;
  const needsApproval = settings.require_approval && jobs.some((each) => isUnsent(each) && each.state !== 'reserved');
  const refusal = priced.refusal ?? (needsApproval ? await awaitApproval(execution, controls, jobs) : null);
  if (refusal !== null) {
    const refused = withUnsent(jobs, 'not_sent', refusal);
    await recordJobs(campaign, 'Record the refusal', refused);
    return outcomeOf(refused);
  }

  const carried: HardwareCarryOver = { job: execution, jobs, pace_ms };
  const child = await startCancellableChild<typeof hardware>('hardware', carried, {
    workflowId: `${campaign}/hardware-${jobs[0].batch}`,
    staticSummary: `${jobs.every(({ simulated }) => simulated) ? 'Simulated rehearsal' : 'Hardware'} for ${jobs[0].purpose}`,
  });
  const ended = await child.result().catch(rethrowCause);
  const { usage } = await callActivity('checkHardwareBudget', 'Add up the usage', campaign, settings, []);
  await reportHardwareStatus(controls, { hardware_usage: usage });
  return outcomeOf(ended);
}
