// Trials as the rows of the experiments table.
import { LRUCache } from 'lru-cache';
import { type RecordedTrial, isNoiseless } from '../campaign/rung.js';
import { yieldOf } from '../experiment/metrics.js';
import type { StepRecord } from '../ratchet/trial.js';
import type { Queryable } from '../store/database.js';
import { readPlanOfTrial, readTrialVersions, readTrialsById } from '../store/overview.js';
import type { ExperimentRow, Outcome } from './views.js';

/** What a trial itself says. Its outcome comes from the steps. */
export type TrialRow = Omit<ExperimentRow, 'outcome'>;

/** Trials read in one query, which bounds the memory that a large campaign takes. */
const BATCH = 2500;

export function rowOf(trial: RecordedTrial): TrialRow {
  const { experiment_id: id, rung, step, position, origin, mutation, cheap, expensive } = trial;
  const metrics = cheap?.metrics;
  return {
    id,
    rung,
    step,
    position,
    origin,
    mutation,
    score: cheap?.score ?? null,
    standard_error: cheap?.standard_error ?? null,
    acceptance: metrics?.acceptance_rate ?? null,
    witness: metrics?.logical_magic_witness ?? null,
    logical_infidelity: metrics?.logical_infidelity ?? null,
    yield: metrics ? yieldOf(metrics) : null,
    two_qubit_count: metrics?.two_qubit_count ?? null,
    per_backend_scores: cheap?.per_backend_scores,
    hardware: expensive
      ? { score: expensive.score, standard_error: expensive.standard_error, simulated: !!expensive.run?.simulated }
      : undefined,
    noiseless: isNoiseless(trial) || undefined,
  };
}

/** What these steps made of each challenger. */
export function outcomesIn(steps: readonly StepRecord[]): Map<string, Outcome> {
  const outcomes = new Map<string, Outcome>();
  for (const {
    challengers_tested,
    duplicate_challengers = [],
    promoted_challengers,
    winner_id,
    incumbent_before_id,
  } of steps) {
    for (const id of duplicate_challengers) outcomes.set(id, 'duplicate');
    for (const id of challengers_tested) outcomes.set(id, 'lost');
    for (const id of promoted_challengers) outcomes.set(id, 'promoted');
    if (winner_id !== incumbent_before_id) outcomes.set(winner_id, 'won');
  }
  return outcomes;
}

export function outcomeOf({ id, score, position, step }: TrialRow, decided: ReadonlyMap<string, Outcome>): Outcome {
  if (score === null) return 'infeasible';
  return decided.get(id) ?? (position === null ? 'alone' : step === 0 ? 'start' : 'pending');
}

/** Keeps the rows of recent campaigns, so that following a live one reads only the trials that are new. */
export class RowReader {
  private readonly known = new LRUCache<string, Map<string, { version: string; row: TrialRow }>>({ max: 4 });

  constructor(readonly database: Queryable) {}

  /** A trial outside a search may have been scored in another way than its rung's. */
  private async readRow(campaign: string, trial: RecordedTrial): Promise<TrialRow> {
    if (trial.position !== null) return rowOf(trial);
    const plan = await readPlanOfTrial(this.database, campaign, trial.experiment_id);
    return { ...rowOf(trial), score_name: plan?.config.score.name ?? null };
  }

  /** By rung, and in the order tried. */
  async readRows(campaign: string): Promise<TrialRow[]> {
    const versions = await readTrialVersions(this.database, campaign);
    const known = this.known.get(campaign) ?? new Map<string, { version: string; row: TrialRow }>();
    const stale = versions.filter(({ id, version }) => known.get(id)?.version !== version);
    for (let start = 0; start < stale.length; start += BATCH) {
      const batch = new Map(stale.slice(start, start + BATCH).map(({ id, version }) => [id, version]));
      for (const trial of await readTrialsById(this.database, campaign, [...batch.keys()])) {
        known.set(trial.experiment_id, {
          version: batch.get(trial.experiment_id)!,
          row: await this.readRow(campaign, trial),
        });
      }
    }
    this.known.set(campaign, known);
    return versions.flatMap(({ id }) => known.get(id)?.row ?? []);
  }
}
