// Reads for the dashboard and the report. A row's `xmin` changes whenever it is written, so it serves as its version.
import type { FrozenPlan, RecordedTrial, RungResult, Winner } from '../campaign/rung.js';
import type { Proposal } from '../ratchet/rung/challengers.js';
import type { StepRecord } from '../ratchet/trial.js';
import { getBlob } from './blobs.js';
import { type Queryable, select } from './database.js';
import { IS_CONFIRMATION } from './queries.js';

const WATCHED = ['jobs', 'rungs', 'experiments', 'steps', 'lessons', 'warnings'];

/** A text that changes whenever the campaign's record does. */
export async function readRevision(database: Queryable, campaign: string): Promise<string> {
  const versions = WATCHED.map((table) => `SELECT xmin::text::bigint AS version FROM ${table} WHERE campaign_id = $1`);
  // A confirmation's result is shown in its own campaign, and in that of the winner which it measured.
  versions.push(
    `SELECT o.xmin::text::bigint FROM job_outcomes o JOIN jobs USING (campaign_id, job_id) WHERE ${IS_CONFIRMATION}`,
  );
  const sql = `SELECT count(*) || '-' || coalesce(sum(version), 0) AS revision FROM (${versions.join(' UNION ALL ')}) v`;
  return (await select<{ revision: string }>(database, sql, campaign))[0].revision;
}

/** The version of each of a campaign's trials, by rung and in the order tried. */
export function readTrialVersions(database: Queryable, campaign: string): Promise<{ id: string; version: string }[]> {
  const sql = `SELECT experiment_id AS id, xmin::text AS version FROM experiments WHERE campaign_id = $1
    ORDER BY rung, position, experiment_id`;
  return select(database, sql, campaign);
}

export async function readTrialsById(database: Queryable, campaign: string, ids: string[]): Promise<RecordedTrial[]> {
  const sql = 'SELECT trial FROM experiments WHERE campaign_id = $1 AND experiment_id = ANY($2)';
  return (await select<{ trial: RecordedTrial }>(database, sql, campaign, ids)).map(({ trial }) => trial);
}

/** The plan under which a trial was evaluated; null for one that was imported. */
export async function readPlanOfTrial(database: Queryable, campaign: string, id: string): Promise<FrozenPlan | null> {
  const sql = 'SELECT plan_hash FROM experiments WHERE campaign_id = $1 AND experiment_id = $2';
  const hash = (await select<{ plan_hash: string }>(database, sql, campaign, id)).at(0)?.plan_hash;
  return hash ? getBlob<FrozenPlan>(database, hash) : null;
}

export async function findStep(
  database: Queryable,
  campaign: string,
  rung: number,
  index: number,
): Promise<StepRecord | undefined> {
  const sql = 'SELECT step FROM steps WHERE campaign_id = $1 AND rung = $2 AND step_index = $3';
  return (await select<{ step: StepRecord }>(database, sql, campaign, rung, index)).at(0)?.step;
}

/** The proposals that had not been settled before a trial was recorded, the oldest first. */
export async function readProposalsOpenAt(database: Queryable, campaign: string, id: string): Promise<Proposal[]> {
  const sql = `SELECT a.proposal FROM proposals a JOIN experiments e USING (campaign_id)
    WHERE campaign_id = $1 AND e.experiment_id = $2 AND a.state = 'accepted' AND NOT EXISTS (
      SELECT FROM proposals s WHERE s.campaign_id = $1 AND s.proposal_id = a.proposal_id AND s.state = 'settled'
      AND s.recorded_at < e.recorded_at)
    ORDER BY a.recorded_at, length(a.proposal_id), a.proposal_id`;
  return (await select<{ proposal: Proposal }>(database, sql, campaign, id)).map(({ proposal }) => proposal);
}

/** Null until the rung has finished. */
export async function findWinnerOfRung(database: Queryable, campaign: string, rung: number): Promise<Winner | null> {
  const sql = 'SELECT result FROM lessons WHERE campaign_id = $1 AND rung = $2';
  return (await select<{ result: RungResult }>(database, sql, campaign, rung)).at(0)?.result.winner ?? null;
}
