// A score is never shown without its name and its unit.
import { formatNumber } from '../../../src/common/format.js';
import { withoutRoundoff } from '../../../src/common/statistics.js';
import type { KnownScore } from '../../../src/dashboard/views.js';
import { SCORE_UNITS, type ScoreName } from '../../../src/ratchet/scores/index.js';

const FORMULAS: Record<ScoreName, string> = {
  weighted_acceptance_cost: 'quality × acceptance ÷ cost',
  factory_throughput: 'acceptance × witness ÷ cost',
  delivered_quality: '−log₁₀ of the logical error, for a recipe that reaches the least yield',
  distilled_throughput:
    'the states a second that distillation brings to the target error, if resets and Cliffords are free',
};

/** A negative score has no unit: it only ranks recipes that miss the score's goal. */
export function scoreUnit(name: KnownScore, score = 0): string {
  if (name === null) return 'as imported, with no unit';
  return score < 0 ? 'short of its goal' : SCORE_UNITS[name];
}

export function scoreAxisLabel(name: KnownScore): string {
  return `Score, ${scoreUnit(name)}`;
}

export function explainScore(name: KnownScore): string {
  return name === null
    ? 'An imported score keeps no record of its formula.'
    : `The score, ${name}, is ${FORMULAS[name]}.`;
}

/** A result, without what floating point has left beside a whole number. */
export function formatResult(value: number | null | undefined): string {
  return formatNumber(value && withoutRoundoff(value));
}
