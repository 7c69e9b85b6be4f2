import { clamp, sum } from '../../common/statistics.js';
import type { Metrics } from '../../experiment/metrics.js';

type QualityPart =
  | 'ideal_fidelity'
  | 'noisy_fidelity'
  | 'logical_witness'
  | 'codespace_rate'
  | 'stability_score'
  | 'spectator_alignment';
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
export type Score = (metrics: Metrics, quality: number, settings: ScoreSettings) => ScoreResult;

/** The weighted mean of the parts that have a value, each held to [0, 1]. */
export function weightedQuality(metrics: Metrics, weights: Record<QualityPart, number>): number {
  const parts: [number, number | null][] = [
    [weights.ideal_fidelity, metrics.ideal_encoded_fidelity],
    [weights.noisy_fidelity, metrics.noisy_encoded_fidelity],
    [weights.logical_witness, metrics.logical_magic_witness],
    [weights.codespace_rate, metrics.codespace_rate],
    [weights.stability_score, metrics.stability_score],
    [weights.spectator_alignment, (1 + metrics.spectator_logical_z) / 2],
  ];
  const total = sum(parts.map(([weight, value]) => (value === null ? 0 : weight)));
  return total > 0 ? sum(parts.map(([weight, value]) => weight * clamp(value ?? 0, 0, 1))) / total : 0;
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
