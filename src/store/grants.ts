// What the home's owner has allowed to be spent. Only clients may write it: Temporal's port reaches every activity.
import type { HardwareJob } from '../campaign/hardware/jobs.js';
import type { HardwareConfig } from '../ratchet/rung/config.js';
import { type Queryable, insertRows, select } from './database.js';

/** One top-level workflow may spend under any of `settings` that needs no approval. */
export interface RunGrant {
  first_run_id: string;
  campaign_id: string;
  workflow_id: string;
  settings: HardwareConfig[];
}

export interface JobGrant {
  campaign_id: string;
  job: HardwareJob;
}

export function grantRun(database: Queryable, grant: RunGrant): Promise<void> {
  return insertRows(database, 'run_grants', [{ ...grant, settings: JSON.stringify(grant.settings) }]);
}

/** Gives a new run the newest grant of its workflow id, if that has one. */
export async function renewRunGrant(database: Queryable, workflowId: string, firstRunId: string): Promise<void> {
  await database.query(
    `INSERT INTO run_grants SELECT $2, campaign_id, workflow_id, settings FROM run_grants WHERE workflow_id = $1
    ORDER BY granted_at DESC LIMIT 1 ON CONFLICT DO NOTHING`,
    [workflowId, firstRunId],
  );
}

export function grantJobs(database: Queryable, campaign: string, jobs: readonly HardwareJob[]): Promise<void> {
  const rows = jobs.map((job) => ({ tag: job.tag, campaign_id: campaign, job: JSON.stringify(job) }));
  return insertRows(database, 'job_grants', rows, '(tag) DO UPDATE SET job = excluded.job');
}

export async function readRunGrant(database: Queryable, firstRunId: string): Promise<RunGrant | undefined> {
  return (await select<RunGrant>(database, 'SELECT * FROM run_grants WHERE first_run_id = $1', firstRunId)).at(0);
}

/** The ids of their first runs. */
export async function readGrantedRuns(database: Queryable, campaign: string): Promise<string[]> {
  const grants = await select<RunGrant>(database, 'SELECT * FROM run_grants WHERE campaign_id = $1', campaign);
  return grants.map(({ first_run_id }) => first_run_id);
}

export async function readJobGrant(database: Queryable, tag: string): Promise<JobGrant | undefined> {
  return (await select<JobGrant>(database, 'SELECT * FROM job_grants WHERE tag = $1', tag)).at(0);
}

/** A later campaign of the same name starts afresh. What this one spent still counts against a ceiling. */
export async function deleteGrants(transaction: Queryable, campaign: string): Promise<void> {
  await transaction.query('DELETE FROM run_grants WHERE campaign_id = $1', [campaign]);
  await transaction.query('DELETE FROM job_grants WHERE campaign_id = $1', [campaign]);
  await transaction.query('UPDATE submissions SET campaign_id = NULL WHERE campaign_id = $1', [campaign]);
}
