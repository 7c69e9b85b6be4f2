// What workers have sent to IBM. A workflow can put anything in `hardware_jobs`, so grants and ceilings count from here.
import { type Queryable, select } from './database.js';

/** The span of a ceiling, as of IBM's free plan. */
export const CEILING_DAYS = 28;
/** Any fixed number other than the migrations'. */
const SPENDING_LOCK = 422_423;

export interface NewSubmission {
  tag: string;
  campaign: string | null;
  isUnderCeiling: boolean;
  costCap: number;
}

/** In QPU seconds, with each job that has no final charge at its cap. */
export interface Committed {
  /** By the campaign's other jobs, each once however often it was sent. */
  campaignSeconds: number;
  campaignJobs: number;
  /** By every submission of a worker with a ceiling, over its span. */
  ceilingSeconds: number;
  /** Null if the job was never sent. */
  msSinceSent: number | null;
}

/** Other workers wait here until the transaction ends, so two cannot both take the last of a limit. */
export async function lockAndReadCommitted(
  transaction: Queryable,
  campaign: string | null,
  tag: string,
): Promise<Committed> {
  await transaction.query('SELECT pg_advisory_xact_lock($1)', [SPENDING_LOCK]);
  const [committed] = await select<Committed>(
    transaction,
    `SELECT coalesce(sum(seconds), 0) AS "campaignSeconds", count(*)::integer AS "campaignJobs",
      (SELECT coalesce(sum(coalesce(charged, cost_cap)), 0) FROM submissions WHERE is_under_ceiling
        AND sent_at > now() - make_interval(days => $3)) AS "ceilingSeconds",
      (SELECT 1000 * extract(epoch FROM clock_timestamp() - max(sent_at))::float8 FROM submissions WHERE tag = $2)
        AS "msSinceSent"
    FROM (SELECT DISTINCT ON (tag) coalesce(charged, cost_cap) AS seconds FROM submissions
      WHERE campaign_id = $1 AND tag <> $2 ORDER BY tag, id DESC) others`,
    campaign,
    tag,
    CEILING_DAYS,
  );
  return committed;
}

/** Returns its id. */
export async function addSubmission(transaction: Queryable, submission: NewSubmission): Promise<number> {
  const { tag, campaign, isUnderCeiling, costCap } = submission;
  const sql = `INSERT INTO submissions (tag, campaign_id, is_under_ceiling, cost_cap) VALUES ($1, $2, $3, $4)
    RETURNING id`;
  return (await select<{ id: number }>(transaction, sql, tag, campaign, isUnderCeiling, costCap))[0].id;
}

/** For one that surely made no job. */
export async function removeSubmission(database: Queryable, id: number): Promise<void> {
  await database.query('DELETE FROM submissions WHERE id = $1', [id]);
}

/** Notes a job that IBM says carries the tag. */
export async function noteIbmJob(database: Queryable, tag: string, ibmJobId: string): Promise<void> {
  await database.query(
    `UPDATE submissions SET ibm_job_id = $2
    WHERE id = (SELECT max(id) FROM submissions WHERE tag = $1 AND ibm_job_id IS NULL)
      AND NOT EXISTS (SELECT FROM submissions WHERE ibm_job_id = $2)`,
    [tag, ibmJobId],
  );
}

export async function noteCharge(database: Queryable, ibmJobId: string, seconds: number): Promise<void> {
  await database.query('UPDATE submissions SET charged = $2 WHERE ibm_job_id = $1', [ibmJobId, seconds]);
}
