import { InfeasibleError } from '../common/errors.js';
import { hashOf } from '../common/hash.js';
import { deviation, mean } from '../common/statistics.js';
import type { DeviceLookup } from '../devices/device.js';
import type { MetricsResult } from '../experiment/metrics.js';
import { whyInfeasible, whyNothingRuns } from '../experiment/preparation/feasibility.js';
import type { Protocol } from '../experiment/protocol.js';
import { BACKEND_FIELDS, type Recipe } from '../experiment/recipe.js';
import { fingerprintOf, protocolOf } from '../protocols/index.js';
import type { RungConfig } from './rung/config.js';
import { scoreMetrics } from './scores/scoring.js';
import type { SimulatedScore, TierResult } from './trial.js';

/** The recipe compiled for, and run on, each backend. With no backends, the recipe as it is. */
export function transferVariants(recipe: Recipe, backends: readonly string[]): Recipe[] {
  if (backends.length === 0) return [recipe];
  return backends.map((name) => ({ ...recipe, ...Object.fromEntries(BACKEND_FIELDS.map((field) => [field, name])) }));
}

/** The quick test of a recipe on every backend that it is scored on: why it cannot run there, or null. */
export function whyAnyVariantInfeasible(
  recipe: Recipe,
  backends: readonly string[],
  devices: DeviceLookup,
): string | null {
  const reasons = transferVariants(recipe, backends).map((variant) =>
    whyInfeasible(protocolOf(recipe), variant, devices),
  );
  return reasons.find((reason) => reason !== null) ?? null;
}

/** The transfer backends on which something can run, and a warning for each of the others. */
export function usableBackends(
  protocol: Protocol,
  names: string[],
  devices: DeviceLookup,
): { backends: string[]; warnings: string[] } {
  const backends = names.filter((name) => whyNothingRuns(protocol, devices(name)) === null);
  const warnings = names
    .filter((name) => !backends.includes(name))
    .map((name) => `${name} is left out of the transfer: ${whyNothingRuns(protocol, devices(name))}`);
  if (names.length > 0 && backends.length === 0)
    throw new InfeasibleError(`No backend is left. ${warnings.join('; ')}`);
  return { backends, warnings };
}

/** Scores a recipe by the worst of its variants' results. If one variant cannot run, neither can the recipe. */
export function scoreOnWorstDevice(
  config: RungConfig,
  backends: readonly string[],
  results: readonly MetricsResult[],
): SimulatedScore {
  const scores: TierResult[] = [];
  const hashes: (string | undefined)[] = [];
  for (const [index, result] of results.entries()) {
    if (!result.feasible) {
      const unnamed = backends.length > 0 && !result.reason.includes(backends[index]);
      return { cheap: null, infeasible_reason: `${unnamed ? `${backends[index]}: ` : ''}${result.reason}` };
    }
    scores.push(scoreMetrics(config, 'cheap', result));
    hashes.push(result.circuit_hash);
  }
  const worst = scores.reduce((low, scored) => (scored.score < low.score ? scored : low));
  const circuits = hashes.includes(undefined) ? {} : { circuit_hash: hashOf(hashes).slice(0, 16) };
  if (backends.length === 0) return { cheap: worst, infeasible_reason: null, ...circuits };
  const per_backend_scores = Object.fromEntries(backends.map((name, index) => [name, scores[index].score]));
  return { cheap: { ...worst, per_backend_scores }, infeasible_reason: null, ...circuits };
}

/** Which of a recipe's variants its score and metrics are of. */
export function worstBackendIndex(backends: readonly string[], { per_backend_scores }: TierResult): number {
  const scores = backends.map((name) => per_backend_scores![name]);
  return scores.length > 0 ? scores.indexOf(Math.min(...scores)) : 0;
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
