// Turns events into rows of the read tables. Recording, rebuilding and verifying all go through `projectRows`.
import type { CampaignEvent, Recording } from '../campaign/events.js';
import { hashOf } from '../common/hash.js';
import { type Queryable, insertRows, select } from './database.js';

/** Each read table's key, beside `campaign_id`, and its JSON columns. */
const READ_TABLES = {
  jobs: { key: ['job_id'], json: ['job'] },
  job_outcomes: { key: ['job_id'], json: ['outcome'] },
  rungs: { key: ['rung'], json: ['plan', 'progress'] },
  experiments: { key: ['experiment_id'], json: ['trial'] },
  steps: { key: ['rung', 'step_index'], json: ['step', 'progress'] },
  lessons: { key: ['rung'], json: ['result', 'effects'] },
  hardware_jobs: { key: ['tag'], json: ['job'] },
  proposals: { key: ['proposal_id', 'state'], json: ['proposal'] },
  warnings: { key: ['warning_id'], json: ['text'] },
} satisfies Record<string, { key: string[]; json: string[] }>;

type ReadTable = keyof typeof READ_TABLES;
const TABLE_NAMES = Object.keys(READ_TABLES) as ReadTable[];

interface Row {
  table: ReadTable;
  values: Record<string, unknown>;
}

/** One campaign's rows, by a name such as "experiments r1-incumbent-3f2a9c01d4b7". */
export type Rows = Map<string, Row>;

function project(event: CampaignEvent): Row[] {
  switch (event.type) {
    case 'job_started': {
      const { job: execution } = event;
      return [
        { table: 'jobs', values: { job_id: execution.job_id, workflow_id: execution.workflow_id, job: execution } },
      ];
    }
    case 'job_ended':
      return [{ table: 'job_outcomes', values: { job_id: event.job_id, outcome: event.outcome } }];
    case 'rung_opened': {
      const { plan, plan_hash, progress } = event;
      return [{ table: 'rungs', values: { rung: plan.config.rung, plan_hash, plan, progress } }];
    }
    case 'trials_evaluated':
      return event.trials.map((trial) => {
        const { experiment_id, rung, position } = trial;
        const score = trial.cheap?.score ?? null;
        return {
          table: 'experiments',
          values: { experiment_id, rung, position, score, plan_hash: event.plan_hash, trial },
        };
      });
    case 'step_decided': {
      const { step, progress } = event;
      return [{ table: 'steps', values: { rung: step.rung, step_index: step.step_index, step, progress } }];
    }
    case 'rung_finished':
      return [{ table: 'lessons', values: { rung: event.result.rung, result: event.result, effects: event.effects } }];
    case 'hardware_job':
      return [{ table: 'hardware_jobs', values: { tag: event.job.tag, job: event.job } }];
    case 'judged_again':
      return [];
    case 'proposal_accepted': {
      const { id, workflow_id, proposal } = event;
      return [{ table: 'proposals', values: { proposal_id: id, state: 'accepted', workflow_id, proposal } }];
    }
    case 'proposal_settled':
      return [
        { table: 'proposals', values: { proposal_id: event.id, state: 'settled', workflow_id: null, proposal: null } },
      ];
    case 'warning':
      return [{ table: 'warnings', values: { warning_id: hashOf(event.text).slice(0, 16), text: event.text } }];
  }
}

/** The event that made a row, as far as the row tells: a step's row does not say what hardware made of it. */
function eventOf({ table, values }: Row): CampaignEvent | null {
  const events = {
    jobs: { type: 'job_started', job: values.job },
    job_outcomes: { type: 'job_ended', job_id: values.job_id, outcome: values.outcome },
    rungs: { type: 'rung_opened', plan: values.plan, plan_hash: values.plan_hash, progress: values.progress },
    experiments: { type: 'trials_evaluated', plan_hash: values.plan_hash, trials: [values.trial] },
    steps: { type: 'step_decided', step: values.step, hardware: null, progress: values.progress },
    lessons: { type: 'rung_finished', result: values.result, effects: values.effects },
    hardware_jobs: { type: 'hardware_job', job: values.job },
    proposals: null,
    warnings: { type: 'warning', text: values.text },
  } satisfies Record<ReadTable, unknown>;
  return events[table] as CampaignEvent | null;
}

/** Recordings for the stored rows that `known` do not account for, as when a history is lost. */
export function recordingsFromRows(campaign: string, stored: Rows, known: readonly Recording[]): Recording[] {
  const explained = projectRows(known);
  return [...stored].flatMap(([name, row]) => {
    const at = row.values.recorded_at as string;
    const event = ((explained.get(name)?.values.recorded_at as string | undefined) ?? '') < at && eventOf(row);
    return event ? { campaign, at, events: [event] } : [];
  });
}

function byName(rows: Row[]): Rows {
  const nameOf = ({ table, values }: Row): string =>
    `${table} ${READ_TABLES[table].key.map((key) => values[key]).join('/')}`;
  return new Map(rows.map((row) => [nameOf(row), row]));
}

/** The rows that events make. A later event's row replaces an earlier one with the same key. */
export function projectRows(recordings: readonly Recording[]): Rows {
  const dated = ({ at, events }: Recording): Row[] =>
    events.flatMap(project).map(({ table, values }) => ({ table, values: { ...values, recorded_at: at } }));
  return byName(recordings.flatMap(dated));
}

/**
 * Writes the rows of events. It is safe to repeat; run it in a transaction so that readers see all or none.
 * Events that come late, from a run that has closed, replace no row that is newer.
 */
export async function applyEvents(
  transaction: Queryable,
  campaign: string,
  recordings: readonly Recording[],
  { isLate = false } = {},
): Promise<void> {
  const rows = [...projectRows(recordings).values()];
  for (const table of TABLE_NAMES) {
    const { key, json } = READ_TABLES[table];
    const encoded = rows
      .filter((row) => row.table === table)
      .map(({ values }) => ({
        campaign_id: campaign,
        ...values,
        ...Object.fromEntries(json.map((column) => [column, JSON.stringify(values[column])])),
      }));
    const updates = Object.keys(encoded.at(0) ?? {}).map((column) => `${column} = excluded.${column}`);
    const condition = isLate ? `WHERE ${table}.recorded_at <= excluded.recorded_at` : '';
    await insertRows(transaction, table, encoded, `(campaign_id, ${key}) DO UPDATE SET ${updates} ${condition}`);
  }
}

export async function readRows(database: Queryable, campaign: string): Promise<Rows> {
  const rows: Row[] = [];
  for (const table of TABLE_NAMES) {
    const stored = await select<Row['values']>(database, `SELECT * FROM ${table} WHERE campaign_id = $1`, campaign);
    for (const { campaign_id, ...values } of stored) rows.push({ table, values });
  }
  return byName(rows);
}

export async function deleteRows(transaction: Queryable, campaign: string): Promise<void> {
  for (const table of TABLE_NAMES) await transaction.query(`DELETE FROM ${table} WHERE campaign_id = $1`, [campaign]);
}

/** Holds a campaign's other writers back until the transaction ends. */
export async function lockCampaign(transaction: Queryable, campaign: string): Promise<void> {
  await transaction.query('SELECT pg_advisory_xact_lock(1, hashtext($1))', [campaign]);
}
