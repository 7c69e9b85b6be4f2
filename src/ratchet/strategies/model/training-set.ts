import { deviation, mean } from '../../../common/statistics.js';
import type { Trial } from '../../trial.js';
import { type TrialIndex, roundedScore } from '../trial-index.js';
import type { Sample } from './gaussian-process.js';
import type { Grid } from './grid.js';

/** Exact scores are trusted this far, as a share of the variance. */
const LEAST_NOISE = 3e-4;

/**
 * At most `size` results, which bounds the cost of a step however long the rung: the leaders, then the latest. Up to an
 * eighth are recipes that could not run.
 */
export function selectTrainingSet({ leaders, scored, infeasible }: TrialIndex, grid: Grid, size: number): Sample {
  const latest = scored.slice(-size).reverse();
  const trials = [...new Set([...leaders, ...infeasible.slice(-size / 8), ...latest])].slice(0, size);
  return {
    points: trials.map(({ spec }) => grid.pointOf(spec)),
    targets: rankTransform(trials),
    noise: noiseOf(trials),
  };
}

/** Ranks, laid out as a bell curve, so that neither a score's scale nor its outliers matter. Ties stay ties. */
function rankTransform(trials: readonly Trial[]): number[] {
  const levels = trials.map(roundedScore);
  const distinct = [...new Set(levels)].sort((a, b) => a - b);
  const heights = levels.map((level) => {
    const share = (distinct.indexOf(level) + 0.5) / distinct.length;
    // Tukey's approximation to the normal quantile, up to a factor.
    return share ** 0.14 - (1 - share) ** 0.14;
  });
  const centre = mean(heights);
  return heights.map((height) => height - centre);
}

function noiseOf(trials: readonly Trial[]): number {
  const results = trials.flatMap(({ cheap }) => cheap ?? []);
  const error = mean(results.map(({ sampled, standard_error }) => (sampled ? standard_error ** 2 : 0)));
  const variance = deviation(results.map(({ score }) => score)) ** 2;
  return LEAST_NOISE + (error > 0 ? Math.min(1, error / variance) : 0);
}
