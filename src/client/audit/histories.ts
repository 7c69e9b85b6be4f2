// A campaign's whole record: the histories of its runs, from the archive or from Temporal.
import type { Recording } from '../../campaign/events.js';
import { loadHistory } from '../../runtime/archive.js';
import type { Services } from '../../runtime/services.js';
import { getBlob } from '../../store/blobs.js';
import { readImportHash } from '../../store/exchange/imports.js';
import { type History, type PastRecording, executionEndOf, linkedRuns, readRecordings } from '../../store/history.js';
import { readRows, recordingsFromRows } from '../../store/projection.js';
import { readExecutions } from '../../store/queries.js';
import { type Run, readRuns } from '../../store/runs.js';

export interface CampaignHistories {
  campaign: string;
  runs: (Run & { history: History; isArchived: boolean })[];
  /** Runs whose history is neither archived nor still in Temporal. */
  lost: Run[];
  /** Runs that the table `runs` should have and does not. */
  unregistered: Run[];
  /** In order of time. */
  recordings: PastRecording[];
}

function byTime(a: Recording, b: Recording): number {
  return a.at.localeCompare(b.at);
}

/** Reads the registered runs, and every run that one of them or an execution names. */
export async function readHistories(services: Services, campaign: string): Promise<CampaignHistories> {
  const { database } = services;
  const record: CampaignHistories = { campaign, runs: [], lost: [], unregistered: [], recordings: [] };
  const imported = await readImportHash(database, campaign);
  if (imported) {
    const recordings = await getBlob<Recording[]>(database, imported);
    return { ...record, recordings: recordings.map((recording) => ({ ...recording, isWritten: true })) };
  }
  const executions = (await readExecutions(database, campaign)).filter(({ execution }) => !execution.imported_from);
  const runs = new Map((await readRuns(database, campaign)).map((run) => [run.run_id, run]));
  const registered = new Set(runs.keys());
  const add = (run: Omit<Run, 'campaign_id'>): void => {
    if (!runs.has(run.run_id)) runs.set(run.run_id, { ...run, campaign_id: campaign });
  };
  for (const { execution } of executions) add({ workflow_id: execution.workflow_id, run_id: execution.job_id });
  // A run is registered by its first recording, or when a run that names it is archived.
  const due = new Set<string>();
  for (const run of runs.values()) {
    const found = await loadHistory(services, run);
    if (!found) {
      record.lost.push(run);
      continue;
    }
    const { history, isArchived } = found;
    record.runs.push({ ...run, ...found });
    for (const linked of linkedRuns(run.workflow_id, history)) {
      add(linked);
      if (isArchived) due.add(linked.run_id);
    }
    const own = readRecordings(history);
    if (own.some(({ isWritten }) => isWritten)) due.add(run.run_id);
    // Archiving a run writes whatever it left unwritten, and its end.
    const end = executionEndOf(campaign, history);
    const recordings = [...own, ...(end ? [{ ...end, isWritten: false }] : [])];
    record.recordings.push(...recordings.map((past) => ({ ...past, isWritten: past.isWritten || isArchived })));
  }
  record.unregistered = [...runs.values()].filter(({ run_id }) => due.has(run_id) && !registered.has(run_id));
  record.recordings.sort(byTime);
  return record;
}

/** Where a history is lost, adds what the read tables still hold of it. That can be told, but not verified. */
export async function withSurvivingRows({ database }: Services, record: CampaignHistories): Promise<CampaignHistories> {
  const { campaign, recordings, lost } = record;
  if (lost.length === 0 && recordings.length > 0) return record;
  const surviving = recordingsFromRows(campaign, await readRows(database, campaign), recordings);
  const all = [...recordings, ...surviving.map((recording) => ({ ...recording, isWritten: true }))];
  return { ...record, recordings: all.sort(byTime) };
}

export function describeRun({ workflow_id, run_id }: Run): string {
  return `${workflow_id}, run ${run_id}`;
}
