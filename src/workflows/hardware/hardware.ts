import { ApplicationFailure, CancellationScope, isCancellation } from '@temporalio/workflow';
import type { Execution } from '../../campaign/execution.js';
import { type HardwareJob, isUnsent, withUnsent } from '../../campaign/hardware/jobs.js';
import { callActivity } from '../calls.js';
import { carriedOver, continueIfLong } from '../execution.js';
import { runAsChild } from '../restart.js';
import { JobSubmitter, cancelAll, recordJobs } from './job-submitter.js';

/** From the workflow that had the batch approved, or from this one's earlier run. */
export interface HardwareCarryOver {
  job: Execution;
  jobs: HardwareJob[];
  pace_ms: number;
  /** Absent in the first run. */
  polls?: number;
}

/** The claim goes on record before the budget is read, so that two batches at once cannot both take the last of it. */
async function reserve({ campaign, configs }: Execution, batch: HardwareJob[]): Promise<HardwareJob[]> {
  const claimed = withUnsent(batch, 'reserved', null);
  await recordJobs(campaign, 'Record the tags', claimed);
  const { jobs, refusal } = await callActivity(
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

async function runJob(submitter: JobSubmitter, { seed }: Execution, between: () => Promise<void>): Promise<void> {
  if (submitter.job.state === 'not_sent') return;
  if (submitter.job.simulated) {
    if (isUnsent(submitter.job))
      await submitter.update(await callActivity('rehearseHardwareJob', 'Simulate the job', submitter.job, seed));
    return;
  }
  await submitter.send();
  if (!isUnsent(submitter.job)) await submitter.pollUntilEnded(between);
}

async function runJobs(carried: HardwareCarryOver): Promise<HardwareJob[]> {
  const { job: execution, pace_ms, polls } = carried;
  const submitters = carried.jobs.map(
    (each) =>
      new JobSubmitter(execution.campaign, execution.configs[0].hardware, pace_ms, each, isUnsent(each) ? 0 : polls),
  );
  const batch = (): HardwareJob[] => submitters.map((submitter) => submitter.job);
  try {
    if (polls === undefined) (await reserve(execution, batch())).forEach((each, part) => (submitters[part].job = each));
    for (const [part, submitter] of submitters.entries()) {
      const next = (): HardwareCarryOver => ({ job: execution, jobs: batch(), pace_ms, polls: submitter.polls });
      const isWanted = batch()
        .slice(0, part)
        .every(({ state }) => state === 'completed');
      if (isWanted) await runJob(submitter, execution, () => continueIfLong(execution, next));
      else if (submitter.job.state === 'reserved')
        await submitter.update({ state: 'not_sent', reason: 'an earlier job of its batch gave no results' });
    }
    return batch();
  } catch (error) {
    if (isCancellation(error)) await CancellationScope.nonCancellable(() => cancelAll(submitters));
    throw error;
  }
}

/** Runs a batch's jobs in turn, and returns them as they ended. Once one has failed, the rest are not paid for. */
export async function hardware(input: unknown): Promise<HardwareJob[]> {
  const carried = carriedOver<HardwareCarryOver>(input);
  if (carried) return runAsChild(carried.job, runJobs(carried));
  throw ApplicationFailure.nonRetryable(
    'Start a ratchet, rung, step or experiment with "hardware": true.',
    'InputError',
  );
}
