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

/** The runs whose histories are not archived yet, the oldest first; of one campaign, or of all. */
export function readUnarchivedRuns(database: Queryable, campaign?: string): Promise<Run[]> {
  const sql = `SELECT run_id, workflow_id, campaign_id FROM runs
    WHERE history IS NULL AND ($1::text IS NULL OR campaign_id = $1) ORDER BY first_seen`;
  return select(database, sql, campaign ?? null);
}

/** Says whether this call archived it: false if another had done so already. */
export async function archiveHistory(database: Queryable, run: Run, encoded: Uint8Array): Promise<boolean> {
  const sql = 'UPDATE runs SET history = $2 WHERE run_id = $1 AND history IS NULL';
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
  return row.history && gunzipSync(row.history);
}

/** Every campaign that has runs or was imported. */
export async function readCampaignIds(database: Queryable): Promise<string[]> {
  const rows = await select<{ campaign_id: string }>(
    database,
    'SELECT campaign_id FROM runs UNION SELECT campaign_id FROM imports ORDER BY 1',
  );
  return rows.map(({ campaign_id }) => campaign_id);
}

export async function isRegistered(database: Queryable, runId: string): Promise<boolean> {
  return (await select(database, 'SELECT 1 FROM runs WHERE run_id = $1', runId)).length > 0;
}
