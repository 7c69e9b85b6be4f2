// The way to hardware for any workflow: the budget, then approval, then the `hardware` child.
import { condition, getExternalWorkflowHandle, workflowInfo } from '@temporalio/workflow';
import {
  type HardwareJob,
  type HardwareStanding,
  approvalRequestOf,
  failureOf,
  isUnsent,
  withUnsent,
} from '../../campaign/hardware.js';
import type { Job } from '../../campaign/job.js';
import { call, rethrowCause } from '../calls.js';
import { handOver } from '../children.js';
import type { Helm } from '../helm.js';
import { hardwareSignal } from '../messages.js';
import { recordJobs } from './courier.js';
import type { HardwareHandover, hardware } from './hardware.js';

export interface BatchOutcome {
  jobs: HardwareJob[];
  /** Why there are no counts; null if every job completed. */
  failure: string | null;
}

/** Shows the tier's standing here and in the ratchet above, which is where people look and approve. */
async function announce(helm: Helm, changes: Partial<HardwareStanding>): Promise<void> {
  helm.showHardware(changes);
  const { parent } = workflowInfo();
  if (parent) await getExternalWorkflowHandle(parent.workflowId).signal(hardwareSignal, changes);
}

/** Null once the batch is approved, and else why it is not. */
async function awaitApproval({ campaign }: Job, helm: Helm, jobs: HardwareJob[]): Promise<string | null> {
  const waiting = withUnsent(jobs, 'awaiting_approval', null);
  const request = approvalRequestOf(waiting)!;
  const isApproved = (): boolean => helm.state.approved === request.batch;
  await announce(helm, { awaiting_approval: request });
  await recordJobs(campaign, 'Record the wait for approval', waiting);
  try {
    await condition(() => isApproved() || helm.state.stopping);
    await announce(helm, { awaiting_approval: null });
  } catch (error) {
    await recordJobs(campaign, 'Record the cancellation', withUnsent(jobs, 'not_sent', 'the campaign was cancelled'));
    throw error;
  }
  return isApproved() ? null : 'the campaign was stopped before it was approved';
}

function outcomeOf(jobs: HardwareJob[]): BatchOutcome {
  const failed = jobs.find(({ state }) => state !== 'completed');
  return { jobs, failure: failed ? failureOf(failed) : null };
}

/** Runs the jobs that `openBatch` gave, under the limits of the job's first config. */
export async function runBatch(job: Job, helm: Helm, batch: HardwareJob[]): Promise<BatchOutcome> {
  const { campaign } = job;
  const settings = job.configs[0].hardware;
  if (batch.some(({ state }) => state === 'failed' || state === 'cancelled')) return outcomeOf(batch);

  const { jobs, pace_ms, ...priced } = await call('checkHardwareBudget', 'Check the budget', campaign, settings, batch);
  const needsApproval = settings.require_approval && jobs.some((each) => isUnsent(each) && each.state !== 'reserved');
  const refusal = priced.refusal ?? (needsApproval ? await awaitApproval(job, helm, jobs) : null);
  if (refusal !== null) {
    const refused = withUnsent(jobs, 'not_sent', refusal);
    await recordJobs(campaign, 'Record the refusal', refused);
    return outcomeOf(refused);
  }

  const handover: HardwareHandover = { job, jobs, pace_ms };
  const child = await handOver<typeof hardware>('hardware', handover, {
    workflowId: `${campaign}/hardware-${jobs[0].batch}`,
    staticSummary: `${jobs.every(({ simulated }) => simulated) ? 'Simulated rehearsal' : 'Hardware'} for ${jobs[0].purpose}`,
  });
  const ended = await child.result().catch(rethrowCause);
  const { usage } = await call('checkHardwareBudget', 'Add up the usage', campaign, settings, []);
  await announce(helm, { hardware_usage: usage });
  return outcomeOf(ended);
}
