import { ApplicationFailure, CancellationScope, isCancellation } from '@temporalio/workflow';
import { type HardwareJob, isUnsent, withUnsent } from '../../campaign/hardware.js';
import type { Job } from '../../campaign/job.js';
import { call } from '../calls.js';
import { continueIfLong, handedOver } from '../job.js';
import { Courier, recordJobs, withdrawAll } from './courier.js';

/** From the workflow that had the batch approved, or from this one's earlier run. */
export interface HardwareHandover {
  job: Job;
  jobs: HardwareJob[];
  pace_ms: number;
  /** Absent in the first run. */
  polls?: number;
}

/** The claim goes on record before the budget is read, so that two batches at once cannot both take the last of it. */
async function reserve({ campaign, configs }: Job, batch: HardwareJob[]): Promise<HardwareJob[]> {
  const claimed = withUnsent(batch, 'reserved', null);
  await recordJobs(campaign, 'Record the tags', claimed);
  const { jobs, refusal } = await call(
    'checkHardwareBudget',
    'Check the budget',
    campaign,
    configs[0].hardware,
    claimed,
  );
  if (refusal === null) return jobs;
  const refused = withUnsent(jobs, 'not_sent', refusal);
  await recordJobs(campaign, 'Record the refusal', refused);
  return refused;
}

async function deliver(courier: Courier, { seed }: Job, between: () => Promise<void>): Promise<void> {
  if (courier.job.state === 'not_sent') return;
  if (courier.job.simulated) {
    if (isUnsent(courier.job))
      await courier.note(await call('rehearseHardwareJob', 'Simulate the job', courier.job, seed));
    return;
  }
  await courier.send();
  if (!isUnsent(courier.job)) await courier.follow(between);
}

/** Runs a batch's jobs in turn, and returns them as they ended. Once one has failed, the rest are not paid for. */
export async function hardware(input: unknown): Promise<HardwareJob[]> {
  const handover = handedOver<HardwareHandover>(input);
  if (!handover) {
    throw ApplicationFailure.nonRetryable(
      'Start a ratchet, rung, step or experiment with "hardware": true.',
      'InputError',
    );
  }
  const { job, pace_ms, polls } = handover;
  const couriers = handover.jobs.map(
    (each) => new Courier(job.campaign, job.configs[0].hardware, pace_ms, each, isUnsent(each) ? 0 : polls),
  );
  const batch = (): HardwareJob[] => couriers.map((courier) => courier.job);
  try {
    if (polls === undefined) (await reserve(job, batch())).forEach((each, part) => (couriers[part].job = each));
    for (const [part, courier] of couriers.entries()) {
      const next = (): HardwareHandover => ({ job, jobs: batch(), pace_ms, polls: courier.polls });
      const isWanted = batch()
        .slice(0, part)
        .every(({ state }) => state === 'completed');
      if (isWanted) await deliver(courier, job, () => continueIfLong(job, next));
      else if (courier.job.state === 'reserved')
        await courier.note({ state: 'not_sent', reason: 'an earlier job of its batch gave no results' });
    }
    return batch();
  } catch (error) {
    if (isCancellation(error)) await CancellationScope.nonCancellable(() => withdrawAll(couriers));
    throw error;
  }
}
