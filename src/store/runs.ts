// The register of workflow runs, and the archive of their histories.
import { gunzipSync, gzipSync } from 'node:zlib';
import { type Queryable, insertRows, select } from './database.js';

export type Run = {
  run_id: string;
  workflow_id: string;
  campaign_id: string;
};

export async function registerRun(database: Queryable, run: Run): Promise<void> {
  await insertRows(database, 'runs', [run]);
}

/** The runs that Temporal has and the archive does not, the oldest first; of one campaign, or of all. */
export function readUnarchivedRuns(database: Queryable, campaign?: string): Promise<Run[]> {
  const sql = `SELECT run_id, workflow_id, campaign_id FROM runs
    WHERE history IS NULL AND NOT is_lost AND ($1::text IS NULL OR campaign_id = $1) ORDER BY first_seen`;
  return select(database, sql, campaign ?? null);
}

/** Says whether this call archived it: false if another had done so already. */
export async function archiveHistory(database: Queryable, run: Run, encoded: Uint8Array): Promise<boolean> {
  const sql = 'UPDATE runs SET history = $2, is_lost = false WHERE run_id = $1 AND history IS NULL';
  return (await database.query(sql, [run.run_id, gzipSync(encoded, { level: 1 })])).rowCount === 1;
}

export function readRuns(database: Queryable, campaign: string): Promise<Run[]> {
  const sql = 'SELECT run_id, workflow_id, campaign_id FROM runs WHERE campaign_id = $1 ORDER BY first_seen';
  return select(database, sql, campaign);
}

/** A run's encoded history, or null if it is not archived. */
export async function readArchivedHistory(database: Queryable, run: Run): Promise<Uint8Array | null> {
  const [row] = await select<{ history: Buffer | null }>(
    database,
    'SELECT history FROM runs WHERE run_id = $1',
    run.run_id,
  );
  try {
    return row?.history ? gunzipSync(row.history) : null;
  } catch (cause) {
    throw new Error(`The archived history of ${run.workflow_id}, run ${run.run_id}, has been altered.`, { cause });
  }
}

/** Every campaign that the database knows of. */
export async function readCampaignIds(database: Queryable): Promise<string[]> {
  const rows = await select<{ campaign_id: string }>(
    database,
    'SELECT campaign_id FROM runs UNION SELECT campaign_id FROM imports UNION SELECT campaign_id FROM jobs ORDER BY 1',
  );
  return rows.map(({ campaign_id }) => campaign_id);
}

/** Whether the database knows of a run, if only as one of a deleted campaign. */
export async function isRegistered(database: Queryable, runId: string): Promise<boolean> {
  const sql = 'SELECT 1 FROM runs WHERE run_id = $1 UNION SELECT 1 FROM deleted_runs WHERE run_id = $1';
  return (await select(database, sql, runId)).length > 0;
}

/** Whether a run's record is final: its history is archived, or its campaign deleted. */
export async function isFinal(database: Queryable, runId: string): Promise<boolean> {
  const sql = `SELECT 1 FROM runs WHERE run_id = $1 AND history IS NOT NULL
    UNION SELECT 1 FROM deleted_runs WHERE run_id = $1`;
  return (await select(database, sql, runId)).length > 0;
}

/** Says whether this call marked it: false if it was marked or archived already. */
export async function markLost(database: Queryable, run: Run): Promise<boolean> {
  const sql = 'UPDATE runs SET is_lost = true WHERE run_id = $1 AND history IS NULL AND NOT is_lost';
  return (await database.query(sql, [run.run_id])).rowCount === 1;
}

/** Has the lost runs looked for again. */
export async function unmarkLost(database: Queryable): Promise<void> {
  await database.query('UPDATE runs SET is_lost = false WHERE is_lost');
}
