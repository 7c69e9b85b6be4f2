// Reads of the read tables.
import type { Confirmation } from '../campaign/confirmation/result.js';
import type { Execution, ExecutionOutcome } from '../campaign/execution.js';
import type { HardwareJob } from '../campaign/hardware/jobs.js';
import type { FrozenPlan, RecordedTrial, RungResult } from '../campaign/rung.js';
import { distinct } from '../common/collections.js';
import type { Effects } from '../ratchet/lessons/parts.js';
import type { Proposal, RungProgress } from '../ratchet/rung/challengers.js';
import type { StepRecord } from '../ratchet/trial.js';
import { type Queryable, select } from './database.js';
import { loadFrozenFilesIn } from './frozen-files.js';

export interface StoredExecution {
  execution: Execution;
  started_at: string;
  /** Null while the execution is open. */
  outcome: ExecutionOutcome | null;
  ended_at: string | null;
}

const EXECUTIONS = `SELECT job AS execution, j.recorded_at AS started_at, outcome, o.recorded_at AS ended_at
  FROM jobs j LEFT JOIN job_outcomes o USING (campaign_id, job_id)`;

/** A campaign's executions, the newest first. */
export async function readExecutions(database: Queryable, campaign: string): Promise<StoredExecution[]> {
  const sql = `${EXECUTIONS} WHERE campaign_id = $1 ORDER BY started_at DESC`;
  const executions = await select<StoredExecution>(database, sql, campaign);
  await loadFrozenFilesIn(
    database,
    executions.map(({ execution }) => execution.configs),
  );
  return executions;
}

/** The newest execution of every campaign, the newest first. */
export function readLatestExecutions(database: Queryable): Promise<StoredExecution[]> {
  const latest = EXECUTIONS.replace('SELECT', 'SELECT DISTINCT ON (campaign_id)');
  return select(database, `SELECT * FROM (${latest} ORDER BY campaign_id, started_at DESC) j ORDER BY started_at DESC`);
}

/** A condition on the table `jobs`. It goes by the text, since PostgreSQL's JSON operators refuse some strings. */
export const IS_CONFIRMATION = `strpos(job::text, '"type":"confirm"') > 0`;

/** The name of the config that confirms a campaign's winner. */
export const confirmationNameOf = (campaign: string): string => `A confirmation of the winner of ${campaign}`;

/** The completed confirmations in a campaign, and those of its winner, the newest first. */
export async function readConfirmations(
  database: Queryable,
  campaign: string,
): Promise<(Confirmation & { campaign: string })[]> {
  const sql = `${EXECUTIONS} WHERE ${IS_CONFIRMATION} ORDER BY started_at DESC`;
  const confirmations = (await select<StoredExecution>(database, sql)).flatMap(({ execution, outcome }) => {
    const isOwn = execution.campaign === campaign || execution.configs[0].name === confirmationNameOf(campaign);
    const isDone = execution.type === 'confirm' && outcome?.status === 'completed';
    return isOwn && isDone ? [{ ...(outcome.result as Confirmation), campaign: execution.campaign }] : [];
  });
  return distinct(confirmations);
}

export interface StoredRung {
  plan: FrozenPlan;
  plan_hash: string;
  /** After the last recorded step. */
  progress: RungProgress;
  /** Null until the rung has finished. */
  result: RungResult | null;
  effects: Effects | null;
}

/** A campaign's rungs, by number. */
export function readRungs(database: Queryable, campaign: string): Promise<StoredRung[]> {
  const lastStep = `SELECT progress FROM steps s WHERE s.campaign_id = r.campaign_id AND s.rung = r.rung
    ORDER BY step_index DESC LIMIT 1`;
  const sql = `SELECT plan, plan_hash, coalesce((${lastStep}), r.progress) AS progress, result, effects
    FROM rungs r LEFT JOIN lessons USING (campaign_id, rung) WHERE campaign_id = $1 ORDER BY rung`;
  return select(database, sql, campaign);
}

export async function findRung(database: Queryable, campaign: string, rung: number): Promise<StoredRung | undefined> {
  return (await readRungs(database, campaign)).find(({ plan }) => plan.config.rung === rung);
}

/** A rung's steps after step `after`, in order. */
export async function readSteps(database: Queryable, campaign: string, rung: number, after = 0): Promise<StepRecord[]> {
  const sql = 'SELECT step FROM steps WHERE campaign_id = $1 AND rung = $2 AND step_index > $3 ORDER BY step_index';
  return (await select<{ step: StepRecord }>(database, sql, campaign, rung, after)).map(({ step }) => step);
}

async function selectTrials(database: Queryable, condition: string, ...values: unknown[]): Promise<RecordedTrial[]> {
  const sql = `SELECT trial FROM experiments WHERE campaign_id = $1 ${condition} ORDER BY rung, position, experiment_id`;
  const trials = (await select<{ trial: RecordedTrial }>(database, sql, ...values)).map(({ trial }) => trial);
  await loadFrozenFilesIn(database, [...new Set(trials.flatMap(({ spec }) => [spec.protocol, spec.circuit]))]);
  return trials;
}

/** Every trial of a campaign, by rung and in the order tried. */
export function readTrials(database: Queryable, campaign: string): Promise<RecordedTrial[]> {
  return selectTrials(database, '', campaign);
}

/** A rung's trials at the positions from `from` up to, but not including, `to`. */
export async function readTrialRange(
  database: Queryable,
  { campaign, config }: FrozenPlan,
  from: number,
  to: number,
): Promise<RecordedTrial[]> {
  const condition = 'AND rung = $2 AND position >= $3 AND position < $4';
  const trials = await selectTrials(database, condition, campaign, config.rung, from, to);
  if (trials.length === to - from) return trials;
  throw new Error(`The database lacks trials of rung ${config.rung}. Run "qratchet rebuild", then resume ${campaign}.`);
}

export async function findTrial(database: Queryable, campaign: string, id: string): Promise<RecordedTrial | undefined> {
  return (await selectTrials(database, 'AND experiment_id = $2', campaign, id)).at(0);
}

export async function readWarnings(database: Queryable, campaign: string): Promise<string[]> {
  const rows = await select<{ text: string }>(database, 'SELECT text FROM warnings WHERE campaign_id = $1', campaign);
  return rows.map(({ text }) => text).sort();
}

/** When each of a campaign's experiments, steps and lessons was recorded: by id, "RUNG/STEP" and "RUNG". */
export async function readRecordedTimes(database: Queryable, campaign: string): Promise<Map<string, string>> {
  const sql = `SELECT experiment_id AS name, recorded_at FROM experiments WHERE campaign_id = $1
    UNION ALL SELECT rung || '/' || step_index, recorded_at FROM steps WHERE campaign_id = $1
    UNION ALL SELECT rung::text, recorded_at FROM lessons WHERE campaign_id = $1`;
  const rows = await select<{ name: string; recorded_at: string }>(database, sql, campaign);
  return new Map(rows.map(({ name, recorded_at }) => [name, recorded_at]));
}

/** A campaign's hardware jobs, the one that changed last at the end. */
export async function readHardwareJobs(database: Queryable, campaign: string): Promise<HardwareJob[]> {
  const sql = 'SELECT job FROM hardware_jobs WHERE campaign_id = $1 ORDER BY recorded_at, tag';
  return (await select<{ job: HardwareJob }>(database, sql, campaign)).map(({ job }) => job);
}

/** The proposals that a workflow id has accepted and no recorded step has tried, the oldest first. */
export async function readWaitingProposals(
  database: Queryable,
  campaign: string,
  workflowId: string,
): Promise<(Proposal & { id: string })[]> {
  const sql = `SELECT proposal_id AS id, proposal FROM proposals WHERE campaign_id = $1 AND workflow_id = $2
    AND proposal_id NOT IN (SELECT proposal_id FROM proposals WHERE campaign_id = $1 AND state = 'settled')
    ORDER BY recorded_at, length(proposal_id), proposal_id`;
  const rows = await select<{ id: string; proposal: Proposal }>(database, sql, campaign, workflowId);
  return rows.map(({ id, proposal }) => ({ ...proposal, id }));
}
