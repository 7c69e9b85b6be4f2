// A campaign's hardware tier from outside: what it has spent, what waits, and the two ways to decide about it.
import type { ApprovalRequest, HardwareJob, HardwareStanding } from '../../campaign/hardware.js';
import { approvalRequestOf, isOpen, usageOf } from '../../campaign/hardware.js';
import type { Queryable } from '../../store/database.js';
import { hardwareJobsOf } from '../../store/hardware.js';
import type { StoredJob } from '../../store/queries.js';
import { nullIfGone } from '../archive.js';
import { type Services, patiently } from '../services.js';
import { restartJob } from './start.js';
import { type FoundJob, findJob, notRunning, sendUpdate } from './steer.js';

export interface HardwareSummary extends HardwareStanding {
  hardware_jobs: HardwareJob[];
}

/** From the database, so it needs no worker. */
export async function hardwareSummaryOf(database: Queryable, { job, outcome }: StoredJob): Promise<HardwareSummary> {
  const jobs = await hardwareJobsOf(database, job.campaign);
  return {
    awaiting_approval: outcome ? null : approvalRequestOf(jobs),
    hardware_usage: usageOf(jobs),
    hardware_jobs: jobs,
  };
}

export interface Approval {
  /** The `batch` of the request that was shown. With it, no other can be approved by mistake. */
  batch?: string;
  by?: string;
  reason?: string;
}

/** Lets the batch that waits be sent, and returns it. It needs a worker. Throws InputError if nothing waits. */
export async function approveHardware(
  services: Services,
  campaign: string,
  approval: Approval = {},
): Promise<ApprovalRequest> {
  const found = await findJob(services, campaign);
  if (!found.isRunning) throw notRunning(found);
  return sendUpdate(services, found, 'approve', approval);
}

/**
 * Asks a campaign to end at once. A worker then cancels its jobs at IBM. A campaign that has ended with jobs still
 * open is started again for that alone.
 */
export async function cancelCampaign(services: Services, campaign: string): Promise<FoundJob> {
  const found = await findJob(services, campaign);
  if (!found.isRunning) {
    if (!(await hardwareJobsOf(services.database, campaign)).some(isOpen)) throw notRunning(found);
    await patiently(() => restartJob(services, found.stored!.job, { cancel: true }));
  }
  await patiently(() => services.client.workflow.getHandle(found.workflowId).cancel().catch(nullIfGone));
  return { ...found, isRunning: true };
}
