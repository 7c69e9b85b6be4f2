// From counts to a state, and to a fidelity with its interval.
import { type PauliVector, overlap } from '../../circuit/pauli.js';
import { type Interval, intervalWithin } from '../../common/binomial.js';
import { InputError } from '../../common/errors.js';
import { Random } from '../../common/random.js';
import { clamp, sum } from '../../common/statistics.js';
import { multinomial } from '../../sim/sample.js';
import type { StabilizerCode } from '../code/stabilizer-code.js';
import { type BasisCounts, type BasisTallies, MAX_SUBSET, tallyByBasis } from './bases.js';
import { type DensityMatrix, normalised, toDensityMatrix } from './density.js';
import { MAX_LEAST_SQUARES_QUBITS, leastSquares } from './least-squares.js';
import { buildBasisModels, linearInversion } from './linear.js';
import { PERFECT_READOUT, type QubitReadout, resampledReadout } from './readout.js';
import { computeEigenvalues, fidelityTo, nearestState } from './spectrum.js';

export const FITTERS = ['linear', 'lstsq'] as const;
export type Fitter = (typeof FITTERS)[number];

export const CONFIDENCE = 0.95;

/** All null without a target. */
export interface Fidelities {
  /** Of `state`. Making a fit positive biases this when the true state is nearly pure. */
  fidelity: number | null;
  /** `raw_fidelity_interval`, brought inside [0, 1] and stretched to hold `fidelity` too. */
  fidelity_interval: Interval | null;
  /** Of the linear inversion before it is made positive, which has no such bias. It can exceed 1, and so can its error bar. */
  raw_fidelity: number | null;
  raw_fidelity_interval: Interval | null;
  /** Of the true state; null unless it was simulated. */
  exact_fidelity: number | null;
}

export interface Reconstruction extends Fidelities {
  state: DensityMatrix;
  /** Of the linear inversion, the greatest first. */
  eigenvalues_before: number[];
  eigenvalues_after: number[];
  purity: number;
  /** The shots that the fit used, over all bases. */
  shots_used: number;
  converged: boolean;
  /** For a recipe's data qubits in order: the state of the logical qubits, inside the code. */
  logical: ({ state: DensityMatrix; codespace_rate: number; purity: number } & Fidelities) | null;
}

export interface FitRequest {
  counts: BasisCounts;
  /** Places in the bases and bits, counted from the right. */
  subset: readonly number[];
  /** By place; null for no mitigation. */
  readout: readonly QubitReadout[] | null;
  fitter: Fitter;
  seed: number;
  /** Both are states of the subset. */
  target: PauliVector | null;
  exact: PauliVector | null;
  /** The code, if the subset is its data qubits in order. */
  code: StabilizerCode | null;
}

/** The matrices whose fidelities are wanted. */
interface Estimates {
  fitted: PauliVector;
  raw: PauliVector;
  resamples: PauliVector[];
  /** By basis. */
  shots: number[];
  exact: PauliVector | null;
}

export function checkFittable(width: number, fitter: Fitter): void {
  const limit = fitter === 'lstsq' ? MAX_LEAST_SQUARES_QUBITS : MAX_SUBSET;
  if (width <= limit) return;
  throw new InputError(
    `--fitter ${fitter} reconstructs at most ${limit} qubits at once, not ${width}. Choose some with --qubits.`,
  );
}

/** Linear inversions of counts drawn again from their own frequencies. */
function bootstrap(tallies: BasisTallies, readout: readonly QubitReadout[], random: Random): PauliVector[] {
  const fixed = readout.every(({ shots }) => shots === undefined) ? buildBasisModels(readout) : null;
  return Array.from({ length: readout.length <= 4 ? 400 : 200 }, () =>
    linearInversion(
      tallies.map((tally) => multinomial(tally, sum(tally), random)),
      fixed ?? buildBasisModels(readout.map((each) => resampledReadout(each, random))),
    ),
  );
}

/**
 * Half an interval, from the bootstrap's. That sees only outcomes that came up: it shrinks a variance by (N - 1)/N, and
 * finds none where all shots agree, though an outcome with a chance of 3/N may then have been missed in each of X, Y and Z.
 */
function reachOf(bootstrapped: number, shots: readonly number[]): number {
  const fewest = Math.min(...shots);
  if (fewest <= 1) return 1;
  return Math.max(bootstrapped * Math.sqrt(fewest / (fewest - 1)), 9 / sum(shots));
}

function estimateFidelities(
  estimates: Estimates,
  target: PauliVector | null,
  view = (state: PauliVector) => state,
): Fidelities {
  if (!target) {
    const raw = { raw_fidelity: null, raw_fidelity_interval: null };
    return { fidelity: null, fidelity_interval: null, ...raw, exact_fidelity: null };
  }
  const toTarget = fidelityTo(view(target));
  const fidelityOf = (state: PauliVector): number => toTarget(view(state));
  const held = (value: number): number => clamp(value, 0, 1);
  const fidelity = held(fidelityOf(estimates.fitted));
  const raw = fidelityOf(estimates.raw);
  const strays = estimates.resamples.map((state) => Math.abs(fidelityOf(state) - raw)).sort((a, b) => a - b);
  const reach = reachOf(strays[Math.floor(CONFIDENCE * strays.length)], estimates.shots);
  const [low, high] = intervalWithin(raw, reach);
  return {
    fidelity,
    fidelity_interval: [Math.min(low, fidelity), Math.max(high, fidelity)],
    raw_fidelity: raw,
    raw_fidelity_interval: [raw - reach, raw + reach],
    exact_fidelity: estimates.exact && held(fidelityOf(estimates.exact)),
  };
}

/** A matrix with no weight in the code says nothing of the logical qubits, so it leaves them fully mixed. */
function logicalStateOf(code: StabilizerCode, state: PauliVector): PauliVector {
  const projected = code.decode(state);
  return projected[0] > 1e-12 ? normalised(projected) : projected.map((_, pauli) => Number(pauli === 0));
}

function logicalOf(code: StabilizerCode, estimates: Estimates, target: PauliVector | null): Reconstruction['logical'] {
  const state = logicalStateOf(code, estimates.fitted);
  return {
    state: toDensityMatrix(state),
    codespace_rate: code.weightInCode(estimates.fitted),
    purity: overlap(state, state),
    ...estimateFidelities(estimates, target, (each) => logicalStateOf(code, each)),
  };
}

export function reconstruct(request: FitRequest): Reconstruction {
  const { subset, fitter, target, exact } = request;
  checkFittable(subset.length, fitter);
  const tallies = tallyByBasis(request.counts, subset);
  const readout = subset.map((place) => request.readout?.[place] ?? PERFECT_READOUT);
  const models = buildBasisModels(readout);
  const raw = linearInversion(tallies, models);
  const positive = nearestState(raw);
  const { state, converged } =
    fitter === 'lstsq' ? leastSquares(tallies, models, positive) : { state: positive, converged: true };
  const resamples = target ? bootstrap(tallies, readout, new Random(request.seed, 'bootstrap', ...subset)) : [];
  const estimates = { fitted: state, raw, resamples, shots: tallies.map(sum), exact };
  return {
    state: toDensityMatrix(state),
    eigenvalues_before: computeEigenvalues(raw),
    eigenvalues_after: computeEigenvalues(state).map((value) => (value < 1e-13 ? 0 : value)),
    purity: overlap(state, state),
    ...estimateFidelities(estimates, target),
    shots_used: sum(tallies.flat()),
    converged,
    logical: request.code && logicalOf(request.code, estimates, target),
  };
}
