// From the outcomes of a recipe's four circuits to acceptance, logical means and the witness, with their errors.
import { type Check, DATA_QUBITS, OPERATORS } from '../../protocols/t-422/code.js';
import { checksOf } from '../../protocols/t-422/preparation.js';
import { type CircuitName, forEachCircuit } from '../metrics.js';
import type { Recipe } from '../recipe.js';

/** The fields that say how a shot is read. */
export type Selection = Pick<Recipe, 'verification' | 'postselection'>;

/** Probabilities or counts for each circuit, indexed by the bits read as a number: the syndrome lowest, then the readout. */
export type Tallies = Record<CircuitName, ArrayLike<number>>;

export interface Estimate {
  value: number;
  error: number;
}

export interface ShotStatistics {
  acceptance: Estimate;
  x: Estimate;
  y: Estimate;
  z: Estimate;
  witness: Estimate;
  /** The share of accepted shots in which nothing that was measured shows an error. */
  codespace: Estimate;
  /** Acceptance x witness. */
  merit: Estimate;
}

const maskOf = (qubits: readonly number[]): number => qubits.reduce((mask, qubit) => mask | (1 << qubit), 0);

/** The data qubits whose parity each circuit gives. That of `acceptance` is the stabilizer ZZZZ. */
const READOUT_MASKS = forEachCircuit((name) =>
  maskOf(name === 'acceptance' ? DATA_QUBITS : Object.keys(OPERATORS[name]).map(Number)),
);

const REQUIRED_CHECKS: Record<Recipe['postselection'], readonly Check[]> = {
  all_measured: ['Z', 'X'],
  z_only: ['Z'],
  x_only: ['X'],
  none: [],
};

/** The syndrome bits that must be 0 for a shot to be accepted. */
export function rejectionMask(selection: Selection): number {
  const required = REQUIRED_CHECKS[selection.postselection];
  return maskOf(checksOf(selection).flatMap((check, bit) => (required.includes(check) ? [bit] : [])));
}

function isEven(nibble: number): boolean {
  return ((0x6996 >> nibble) & 1) === 0;
}

/** The weight of all outcomes, of the accepted, and of the accepted in which the circuit's operator reads +1. */
function weigh(tallies: Tallies, name: CircuitName, rejected: number): { all: number; accepted: number; even: number } {
  const tally = tallies[name];
  const syndromeBits = Math.log2(tally.length) - DATA_QUBITS.length;
  const weights = { all: 0, accepted: 0, even: 0 };
  for (let outcome = 0; outcome < tally.length; outcome++) {
    weights.all += tally[outcome];
    if (outcome & rejected) continue;
    weights.accepted += tally[outcome];
    if (isEven((outcome >> syndromeBits) & READOUT_MASKS[name])) weights.even += tally[outcome];
  }
  return weights;
}

/** A share of `shots` exact trials, or, with `shots` null, of counted ones. With no trials it is `fallback`. */
function share(part: number, whole: number, shots: number | null, fallback: number): Estimate {
  if (whole <= 0) return { value: fallback, error: 0.5 };
  const value = Math.min(1, part / whole);
  // A few counts that all agree do not show that the spread is 0, so one of each kind is added (Laplace's rule).
  const likely = shots === null ? (part + 1) / (whole + 2) : value;
  return { value, error: Math.min(0.5, Math.sqrt((likely * (1 - likely)) / (whole * (shots ?? 1)))) };
}

/** The product of two independent estimates, to first order. */
function product(a: Estimate, b: Estimate): Estimate {
  return { value: a.value * b.value, error: Math.hypot(a.error * b.value, b.error * a.value) };
}

/** `tallies` are probabilities, of circuits run `shots` times each, or with `shots` null they are counts. */
export function shotStatistics(tallies: Tallies, selection: Selection, shots: number | null): ShotStatistics {
  const rejected = rejectionMask(selection);
  const meanOf = (name: CircuitName): Estimate => {
    const { accepted, even } = weigh(tallies, name, rejected);
    const { value, error } = share(even, accepted, shots, 0.5);
    return { value: 2 * value - 1, error: 2 * error };
  };
  const [x, y, z] = [meanOf('logical_x'), meanOf('logical_y'), meanOf('spectator_z')];
  const magic = {
    value: (1 + (x.value + y.value) / Math.SQRT2) / 2,
    error: Math.hypot(x.error, y.error) / Math.sqrt(8),
  };
  const witness = product(magic, { value: (1 + z.value) / 2, error: z.error / 2 });
  const { all, accepted } = weigh(tallies, 'acceptance', rejected);
  const clean = weigh(tallies, 'acceptance', rejectionMask({ ...selection, postselection: 'all_measured' })).even;
  const acceptance = share(accepted, all, shots, 0);
  const codespace = share(clean, accepted, shots, 0);
  return { acceptance, x, y, z, witness, codespace, merit: product(acceptance, witness) };
}

/** The entry-by-entry sum of equally long lists, times `scale`. */
export function summed(lists: readonly ArrayLike<number>[], scale = 1): Float64Array {
  const total = new Float64Array(lists[0].length);
  for (const list of lists) for (let i = 0; i < total.length; i++) total[i] += scale * list[i];
  return total;
}
