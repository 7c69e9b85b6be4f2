// Weighted least squares over positive matrices of trace 1, by accelerated projected gradient descent.
import { type PauliVector, overlap } from '../../circuit/pauli.js';
import { sum } from '../../common/statistics.js';
import type { BasisTallies } from './bases.js';
import { type BasisModel, applyEach } from './linear.js';
import type { Square } from './readout.js';
import { computeEigenvalues, nearestState } from './spectrum.js';

/** Each step diagonalises the state, which takes too long beyond this. */
export const MAX_LEAST_SQUARES_QUBITS = 5;

const MAX_STEPS = 5000;
const CHECK_EVERY = 10;
/** How far above its least value chi-squared may stay. Moving by one standard error adds 1. */
const TOLERANCE = 0.01;
/** Added to every count for its weight, so that an outcome that never came up is not taken as certain. */
const HEDGE = 0.5;

interface Misfit {
  chiSquared: number;
  /** The gradient as a matrix: a small change d adds `overlap(gradient, d)`. */
  gradient: PauliVector;
}

function misfitFor(tallies: BasisTallies, models: readonly BasisModel[]): (state: PauliVector) => Misfit {
  const terms = models.map((model, basis) => {
    const tally = tallies[basis];
    const shots = sum(tally);
    const hedged = tally.map((count) => (count + HEDGE) / (shots + HEDGE * tally.length));
    return {
      ...model,
      transposed: model.responses.map(([a, b, c, d]): Square => [a, c, b, d]),
      shares: tally.map((count) => count / shots),
      weights: hedged.map((share) => shots / (share * (1 - share))),
    };
  });
  return (state) => {
    const misfit = { chiSquared: 0, gradient: new Float64Array(state.length) };
    for (const { paulis, responses, transposed, shares, weights } of terms) {
      const means = paulis.map((pauli) => state[pauli]);
      const pulls = applyEach(means, responses).map((chance, i) => {
        misfit.chiSquared += weights[i] * (chance - shares[i]) ** 2;
        return 2 * shares.length * weights[i] * (chance - shares[i]);
      });
      applyEach(pulls, transposed).forEach((pull, mask) => (misfit.gradient[paulis[mask]] += pull));
    }
    return misfit;
  };
}

const minus = (a: PauliVector, b: PauliVector, times = 1): PauliVector => a.map((value, i) => value - times * b[i]);

/** One step down from `from`, of the longest length up to `longest` that the curvature allows. */
function descend(
  misfitOf: (state: PauliVector) => Misfit,
  from: PauliVector,
  longest: number,
): { state: PauliVector; misfit: Misfit; length: number } {
  const { gradient } = misfitOf(from);
  for (let length = longest; ; length /= 2) {
    const state = nearestState(minus(from, gradient, length));
    const misfit = misfitOf(state);
    const move = minus(state, from);
    const bend = overlap(minus(misfit.gradient, gradient), move);
    if (!(bend * length > overlap(move, move))) return { state, misfit, length };
  }
}

/** `start` is a state. `converged` says that chi-squared is proven to be within the tolerance of its least value. */
export function leastSquares(
  tallies: BasisTallies,
  models: readonly BasisModel[],
  start: PauliVector,
): { state: PauliVector; converged: boolean } {
  const misfitOf = misfitFor(tallies, models);
  let state = start;
  let ahead = start;
  let run = 0;
  let length = 1 / sum(tallies[0]);
  for (let step = 1; step <= MAX_STEPS; step++) {
    const next = descend(misfitOf, ahead, 1.05 * length);
    const move = minus(next.state, state);
    // Momentum is dropped whenever it points uphill.
    run = overlap(minus(ahead, next.state), move) > 0 ? 0 : run + 1;
    state = next.state;
    ahead = minus(state, move, -run / (run + 3));
    length = next.length;
    if (step % CHECK_EVERY > 0) continue;
    // Chi-squared is convex, so no state lies lower than its tangent plane does at the best pure state.
    const { gradient, chiSquared } = next.misfit;
    const gap = Math.min(chiSquared, overlap(gradient, state) - computeEigenvalues(gradient).at(-1)!);
    if (gap < TOLERANCE + 1e-9 * chiSquared) return { state, converged: true };
  }
  return { state, converged: false };
}
