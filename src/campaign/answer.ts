// What a campaign found, in the sentences that the terminal, the dashboard and a report share.
import { formatFixed, formatNumber, formatPercent } from '../common/format.js';
import type { WitnessVerdict } from '../experiment/measurement/magic-test.js';
import { yieldOf } from '../experiment/metrics.js';
import type { ScoreName } from '../ratchet/scores/index.js';
import type { Winner } from './rung.js';

export interface StateFigures {
  noiseless: boolean;
  caveats: readonly string[];
  /** Heralded, where that is known. */
  logical_infidelity: number | null;
}

/** The winner with the least logical error, of those that have no caveat if there are any. The later of equals. */
export function bestState<T>(winners: readonly T[], figuresOf: (winner: T) => StateFigures): T {
  const rank = (winner: T): number => {
    const { noiseless, caveats, logical_infidelity } = figuresOf(winner);
    return 2 * Number(noiseless) + Number(caveats.length > 0) + (logical_infidelity ?? 1);
  };
  return winners.reduce((best, next) => (rank(next) <= rank(best) ? next : best));
}

export function describeWitness(title: string, witness: WitnessVerdict): string {
  const { value, threshold, clears, standard_errors_above, p_value, error_rate } = witness;
  if (threshold > 1 - 1e-9) return `${title} ${formatNumber(value)}. The state has no magic to show.`;
  if (p_value !== undefined && value > threshold) {
    const chance = p_value < 1e-9 ? 'p < 1e-9' : `p = ${formatNumber(p_value, 2)}`;
    const test = `${chance}, in a test that errs in at most ${formatPercent(error_rate!)} of runs`;
    const bound = `the magic bound of ${formatNumber(threshold)}`;
    return clears
      ? `${title} ${formatNumber(value)}, which clears ${bound}: ${test}.`
      : `${title} ${formatNumber(value)}, above ${bound}, but these shots do not show magic: ${test}.`;
  }
  const margin =
    standard_errors_above === null ? '' : ` by ${formatFixed(Math.abs(standard_errors_above), 1)} standard errors`;
  return `${title} ${formatNumber(value)}, which ${clears ? 'clears' : 'misses'} the magic bound of ${formatNumber(threshold)}${margin}.`;
}

export function describeHardwareWitness(witness: WitnessVerdict & { simulated: boolean }): string {
  return describeWitness(`On ${witness.simulated ? 'simulated hardware' : 'hardware'}: witness`, witness);
}

const WHY_LESS_ERROR_LOSES: Record<ScoreName, string> = {
  weighted_acceptance_cost: 'this score counts cost, not logical error',
  factory_throughput: 'this score counts cost, not logical error',
  delivered_quality: 'it did not beat the incumbent by the margin',
  distilled_throughput: 'this score counts time too, and a win needs a margin',
};

/** Nothing unless the rung tried a recipe with less error than its winner, and no less yield. */
export function describeBetterLoser({ analysis, metrics }: Winner, score: ScoreName): string[] {
  const better = analysis?.front.recipes.find(
    (point) => point.logical_infidelity < (metrics.logical_infidelity ?? 0) - 1e-12 && point.yield >= yieldOf(metrics),
  );
  if (!better) return [];
  const figures = `error ${formatNumber(better.logical_infidelity)} at a yield of ${formatPercent(better.yield)}`;
  return [`A recipe with ${figures} lost: ${WHY_LESS_ERROR_LOSES[score]}.`];
}
