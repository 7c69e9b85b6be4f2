import { formatNumber } from '../../common/format.js';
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

/** Such as "248671 states a second". A negative score has no unit: it only ranks recipes that miss the score's goal. */
export function describeScore(name: ScoreName, score: number): string {
  return `${formatNumber(score)} ${score < 0 ? '(short of its goal)' : SCORE_UNITS[name]}`;
}
