import { mapValues, memoised } from '../../common/collections.js';
import { clamp, sum } from '../../common/statistics.js';
import type { Metrics } from '../../experiment/metrics.js';
import type { Protocol } from '../../experiment/protocol.js';

type CostPart = 'two_qubit_count' | 'depth' | 'shot_count' | 'runtime_estimate' | 'queue_cost_proxy';

/** What scores read of a rung file's `score` section. */
export interface ScoreSettings {
  base_cost: number;
  cost_weights: Record<CostPart, number>;
  min_yield: number;
  target_error: number;
}

export interface ScoreResult {
  /** Higher is better. Always finite. */
  score: number;
  cost: number;
  extra: Record<string, number>;
}

/** A score. Its standard error is found for it, by moving each metric by that metric's error. */
export type Score = (metrics: Metrics, quality: number, settings: ScoreSettings, protocol: Protocol) => ScoreResult;

/** The terms of quality that every protocol has, each with its metric. */
const COMMON_QUALITY_TERMS = {
  ideal_fidelity: 'ideal_encoded_fidelity',
  noisy_fidelity: 'noisy_encoded_fidelity',
  logical_witness: 'logical_magic_witness',
  codespace_rate: 'codespace_rate',
  stability_score: 'stability_score',
} as const;

export type CommonQualityTerm = keyof typeof COMMON_QUALITY_TERMS;

/** How to read each term of quality, by its key in a rung file. A term is null where the tier cannot know it. */
export const qualityTerms = memoised((protocol: Protocol): Record<string, (metrics: Metrics) => number | null> => {
  const terms = mapValues(COMMON_QUALITY_TERMS, (name) => (metrics: Metrics) => metrics[name]);
  for (const [name, { quality }] of Object.entries(protocol.metrics)) {
    if (quality) terms[quality.key] = (metrics) => quality.fromValue(metrics[name] as number);
  }
  return terms;
});

/** The weighted mean of the terms that have a value, each held to [0, 1]. */
export function weightedQuality(protocol: Protocol, metrics: Metrics, weights: Record<string, number>): number {
  const terms = Object.entries(qualityTerms(protocol)).map(([key, read]) => [weights[key], read(metrics)] as const);
  const total = sum(terms.map(([weight, value]) => (value === null ? 0 : weight)));
  return total > 0 ? sum(terms.map(([weight, value]) => weight * clamp(value ?? 0, 0, 1))) / total : 0;
}

/** `circuitFactor` makes the two-qubit and depth terms heavier. */
export function weightedCost(metrics: Metrics, settings: ScoreSettings, circuitFactor = 1): number {
  const weights = settings.cost_weights;
  const cost =
    settings.base_cost +
    circuitFactor * (weights.two_qubit_count * metrics.two_qubit_count + weights.depth * metrics.depth) +
    weights.shot_count * metrics.shot_count +
    weights.runtime_estimate * metrics.runtime_estimate +
    weights.queue_cost_proxy * metrics.queue_cost_proxy;
  return Math.max(cost, 1e-12);
}
