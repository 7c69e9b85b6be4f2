// Removing a campaign from the database.
import { type Queryable, select } from './database.js';
import { deleteGrants } from './grants.js';
import { deleteRows } from './projection.js';
import { type Run, readRuns } from './runs.js';

/** The hashes of a campaign's own blobs, or of all that any campaign names. */
const NAMED_BLOBS = `SELECT campaign_id, plan_hash AS hash FROM experiments
  UNION SELECT campaign_id, trial #>> '{expensive,run,details_hash}' FROM experiments
  UNION SELECT campaign_id, job ->> key FROM hardware_jobs, unnest('{batch_hash,results_hash,counts_hash}'::text[]) key
  UNION SELECT campaign_id, recordings_hash FROM imports`;
const NAMED_EVALUATIONS = `SELECT campaign_id, json_array_elements_text(trial -> 'evaluations') AS hash FROM experiments`;

async function namedByNoOther(transaction: Queryable, named: string, campaign: string): Promise<string[]> {
  const sql = `SELECT hash FROM (${named}) n WHERE hash IS NOT NULL GROUP BY hash HAVING bool_and(campaign_id = $1)`;
  return (await select<{ hash: string }>(transaction, sql, campaign)).map(({ hash }) => hash);
}

/** Removes the evaluations and blobs that only this campaign names. Calibrations and frozen files stay, being shared. */
export async function deleteStoredValues(transaction: Queryable, campaign: string): Promise<void> {
  const blobs = await namedByNoOther(transaction, NAMED_BLOBS, campaign);
  const details = await select<{ details_hash: string | null }>(
    transaction,
    'DELETE FROM evaluations WHERE key = ANY($1) RETURNING details_hash',
    await namedByNoOther(transaction, NAMED_EVALUATIONS, campaign),
  );
  await transaction.query(
    `DELETE FROM blobs WHERE hash IN (SELECT unnest($1::text[]) EXCEPT SELECT details_hash FROM evaluations)`,
    [[...blobs, ...details.flatMap(({ details_hash }) => details_hash ?? [])]],
  );
}

/** Removes a campaign's rows and archive, and returns its runs. */
export async function deleteRecord(transaction: Queryable, campaign: string): Promise<Run[]> {
  const runs = await readRuns(transaction, campaign);
  await deleteRows(transaction, campaign);
  await deleteGrants(transaction, campaign);
  await transaction.query('DELETE FROM imports WHERE campaign_id = $1', [campaign]);
  await transaction.query(
    `WITH gone AS (DELETE FROM runs WHERE campaign_id = $1 RETURNING run_id)
    INSERT INTO deleted_runs SELECT run_id FROM gone ON CONFLICT DO NOTHING`,
    [campaign],
  );
  return runs;
}
