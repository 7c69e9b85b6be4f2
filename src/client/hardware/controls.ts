// A campaign's hardware tier from outside: what it has spent, what waits, and the two ways to decide about it.
import {
  type ApprovalRequest,
  type HardwareJob,
  type HardwareStatus,
  approvalRequestOf,
  isOpen,
  usageOf,
} from '../../campaign/hardware/jobs.js';
import { nullIfGone } from '../../runtime/archive.js';
import { type Services, retryOutages } from '../../runtime/services.js';
import type { Queryable } from '../../store/database.js';
import { type StoredExecution, readHardwareJobs } from '../../store/queries.js';
import { restartExecution } from '../start.js';
import { type FoundExecution, findExecution, notRunning, sendUpdate } from '../steer.js';

export interface HardwareSummary extends HardwareStatus {
  hardware_jobs: HardwareJob[];
}

/** From the database, so it needs no worker. */
export async function readHardwareSummary(
  database: Queryable,
  { execution, outcome }: StoredExecution,
): Promise<HardwareSummary> {
  const jobs = await readHardwareJobs(database, execution.campaign);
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
  const found = await findExecution(services, campaign);
  if (!found.isRunning) throw notRunning(found);
  return sendUpdate(services, found, 'approve', approval);
}

/**
 * Asks a campaign to end at once. A worker then cancels its jobs at IBM. A campaign that has ended with jobs still
 * open is started again for that alone.
 */
export async function cancelCampaign(services: Services, campaign: string): Promise<FoundExecution> {
  const found = await findExecution(services, campaign);
  if (!found.isRunning) {
    if (!(await readHardwareJobs(services.database, campaign)).some(isOpen)) throw notRunning(found);
    await retryOutages(() => restartExecution(services, found.stored!.execution, { cancel: true }));
  }
  await retryOutages(() => services.client.workflow.getHandle(found.workflowId).cancel().catch(nullIfGone));
  return { ...found, isRunning: true };
}
