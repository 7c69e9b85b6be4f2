// A campaign's whole record: the histories of its runs, from the archive or from Temporal.
import type { Recording } from '../../campaign/events.js';
import { getBlob } from '../../store/blobs.js';
import { importOf } from '../../store/imports.js';
import { type Run, runsOf } from '../../store/runs.js';
import { historyOf } from '../archive.js';
import { type History, type PastRecording, jobEndOf, recordingsOf } from '../history.js';
import type { Services } from '../services.js';

export interface CampaignRecord {
  campaign: string;
  runs: (Run & { history: History })[];
  /** Runs whose history is neither archived nor still in Temporal. */
  lost: Run[];
  /** In order of time. */
  recordings: PastRecording[];
}

export async function readRecord(services: Services, campaign: string): Promise<CampaignRecord> {
  const record: CampaignRecord = { campaign, runs: [], lost: [], recordings: [] };
  const imported = await importOf(services.database, campaign);
  if (imported) {
    const recordings = await getBlob<Recording[]>(services.database, imported);
    record.recordings = recordings.map((recording) => ({ ...recording, isWritten: true }));
  }
  for (const run of await runsOf(services.database, campaign)) {
    const found = await historyOf(services, run);
    if (!found) {
      record.lost.push(run);
      continue;
    }
    const { history, isArchived } = found;
    record.runs.push({ ...run, history });
    // Archiving a run writes whatever it left unwritten, and its end.
    const end = jobEndOf(campaign, history);
    const recordings = [...recordingsOf(history), ...(end ? [{ ...end, isWritten: false }] : [])];
    record.recordings.push(...recordings.map((past) => ({ ...past, isWritten: past.isWritten || isArchived })));
  }
  if (!imported) record.recordings.sort((a, b) => a.at.localeCompare(b.at));
  return record;
}
