// Finding a campaign's job, and sending it messages.
import { WorkflowUpdateFailedError } from '@temporalio/client';
import { randomUUID } from 'node:crypto';
import { JOB_TYPES, type JobType, usesRungs } from '../../campaign/job.js';
import type { ProposalReceipt } from '../../campaign/proposal.js';
import { InputError, messageOf } from '../../common/errors.js';
import { type StoredJob, jobsOf } from '../../store/queries.js';
import { archiveClosedRuns, nullIfGone } from '../archive.js';
import { type Services, patiently } from '../services.js';
import { type JobHandle, restartJob } from './start.js';

export interface FoundJob {
  campaign: string;
  workflowId: string;
  type: JobType;
  isRunning: boolean;
  /** Null for a workflow that no worker has opened yet. */
  stored: StoredJob | null;
}

export function unknownCampaign(campaign: string): InputError {
  return new InputError(`There is no campaign "${campaign}". "qratchet list" shows those that there are.`);
}

export function notRunning({ campaign, stored }: FoundJob): InputError {
  return new InputError(`Campaign "${campaign}" is not running (${stored?.outcome?.status ?? 'interrupted'}).`);
}

async function describe(
  { client }: Services,
  workflowId: string,
): Promise<{ type: string; isRunning: boolean } | null> {
  const described = await client.workflow.getHandle(workflowId).describe().catch(nullIfGone);
  return described && { type: described.type, isRunning: described.status.name === 'RUNNING' };
}

/** The campaign's open job, or else its newest. */
export function findJob(services: Services, campaign: string): Promise<FoundJob> {
  return patiently(async () => {
    await archiveClosedRuns(services, campaign);
    const jobs = await jobsOf(services.database, campaign);
    const newest = jobs.filter(
      ({ job }, index) => jobs.findIndex((other) => other.job.workflow_id === job.workflow_id) === index,
    );
    const stored = newest.find(({ outcome }) => !outcome) ?? jobs.at(0) ?? null;
    const workflowId = stored?.job.workflow_id ?? campaign;
    const described = await describe(services, workflowId);
    const type = stored?.job.type ?? JOB_TYPES.find((name) => described?.isRunning && name === described.type);
    if (!type) throw unknownCampaign(campaign);
    return { campaign, workflowId, type, isRunning: described?.isRunning ?? false, stored };
  });
}

export function handleOf({ campaign, workflowId, type, isRunning, stored }: FoundJob): JobHandle {
  const outcome = !isRunning && stored?.outcome?.status === 'completed' ? stored.outcome : null;
  return { campaign, workflowId, type, joined: true, outcome, warnings: [] };
}

async function steerableJob(services: Services, campaign: string, isStop = false): Promise<FoundJob> {
  const found = await findJob(services, campaign);
  if (!found.isRunning) throw notRunning(found);
  // A lone experiment may be waiting for approval.
  if (isStop && found.stored?.job.hardware) return found;
  if (!usesRungs(found.type) || found.type === 'challengerSet')
    throw new InputError(`Campaign "${campaign}" is one ${found.type}, which has no steps to steer.`);
  return found;
}

/** The signal is in the history once this returns, whether or not a worker is up. */
export async function signalCampaign(
  services: Services,
  campaign: string,
  signal: 'pause' | 'stop',
): Promise<FoundJob> {
  const found = await steerableJob(services, campaign, signal === 'stop');
  await patiently(() => services.client.workflow.getHandle(found.workflowId).signal(signal));
  return found;
}

/** Lifts a pause, or starts again a job that failed or was ended from outside. A completed job is left as it is. */
export async function resumeCampaign(services: Services, campaign: string): Promise<JobHandle> {
  const found = await findJob(services, campaign);
  const handle = handleOf(found);
  await patiently(async () => {
    if (found.isRunning) await services.client.workflow.getHandle(found.workflowId).signal('resume').catch(nullIfGone);
    else if (!handle.outcome) await restartJob(services, found.stored!.job);
  });
  return handle;
}

/** It counts once, however often an outage makes it be sent. The workflow's refusal is an InputError. */
export async function sendUpdate<Answer>(
  { client }: Services,
  { workflowId }: FoundJob,
  name: 'propose' | 'approve',
  value: unknown,
): Promise<Answer> {
  const options = { args: [value] as [unknown], updateId: randomUUID() };
  try {
    return await patiently(() => client.workflow.getHandle(workflowId).executeUpdate<Answer, [unknown]>(name, options));
  } catch (error) {
    throw error instanceof WorkflowUpdateFailedError ? new InputError(messageOf(error.cause ?? error)) : error;
  }
}

/** Adds a challenger to the next step. It needs a worker, which checks the proposal. */
export async function proposeChallenger(
  services: Services,
  campaign: string,
  proposal: unknown,
): Promise<ProposalReceipt> {
  return sendUpdate(services, await steerableJob(services, campaign), 'propose', proposal);
}
