// Removing a closed campaign from both stores.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { isOpen, isUnsent } from '../campaign/hardware/jobs.js';
import { InputError } from '../common/errors.js';
import { archiveClosedRuns, nullIfGone } from '../runtime/archive.js';
import { homeFolder } from '../runtime/folders.js';
import { type Services, retryOutages } from '../runtime/services.js';
import { inTransaction } from '../store/database.js';
import { deleteRecord, deleteStoredValues } from '../store/delete.js';
import { lockCampaign } from '../store/projection.js';
import { readHardwareJobs } from '../store/queries.js';
import { readUnarchivedRuns } from '../store/runs.js';
import { checkedCampaignId } from './start-request.js';
import { findExecution } from './steer.js';

export interface Deleted {
  campaign: string;
  runs: number;
  /** False if its evaluations and counts were kept, since an open campaign may be about to name the same. */
  freed_results: boolean;
}

/** Throws InputError for a campaign that is open, or that may have a job open at IBM. */
export async function deleteCampaign(services: Services, id: string): Promise<Deleted> {
  const { client, database } = services;
  const campaign = checkedCampaignId(id);
  const { isRunning } = await findExecution(services, campaign);
  await archiveClosedRuns(services);
  const { runs, freed_results } = await inTransaction(database, async (transaction) => {
    await lockCampaign(transaction, campaign);
    const open = await readUnarchivedRuns(transaction);
    if (isRunning || open.some(({ campaign_id }) => campaign_id === campaign))
      throw new InputError(
        `Campaign "${campaign}" is still open. End it first with "qratchet stop" or "qratchet cancel".`,
      );
    const job = (await readHardwareJobs(transaction, campaign)).find((each) => isOpen(each) && !isUnsent(each));
    if (job)
      throw new InputError(`The job tagged ${job.tag} may be open at IBM. Run "qratchet cancel ${campaign}" first.`);
    if (open.length === 0) await deleteStoredValues(transaction, campaign);
    return { runs: await deleteRecord(transaction, campaign), freed_results: open.length === 0 };
  });
  for (const { workflow_id: workflowId, run_id: runId } of runs) {
    const request = { namespace: client.options.namespace, workflowExecution: { workflowId, runId } };
    await retryOutages(() => client.workflowService.deleteWorkflowExecution(request).catch(nullIfGone));
  }
  for (const path of [join('lessons', campaign), join('logs', `${campaign}.log`)])
    rmSync(join(homeFolder(), path), { recursive: true, force: true });
  return { campaign, runs: runs.length, freed_results };
}
