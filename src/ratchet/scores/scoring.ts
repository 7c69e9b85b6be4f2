// Metrics to a score, with the standard error that their own errors give it.
import { sum } from '../../common/statistics.js';
import type { Metrics, StandardErrors, Tier } from '../../experiment/metrics.js';
import type { Protocol } from '../../experiment/protocol.js';
import { type RungConfig, rungProtocol } from '../rung/config.js';
import type { TierResult } from '../trial.js';
import { SCORES } from './index.js';
import { type ScoreResult, weightedQuality } from './score.js';

export function scoreMetrics(
  config: RungConfig,
  tier: Tier,
  { metrics, standard_errors }: { metrics: Metrics; standard_errors: StandardErrors },
): TierResult {
  const protocol = rungProtocol(config);
  const quality = (of: Metrics): number => weightedQuality(protocol, of, config.score[`${tier}_quality`]);
  const score = (of: Metrics): ScoreResult => SCORES[config.score.name](of, quality(of), config.score, protocol);
  return {
    ...score(metrics),
    standard_error: propagateErrors(protocol, (moved) => score(moved).score, metrics, standard_errors),
    sampled: tier === 'expensive' || config.tier_policy.evaluation === 'sampled',
    quality: quality(metrics),
    metrics,
    standard_errors,
  };
}

/**
 * Adds in quadrature what the score loses when each metric moves one standard error the wrong way. That is the usual
 * first-order rule for a smooth score, and it stays finite where a score has a step, a bound or a logarithm.
 */
function propagateErrors(
  protocol: Protocol,
  scoreOf: (metrics: Metrics) => number,
  metrics: Metrics,
  errors: StandardErrors,
): number {
  const score = scoreOf(metrics);
  const lossFrom = (name: string): number => {
    const value = metrics[name];
    const error = errors[name];
    if (typeof value !== 'number' || !error) return 0;
    return Math.max(0, ...[error, -error].map((move) => score - scoreOf({ ...metrics, [name]: value + move })));
  };
  const covariances = Object.entries(protocol.metrics).map(([name, { witnessCorrelation }]) =>
    witnessCorrelation
      ? 2 * witnessCorrelation(metrics, errors) * lossFrom('logical_magic_witness') * lossFrom(name)
      : 0,
  );
  const names = Object.keys(errors).sort();
  return Math.sqrt(names.reduce((variance, name) => variance + lossFrom(name) ** 2, sum(covariances)));
}
