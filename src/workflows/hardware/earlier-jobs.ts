// The hardware jobs that a campaign's earlier workflows left open or incomplete.
import { callActivity } from '../calls.js';
import { JobSubmitter, cancelAll } from './job-submitter.js';

export async function cancelOpenJobs(campaign: string): Promise<void> {
  const { open, pace_ms } = await callActivity('findOpenHardwareJobs', 'Find the open jobs', campaign);
  await cancelAll(open.map(({ job, account }) => new JobSubmitter(campaign, account, pace_ms, job)));
}

/** Asks IBM once more for each final charge, and each paid result, that an ended job lacks. */
export async function completeEndedJobs(campaign: string): Promise<void> {
  const { incomplete, pace_ms } = await callActivity('findOpenHardwareJobs', 'Find the incomplete jobs', campaign);
  for (const { job, account } of incomplete) await new JobSubmitter(campaign, account, pace_ms, job).askAgain();
}
