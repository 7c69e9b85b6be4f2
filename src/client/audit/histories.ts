// A campaign's whole record: the histories of its runs, from the archive or from Temporal.
import type { Recording } from '../../campaign/events.js';
import { loadHistory } from '../../runtime/archive.js';
import type { Services } from '../../runtime/services.js';
import { getBlob } from '../../store/blobs.js';
import { readImportHash } from '../../store/exchange/imports.js';
import { type History, type PastRecording, executionEndOf, readRecordings } from '../../store/history.js';
import { type Run, readRuns } from '../../store/runs.js';

export interface CampaignHistories {
  campaign: string;
  runs: (Run & { history: History })[];
  /** Runs whose history is neither archived nor still in Temporal. */
  lost: Run[];
  /** In order of time. */
  recordings: PastRecording[];
}

export async function readHistories(services: Services, campaign: string): Promise<CampaignHistories> {
  const record: CampaignHistories = { campaign, runs: [], lost: [], recordings: [] };
  const imported = await readImportHash(services.database, campaign);
  if (imported) {
    const recordings = await getBlob<Recording[]>(services.database, imported);
    record.recordings = recordings.map((recording) => ({ ...recording, isWritten: true }));
  }
  for (const run of await readRuns(services.database, campaign)) {
    const found = await loadHistory(services, run);
    if (!found) {
      record.lost.push(run);
      continue;
    }
    const { history, isArchived } = found;
    record.runs.push({ ...run, history });
    // Archiving a run writes whatever it left unwritten, and its end.
    const end = executionEndOf(campaign, history);
    const recordings = [...readRecordings(history), ...(end ? [{ ...end, isWritten: false }] : [])];
    record.recordings.push(...recordings.map((past) => ({ ...past, isWritten: past.isWritten || isArchived })));
  }
  if (!imported) record.recordings.sort((a, b) => a.at.localeCompare(b.at));
  return record;
}
