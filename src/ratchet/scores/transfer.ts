import { deviation, mean } from '../../common/statistics.js';
import type { RungConfig } from '../../config/rung.js';
import type { MetricsResult } from '../../experiment/metrics.js';
import { BACKEND_FIELDS, type Recipe, fingerprintOf } from '../../experiment/recipe.js';
import type { Scored, Trial } from '../trial.js';
import { scoreMetrics } from './index.js';

/** The recipe compiled for, and run on, each backend. With no backends, the recipe as it is. */
export function transferVariants(recipe: Recipe, backends: readonly string[]): Recipe[] {
  if (backends.length === 0) return [recipe];
  return backends.map((name) => ({ ...recipe, ...Object.fromEntries(BACKEND_FIELDS.map((field) => [field, name])) }));
}

/** Scores a recipe by the worst of its variants' measurements. If one variant cannot run, neither can the recipe. */
export function scoreVariants(
  config: RungConfig,
  backends: readonly string[],
  measurements: readonly MetricsResult[],
): Pick<Trial, 'cheap' | 'infeasible_reason'> {
  const scores: Scored[] = [];
  for (const [index, measurement] of measurements.entries()) {
    if (!measurement.feasible) {
      const unnamed = backends.length > 0 && !measurement.reason.includes(backends[index]);
      return { cheap: null, infeasible_reason: `${unnamed ? `${backends[index]}: ` : ''}${measurement.reason}` };
    }
    scores.push(scoreMetrics(config, 'cheap', measurement));
  }
  const worst = scores.reduce((low, scored) => (scored.score < low.score ? scored : low));
  if (backends.length === 0) return { cheap: worst, infeasible_reason: null };
  const per_backend_scores = Object.fromEntries(backends.map((name, index) => [name, scores[index].score]));
  return { cheap: { ...worst, per_backend_scores }, infeasible_reason: null };
}

export interface TransferSummary {
  spec_fingerprint: string;
  /** The worst score. */
  transfer_score: number;
  mean_score: number;
  min_score: number;
  max_score: number;
  /** The population deviation. */
  std_score: number;
  per_backend_scores: Record<string, number>;
}

/** Needs at least one score. */
export function summariseTransfer(recipe: Recipe, perBackendScores: Record<string, number>): TransferSummary {
  const scores = Object.values(perBackendScores).sort((a, b) => a - b);
  return {
    spec_fingerprint: fingerprintOf(recipe),
    transfer_score: scores[0],
    mean_score: mean(scores),
    min_score: scores[0],
    max_score: scores[scores.length - 1],
    std_score: deviation(scores),
    per_backend_scores: perBackendScores,
  };
}
