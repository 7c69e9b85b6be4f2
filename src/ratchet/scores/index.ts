import type { RungConfig } from '../../config/rung.js';
import type { Metrics, NumericMetric, StandardErrors } from '../../experiment/metrics.js';
import type { Scored } from '../trial.js';
import { deliveredQuality, distilledThroughput } from './delivered.js';
import { factoryThroughput, weightedAcceptanceCost } from './per-cost.js';
import { type Score, weightedQuality } from './score.js';

/** The scores that a rung file may name. */
const SCORES = {
  weighted_acceptance_cost: weightedAcceptanceCost,
  factory_throughput: factoryThroughput,
  delivered_quality: deliveredQuality,
  distilled_throughput: distilledThroughput,
} satisfies Record<string, Score>;

export const SCORE_NAMES = Object.keys(SCORES) as (keyof typeof SCORES)[];

export function scoreMetrics(
  config: RungConfig,
  tier: 'cheap' | 'expensive',
  { metrics, standard_errors }: { metrics: Metrics; standard_errors: StandardErrors },
): Scored {
  const weights = config.score[`${tier}_quality`];
  const scoreOf = (of: Metrics): ReturnType<Score> =>
    SCORES[config.score.name](of, weightedQuality(of, weights), config.score);
  return {
    ...scoreOf(metrics),
    standard_error: propagateErrors((moved) => scoreOf(moved).score, metrics, standard_errors),
    sampled: tier === 'expensive' || config.tier_policy.evaluation === 'sampled',
    quality: weightedQuality(metrics, weights),
    metrics,
    standard_errors,
  };
}

/**
 * Adds in quadrature what the score loses when each metric moves one standard error the wrong way. That is the usual
 * first-order rule for a smooth score, and it stays finite where a score has a step, a bound or a logarithm.
 */
function propagateErrors(scoreOf: (metrics: Metrics) => number, metrics: Metrics, errors: StandardErrors): number {
  const score = scoreOf(metrics);
  const lossFrom = (name: NumericMetric): number => {
    const [value, error] = [metrics[name], errors[name]];
    if (value === null || !error) return 0;
    return Math.max(0, ...[error, -error].map((move) => score - scoreOf({ ...metrics, [name]: value + move })));
  };
  const names = (Object.keys(errors) as NumericMetric[]).sort();
  const shared =
    2 * spectatorCorrelation(metrics, errors) * lossFrom('logical_magic_witness') * lossFrom('spectator_logical_z');
  return Math.sqrt(names.reduce((variance, name) => variance + lossFrom(name) ** 2, shared));
}

/** The witness has (1 + Z)/2 as a factor, so its error and the spectator's are not independent. */
function spectatorCorrelation(metrics: Metrics, errors: StandardErrors): number {
  const whole = (1 + metrics.spectator_logical_z) * (errors.logical_magic_witness ?? 0);
  const part = Math.abs(metrics.logical_magic_witness) * (errors.spectator_logical_z ?? 0);
  return whole > 0 ? Math.min(1, part / whole) : 0;
}
