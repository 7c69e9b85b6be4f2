// A campaign's hardware tier from outside: what it has spent, what waits, and the two ways to decide about it.
import { WorkflowUpdateFailedError } from '@temporalio/client';
import { randomUUID } from 'node:crypto';
import type { ApprovalRequest, HardwareJob, HardwareStanding } from '../../campaign/hardware.js';
import { approvalRequestOf, usageOf } from '../../campaign/hardware.js';
import { InputError, messageOf } from '../../common/errors.js';
import type { Queryable } from '../../store/database.js';
import { hardwareJobsOf } from '../../store/hardware.js';
import type { StoredJob } from '../../store/queries.js';
import { type Services, patiently } from '../services.js';
import { type FoundJob, findJob } from './steer.js';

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

async function runningJob(services: Services, campaign: string): Promise<FoundJob> {
  const found = await findJob(services, campaign);
  if (found.isRunning) return found;
  throw new InputError(`Campaign "${campaign}" is not running (${found.stored?.outcome?.status ?? 'interrupted'}).`);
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
  const handle = services.client.workflow.getHandle((await runningJob(services, campaign)).workflowId);
  const options = { args: [approval] as [Approval], updateId: randomUUID() };
  try {
    return await patiently(() => handle.executeUpdate<ApprovalRequest, [Approval]>('approve', options));
  } catch (error) {
    throw error instanceof WorkflowUpdateFailedError ? new InputError(messageOf(error.cause ?? error)) : error;
  }
}

/** Asks a campaign to end at once. A worker then cancels its jobs at IBM. */
export async function cancelCampaign(services: Services, campaign: string): Promise<FoundJob> {
  const found = await runningJob(services, campaign);
  await patiently(() => services.client.workflow.getHandle(found.workflowId).cancel());
  return found;
}
