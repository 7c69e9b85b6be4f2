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

export const SCORE_NAMES = Object.keys(SCORES) as (keyof typeof SCORES)[];
