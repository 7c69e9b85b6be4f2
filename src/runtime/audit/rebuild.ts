// Remakes the read tables from the histories.
import { TASK_QUEUE } from '../../campaign/job.js';
import { inTransaction } from '../../store/database.js';
import { applyRecordings, deleteRows, lockCampaign } from '../../store/projection.js';
import { campaignsOnRecord, isRegistered, registerRun } from '../../store/runs.js';
import { archiveClosedRuns, liveHistory } from '../archive.js';
import { recordingsOf } from '../history.js';
import type { Services } from '../services.js';
import { readRecord } from './record.js';

export interface Rebuilt {
  rebuilt: string[];
  /** Campaigns with a lost history. Their rows are left as they are, since nothing else holds them. */
  skipped: string[];
}

/** Enters in the register the runs that only Temporal knows of, as after a restore from an old backup. */
async function registerStrays(services: Services): Promise<void> {
  for await (const { workflowId, runId } of services.client.workflow.list({ query: `TaskQueue = '${TASK_QUEUE}'` })) {
    if (await isRegistered(services.database, runId)) continue;
    const run = { workflow_id: workflowId, run_id: runId };
    const history = await liveHistory(services, run);
    const campaign_id = history && recordingsOf(history).at(0)?.campaign;
    if (campaign_id) await registerRun(services.database, { ...run, campaign_id });
  }
}

export async function rebuildReadTables(services: Services): Promise<Rebuilt> {
  await registerStrays(services);
  await archiveClosedRuns(services);
  const outcome: Rebuilt = { rebuilt: [], skipped: [] };
  for (const campaign of await campaignsOnRecord(services.database)) {
    const isWhole = await inTransaction(services.database, async (transaction) => {
      await lockCampaign(transaction, campaign);
      const { lost, recordings } = await readRecord(services, campaign);
      if (lost.length > 0) return false;
      await deleteRows(transaction, campaign);
      await applyRecordings(transaction, campaign, recordings);
      return true;
    });
    (isWhole ? outcome.rebuilt : outcome.skipped).push(campaign);
  }
  return outcome;
}
