import { formatNumber, formatPercent } from '../../common/format.js';
import { deliveredQuality, distilledThroughput } from './delivered.js';
import { factoryThroughput, weightedAcceptanceCost } from './per-cost.js';
import type { Score } from './score.js';

/** The scores that a rung file may name. */
export const SCORES = {
  weighted_acceptance_cost: weightedAcceptanceCost,
  factory_throughput: factoryThroughput,
  delivered_quality: deliveredQuality,
  distilled_throughput: distilledThroughput,
} satisfies Record<string, Score>;

export type ScoreName = keyof typeof SCORES;

export const SCORE_NAMES = Object.keys(SCORES) as ScoreName[];

/** What one unit of each score is. */
export const SCORE_UNITS: Record<ScoreName, string> = {
  weighted_acceptance_cost: 'quality per unit cost',
  factory_throughput: 'good states per unit cost',
  delivered_quality: 'digits of logical fidelity',
  distilled_throughput: 'states a second',
};

/** Such as "4.7 digits of logical fidelity". A negative score has no unit: it only ranks recipes that miss its goal. */
export function describeScore(name: ScoreName, score: number): string {
  if (score < 0) return `${formatNumber(score)} (short of its goal)`;
  const proviso = name === 'distilled_throughput' ? ' if resets and Cliffords are free' : '';
  return `${formatNumber(score)} ${SCORE_UNITS[name]}${proviso}`;
}

/** What a score gained on the rung's first. `delivered_quality` is a logarithm, so its gain is told as one of error. */
export function describeGainOnStart(name: ScoreName, score: number, start: number): string {
  if (start <= 0 || score <= start) return `against the start's ${formatNumber(start)}`;
  const isLogarithm = name === 'delivered_quality';
  const ratio = isLogarithm ? 10 ** (score - start) : score / start;
  if (isLogarithm) {
    const gain = ratio >= 2 ? `${formatNumber(ratio, 2)} times` : formatPercent(1 - 1 / ratio, 2);
    return `${gain} less error than the start`;
  }
  const gain = ratio >= 2 ? `${formatNumber(ratio, 2)} times` : `${formatPercent(ratio - 1, 2)} over`;
  return `${gain} the start's ${formatNumber(start)}`;
}
