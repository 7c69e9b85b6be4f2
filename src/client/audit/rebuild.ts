// Remakes the read tables from the histories.
import { TASK_QUEUE } from '../../campaign/execution.js';
import { archiveClosedRuns, fetchHistory } from '../../runtime/archive.js';
import type { Services } from '../../runtime/services.js';
import { inTransaction } from '../../store/database.js';
import { readRecordings } from '../../store/history.js';
import { applyEvents, deleteRows, lockCampaign } from '../../store/projection.js';
import { isRegistered, readCampaignIds, registerRun } from '../../store/runs.js';
import { readHistories } from './histories.js';

export interface Rebuilt {
  rebuilt: string[];
  /** Campaigns with a lost history. Their rows are left as they are, since nothing else holds them. */
  skipped: string[];
}

/** Enters in the register the runs that only Temporal knows of, as after a restore from an old backup. */
async function registerUnknownRuns(services: Services): Promise<void> {
  for await (const { workflowId, runId } of services.client.workflow.list({ query: `TaskQueue = '${TASK_QUEUE}'` })) {
    if (await isRegistered(services.database, runId)) continue;
    const run = { workflow_id: workflowId, run_id: runId };
    const history = await fetchHistory(services, run);
    const campaign_id = history && readRecordings(history).at(0)?.campaign;
    if (campaign_id) await registerRun(services.database, { ...run, campaign_id });
  }
}

export async function rebuildReadTables(services: Services): Promise<Rebuilt> {
  await registerUnknownRuns(services);
  await archiveClosedRuns(services);
  const outcome: Rebuilt = { rebuilt: [], skipped: [] };
  for (const campaign of await readCampaignIds(services.database)) {
    const isWhole = await inTransaction(services.database, async (transaction) => {
      await lockCampaign(transaction, campaign);
      const { lost, recordings } = await readHistories(services, campaign);
      if (lost.length > 0) return false;
      await deleteRows(transaction, campaign);
      await applyEvents(transaction, campaign, recordings);
      return true;
    });
    (isWhole ? outcome.rebuilt : outcome.skipped).push(campaign);
  }
  return outcome;
}
