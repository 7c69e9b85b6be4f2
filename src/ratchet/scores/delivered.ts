// Scores that pay for the state that is delivered, whatever its circuit costs.
import { InputError } from '../../common/errors.js';
import { clamp } from '../../common/statistics.js';
import { type Metrics, yieldOf } from '../../experiment/metrics.js';
import type { Distillation } from '../../experiment/protocol.js';
import { type Score, weightedCost } from './score.js';

/** Below this, an exact infidelity is rounding. */
const LEAST_ERROR = 1e-12;

/** Far more than any input that lies measurably below the threshold needs. */
const MAX_DISTILLATION_ROUNDS = 60;

export interface Distilled {
  rounds: number;
  error: number;
  /** Output states for each input state. */
  share: number;
}

/** The fewest rounds that reach `target`, which is also the most output. Null at or above the threshold. */
export function distill({ inputs, runRound }: Distillation, inputError: number, target: number): Distilled | null {
  let state: Distilled = { rounds: 0, error: inputError, share: 1 };
  while (state.error > target) {
    const { error, acceptance } = runRound(state.error);
    if (error >= state.error || state.error > 0.5 || state.rounds === MAX_DISTILLATION_ROUNDS) return null;
    state = { rounds: state.rounds + 1, error, share: (state.share * acceptance) / inputs };
  }
  return state;
}

/** Where hardware has not counted wrong states, 1 - the measured fidelity stands in, no finer than one shot resolves. */
function logicalErrorOf(metrics: Metrics): number {
  if (metrics.logical_infidelity !== null) return clamp(metrics.logical_infidelity, LEAST_ERROR, 1);
  return clamp(1 - Number(metrics.corrected_fidelity ?? metrics.logical_magic_witness), 1 / metrics.shot_count, 1);
}

function errorAndYield(metrics: Metrics): { logical_error: number; yield: number } {
  return { logical_error: logicalErrorOf(metrics), yield: yieldOf(metrics) };
}

/** -log10 of the logical error. Short of the least yield it is minus the share that is missing, so it ranks last. */
export const deliveredQuality: Score = (metrics, _quality, settings) => {
  const delivered = errorAndYield(metrics);
  const enough = delivered.yield >= settings.min_yield || settings.min_yield === 0;
  return {
    score: enough ? Math.log10(1 / delivered.logical_error) : delivered.yield / settings.min_yield - 1,
    cost: weightedCost(metrics, settings),
    extra: { ...delivered, meets_min_yield: Number(enough) },
  };
};

/**
 * States a second that reach the target error. A recipe that distillation cannot improve makes none; it scores minus
 * its error in thousandths, so that the search still moves toward the threshold, in steps that a margin can see.
 * A rung file that names it for a protocol with no `distillation` is refused when it is read.
 */
export const distilledThroughput: Score = (metrics, _quality, settings, { distillation }) => {
  if (!(metrics.preparation_seconds > 0)) {
    throw new InputError(
      "score.name: distilled_throughput needs gate lengths, and this device's calibration has none.",
    );
  }
  const cost = weightedCost(metrics, settings);
  const delivered = errorAndYield(metrics);
  const distilled = distill(distillation!, delivered.logical_error, settings.target_error);
  if (distilled === null || delivered.yield <= 0) {
    const score = -1000 * (delivered.yield > 0 ? delivered.logical_error : 1);
    return { score, cost, extra: { ...delivered, reaches_target: 0, states_per_second: 0 } };
  }
  const score = (delivered.yield * distilled.share) / metrics.preparation_seconds;
  const outcome = { distillation_rounds: distilled.rounds, output_error: distilled.error };
  return { score, cost, extra: { ...delivered, reaches_target: 1, states_per_second: score, ...outcome } };
};
