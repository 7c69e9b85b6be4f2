// Whether counts show magic: a test of the claim that they came from a stabilizer state, or a mixture of them.
//
// The witness alone will not do. Chance lifts a state on the bound above it in half of all runs. Each setting discards
// other shots, so a mixture of |0000> and |++++> can pass for magic. And a readout that favours 0 adds to X and Z at once.
import { memoised } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import type { EncodedState } from '../code/encoded-state.js';
import { computeUnsignedBound } from '../code/magic-bound.js';
import type { FrameUpdate } from '../preparation/tracking.js';
import type { Protocol } from '../protocol.js';
import { type ReadoutModel, adjustedFor, readoutModelOf, settingTables } from './fidelity.js';
import type { SettingTable } from './settings.js';

/** The most often that a state with no magic is said to have some. */
export const MAGIC_ERROR_RATE = 0.05;

const boundOf = memoised((state: EncodedState) => computeUnsignedBound(state.logical));

/** What a shot adds to the fidelity, less the readout's bias toward 0 or 1. What is left of its error only hides magic. */
function withoutBias({ values, bases }: SettingTable, readout: ReadoutModel): Float64Array {
  return adjustedFor(readout, values, bases, ({ flip0, flip1 }) => {
    const bias = (flip1 - flip0) / 2;
    return [1 - bias, bias, -bias, 1 + bias];
  });
}

/** By Hoeffding's inequality, the greatest chance that these means sum so high if their true sum is at most `bound`. */
function chanceOfExcess(settings: { counts: readonly number[]; values: Float64Array }[], bound: number): number {
  let excess = -bound;
  let spread = 0;
  for (const { counts, values } of settings) {
    const shots = sum(counts);
    if (shots === 0) return 1;
    excess += sum(counts.map((count, readout) => count * values[readout])) / shots;
    spread += (Math.max(...values) - Math.min(...values)) ** 2 / shots;
  }
  return excess > 0 ? Math.exp((-2 * excess ** 2) / spread) : 1;
}

/** Whatever model a recipe names, its counts may be a device's. These two read the calibration's bias differently. */
export function possibleReadouts(
  dataQubits: readonly number[],
  device: Device,
  frame?: readonly FrameUpdate[],
): ReadoutModel[] {
  return (['scheduled', 'realistic'] as const).map((model) => readoutModelOf(dataQubits, device, model, frame));
}

/**
 * A p-value that holds at any number of shots. `accepted` gives each circuit's accepted counts by their readout. A shot
 * that fails a stabilizer is kept, and adds nothing. The counts must pass both as they are and with each readout's
 * bias taken off, so a readout that is better than its calibration does no harm. Null if the settings hide the fidelity.
 */
export function magicPValue(
  protocol: Protocol,
  accepted: (circuit: string) => readonly number[],
  readouts: readonly ReadoutModel[],
): number | null {
  const tables = settingTables(protocol);
  if (!tables) return null;
  const bound = boundOf(protocol.state) - 2 ** -protocol.state.code.logicalQubitCount;
  const chanceWith = (valuesOf: (table: SettingTable) => Float64Array): number =>
    chanceOfExcess(
      Object.entries(tables).map(([name, table]) => ({ counts: accepted(name), values: valuesOf(table) })),
      bound,
    );
  return Math.max(
    chanceWith(({ values }) => values),
    ...readouts.map((readout) => chanceWith((table) => withoutBias(table, readout))),
  );
}

/** A witness against the magic bound, which is its `threshold`. */
export interface WitnessVerdict {
  value: number;
  /** What the recipe's shots give it. */
  standard_error: number;
  threshold: number;
  /** An exact witness clears the bound by being above it. One from counts must also have `p_value` <= `error_rate`. */
  clears: boolean;
  /** Negative below the threshold; null where no error is known. */
  standard_errors_above: number | null;
  /** Both only for a witness from counts, and not in results of 0.2.0. */
  p_value?: number;
  error_rate?: number;
}

export interface WitnessFigures {
  metrics: { logical_magic_witness: number; magic_p_value?: number | null };
  standard_errors: { logical_magic_witness?: number };
  /** Whether the metrics are from counts. Those with a `magic_p_value` are. */
  sampled?: boolean;
}

export function witnessVerdict(
  { state: { magicBound } }: Protocol,
  { metrics, standard_errors, sampled }: WitnessFigures,
): WitnessVerdict {
  const value = metrics.logical_magic_witness;
  const standard_error = standard_errors.logical_magic_witness ?? 0;
  const above = standard_error > 0 ? (value - magicBound) / standard_error : null;
  const verdict = {
    value,
    standard_error,
    threshold: magicBound,
    clears: value > magicBound + 1e-12,
    standard_errors_above: above,
  };
  if (!sampled && metrics.magic_p_value === undefined) return verdict;
  // Results of 0.2.0, and settings that hide the fidelity, have only a standard error. It gets the same form of bound.
  const p_value = metrics.magic_p_value ?? Math.exp(-(Math.max(0, above ?? 0) ** 2) / 2);
  return { ...verdict, clears: verdict.clears && p_value <= MAGIC_ERROR_RATE, p_value, error_rate: MAGIC_ERROR_RATE };
}
