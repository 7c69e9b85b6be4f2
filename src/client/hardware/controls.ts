// A campaign's hardware tier from outside: what it has spent, what waits, and the two ways to decide about it.
import {
  type ApprovalRequest,
  type HardwareJob,
  type HardwareStatus,
  approvalRequestOf,
  describeRequest,
  isOpen,
  isUnsent,
  lacksGrant,
  usageOf,
} from '../../campaign/hardware/jobs.js';
import { InputError } from '../../common/errors.js';
import { nullIfGone } from '../../runtime/archive.js';
import { type Services, retryOutages } from '../../runtime/services.js';
import { waitUntil } from '../../runtime/waiting.js';
import type { Queryable } from '../../store/database.js';
import { grantJobs, readGrantedRuns } from '../../store/grants.js';
import { type StoredExecution, readHardwareJobs } from '../../store/queries.js';
import { restartExecution } from '../start.js';
import { type FoundExecution, findExecution, notRunning, sendUpdate } from '../steer.js';

/** How long the record may lag behind a workflow that has taken an approval. */
const RECORD_TIMEOUT_MS = 30_000;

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

/** The jobs of a batch that IBM does not have yet. */
function stillToSend(jobs: HardwareJob[], batch: string): HardwareJob[] {
  return jobs.filter((job) => job.batch === batch && (isUnsent(job) || (isOpen(job) && job.ibm_job_id === null)));
}

function requestOf(jobs: HardwareJob[]): ApprovalRequest | null {
  return approvalRequestOf(jobs.map((job) => ({ ...job, state: 'awaiting_approval' })));
}

/** Whether the campaign is the owner's, and the workflow that now runs under its name is not. */
async function isIntruder({ client, database }: Services, { campaign, workflowId }: FoundExecution): Promise<boolean> {
  const granted = await readGrantedRuns(database, campaign);
  const { raw } = await client.workflow.getHandle(workflowId).describe();
  return granted.length > 0 && !granted.includes(raw.workflowExecutionInfo!.firstRunId!);
}

function askForName(campaign: string, request: ApprovalRequest, fault: string): InputError {
  return new InputError(
    `${fault}: ${describeRequest(request)}. To pay for it: qratchet approve ${campaign} --batch ${request.batch}`,
  );
}

/**
 * Grants the batch that waits for approval, which needs a worker, or one that a worker has declined for want of a grant.
 * Returns what was granted. Throws InputError if there is neither, or if it may be another's and was not named.
 */
export async function approveHardware(
  services: Services,
  campaign: string,
  approval: Approval = {},
): Promise<ApprovalRequest> {
  const found = await findExecution(services, campaign);
  const readJobs = (): Promise<HardwareJob[]> => retryOutages(() => readHardwareJobs(services.database, campaign));
  const grant = async (jobs: HardwareJob[]): Promise<ApprovalRequest | null> => {
    await retryOutages(() => grantJobs(services.database, campaign, jobs));
    return requestOf(jobs);
  };
  const jobs = await readJobs();
  const declined = jobs.filter(lacksGrant).flatMap(({ batch }) => requestOf(stillToSend(jobs, batch)) ?? []);
  const named = declined.find(({ batch }) => batch === approval.batch);
  if (named) return (await grant(stillToSend(jobs, named.batch)))!;
  const waiting = found.isRunning ? approvalRequestOf(jobs) : null;
  if (!waiting && declined.length > 0) throw askForName(campaign, declined[0], 'A worker has declined this batch');
  if (!found.isRunning) throw notRunning(found);
  if (approval.batch == null && (await retryOutages(() => isIntruder(services, found)))) {
    if (!waiting) throw new InputError('Nothing awaits approval.');
    throw askForName(
      campaign,
      waiting,
      `The workflow ${found.workflowId} was started through Temporal, and not by you`,
    );
  }

  const request = await sendUpdate<ApprovalRequest>(services, found, 'approve', approval);
  const batch = approval.batch ?? request.batch;
  await waitUntil(async () => (await readJobs()).some((job) => job.batch === batch), RECORD_TIMEOUT_MS);
  return (await grant(stillToSend(await readJobs(), batch))) ?? request;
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
