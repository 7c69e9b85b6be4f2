// Remakes from the histories the read tables, and whatever else a database has lost.
import { TASK_QUEUE } from '../../campaign/execution.js';
import { archiveClosedRuns, fetchHistory } from '../../runtime/archive.js';
import type { Services } from '../../runtime/services.js';
import { startThreads } from '../../runtime/threads.js';
import { BlobCache } from '../../store/blob-cache.js';
import { inTransaction } from '../../store/database.js';
import { readRecordings } from '../../store/history.js';
import { applyEvents, deleteRows, lockCampaign } from '../../store/projection.js';
import { isRegistered, readCampaignIds, registerRun, unmarkLost } from '../../store/runs.js';
import { type CampaignHistories, describeRun, readHistories } from './histories.js';
import { remakeStoredValues } from './remake.js';

export interface Rebuilt {
  rebuilt: string[];
  /** Campaigns with a lost history. None of their rows is removed, since nothing else holds them. */
  skipped: string[];
  /** What neither store holds, by campaign. Absent if there is nothing. */
  gone?: Record<string, string[]>;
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

function rebuildRows(services: Services, campaign: string): Promise<CampaignHistories & { isWhole: boolean }> {
  return inTransaction(services.database, async (transaction) => {
    await lockCampaign(transaction, campaign);
    const record = await readHistories(services, campaign);
    const isWhole = record.lost.length === 0 && record.recordings.length > 0;
    for (const run of record.unregistered) await registerRun(transaction, run);
    if (isWhole) await deleteRows(transaction, campaign);
    await applyEvents(transaction, campaign, record.recordings, { isLate: true });
    return { ...record, isWhole };
  });
}

export async function rebuildReadTables(services: Services): Promise<Rebuilt> {
  const { database } = services;
  await unmarkLost(database);
  await registerUnknownRuns(services);
  await archiveClosedRuns(services);
  const outcome: Rebuilt = { rebuilt: [], skipped: [] };
  const judge = { database, blobs: new BlobCache(database), evaluator: startThreads() };
  try {
    for (const campaign of await readCampaignIds(database)) {
      const { isWhole, lost, runs, recordings } = await rebuildRows(services, campaign);
      (isWhole ? outcome.rebuilt : outcome.skipped).push(campaign);
      const gone = [
        ...lost.map((run) => `the history of ${describeRun(run)}`),
        ...(runs.length > 0 ? await remakeStoredValues(judge, recordings) : []),
      ];
      if (gone.length > 0) outcome.gone = { ...outcome.gone, [campaign]: gone };
    }
  } finally {
    await judge.evaluator.close();
  }
  return outcome;
}
