import type { Metrics, StandardErrors } from '../experiment/metrics.js';
import type { Recipe } from '../experiment/recipe.js';
import type { Trial } from '../ratchet/trial.js';

/** The result of an `experiment` workflow. Scores and metrics are null for an infeasible recipe. */
export interface ExperimentResult {
  experiment_id: string;
  /** The hardware score where there is one. */
  score: number | null;
  cheap_score: number | null;
  expensive_score: number | null;
  standard_error: number | null;
  failure_mode: string;
  infeasible_reason: string | null;
  spec: Recipe;
  /** The simulated metrics, with the score's own figures beside them. */
  metrics: Metrics | null;
  standard_errors: StandardErrors | null;
  expensive_metrics: Metrics | null;
}

export function experimentResultOf(trial: Trial): ExperimentResult {
  const { cheap, expensive } = trial;
  const deciding = expensive ?? cheap;
  return {
    experiment_id: trial.experiment_id,
    score: deciding?.score ?? null,
    cheap_score: cheap?.score ?? null,
    expensive_score: expensive?.score ?? null,
    standard_error: deciding?.standard_error ?? null,
    failure_mode: deciding?.metrics.dominant_failure_mode ?? 'infeasible',
    infeasible_reason: trial.infeasible_reason,
    spec: trial.spec,
    metrics: cheap && { ...cheap.metrics, ...cheap.extra },
    standard_errors: cheap?.standard_errors ?? null,
    expensive_metrics: expensive?.metrics ?? null,
  };
}

/** One entry of a `challengerSet` workflow's result. */
export interface ChallengerResult {
  experiment_id: string;
  mutation: string;
  cheap_score: number;
  spec: Recipe;
}
