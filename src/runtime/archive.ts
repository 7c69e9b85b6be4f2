// Copies closed histories from Temporal into PostgreSQL, where they outlive Temporal's retention.
import { WorkflowNotFoundError, isGrpcServiceError } from '@temporalio/client';
import type { Recording } from '../campaign/events.js';
import { inTransaction } from '../store/database.js';
import {
  type History,
  decodeHistory,
  encodeHistory,
  executionEndOf,
  isClosed,
  jobIdOf,
  linkedRuns,
  readRecordings,
  runIdOf,
} from '../store/history.js';
import { applyEvents, lockCampaign } from '../store/projection.js';
import { readExecutions } from '../store/queries.js';
import {
  type Run,
  archiveHistory,
  markLost,
  readArchivedHistory,
  readUnarchivedRuns,
  registerRun,
} from '../store/runs.js';
import type { Services } from './services.js';

const GRPC_NOT_FOUND = 5;
/** Histories in memory at a time. */
const AT_ONCE = 4;

/** For `catch`: turns "Temporal has no such run" into null. */
export function nullIfGone(error: unknown): null {
  const isGone = (cause: unknown): boolean =>
    cause instanceof WorkflowNotFoundError ||
    (isGrpcServiceError(cause) ? cause.code === GRPC_NOT_FOUND : cause instanceof Error && isGone(cause.cause));
  if (isGone(error)) return null;
  throw error;
}

export function fetchHistory(
  { client }: Services,
  run: { workflow_id: string; run_id?: string },
): Promise<History | null> {
  return client.workflow.getHandle(run.workflow_id, run.run_id).fetchHistory().catch(nullIfGone);
}

/** A run's history from the archive, else from Temporal; null if neither has it. */
export async function loadHistory(
  services: Services,
  run: Run,
): Promise<{ history: History; isArchived: boolean } | null> {
  const archived = await readArchivedHistory(services.database, run);
  const history = archived ? decodeHistory(archived) : await fetchHistory(services, run);
  return history && { history, isArchived: archived !== null };
}

const LOST = 'Temporal no longer has this workflow: it was deleted, or its server was replaced.';

/** Notes that a run's history is gone, and ends the execution that went with it, which would else be open for ever. */
async function recordLoss(services: Services, run: Run): Promise<void> {
  const { campaign_id: campaign, workflow_id } = run;
  const newest = await fetchHistory(services, { workflow_id });
  await inTransaction(services.database, async (transaction) => {
    await lockCampaign(transaction, campaign);
    if (!(await markLost(transaction, run))) return;
    const open = (await readExecutions(transaction, campaign))
      .filter(({ execution, outcome }) => !outcome && execution.workflow_id === workflow_id)
      .map(({ execution }) => execution.job_id);
    const goesOn = newest && open.includes(jobIdOf(newest)) ? jobIdOf(newest) : null;
    if (goesOn) await registerRun(transaction, { ...run, run_id: runIdOf(newest!) });
    const events: Recording['events'] = open
      .filter((job_id) => job_id !== goesOn)
      .map((job_id) => ({ type: 'job_ended', job_id, outcome: { status: 'terminated', result: null, error: LOST } }));
    await applyEvents(transaction, campaign, [{ campaign, at: new Date().toISOString(), events }]);
  });
}

/** Archives a run if it has closed, and with the last run of an execution records how the execution ended. */
async function archiveIfClosed(services: Services, run: Run): Promise<void> {
  const described = await services.client.workflow.getHandle(run.workflow_id, run.run_id).describe().catch(nullIfGone);
  if (!described) return recordLoss(services, run);
  const history = described.closeTime && (await fetchHistory(services, run));
  if (!history || !isClosed(history)) return;
  // A run that was cut short may have left its last recording unwritten. The history is the record, so it counts.
  const unwritten = readRecordings(history).filter(({ isWritten }) => !isWritten);
  const end = executionEndOf(run.campaign_id, history);
  await inTransaction(services.database, async (transaction) => {
    await lockCampaign(transaction, run.campaign_id);
    if (!(await archiveHistory(transaction, run, encodeHistory(history)))) return;
    for (const linked of linkedRuns(run.workflow_id, history)) await registerRun(transaction, { ...run, ...linked });
    await applyEvents(transaction, run.campaign_id, end ? [...unwritten, end] : unwritten, { isLate: true });
  });
}

/** Archives every closed run of one campaign, or of all. */
export async function archiveClosedRuns(services: Services, campaign?: string): Promise<void> {
  const seen = new Set<string>();
  for (;;) {
    const runs = (await readUnarchivedRuns(services.database, campaign)).filter(({ run_id }) => !seen.has(run_id));
    if (runs.length === 0) return;
    for (const { run_id } of runs) seen.add(run_id);
    for (let start = 0; start < runs.length; start += AT_ONCE) {
      await Promise.all(runs.slice(start, start + AT_ONCE).map((run) => archiveIfClosed(services, run)));
    }
  }
}
