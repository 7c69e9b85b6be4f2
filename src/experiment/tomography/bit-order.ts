// Whether counts by basis fit their target far better with qubit 0 leftmost.
import type { Outcomes } from '../../circuit/circuit.js';
import { InputError } from '../../common/errors.js';
import { type PredictedCounts, describeBetterOrder, findBetterOrder } from '../../sim/bit-order.js';
import { type BasisCounts, tallyByBasis } from './bases.js';
import { applyEach, buildBasisModels } from './linear.js';
import { PERFECT_READOUT } from './readout.js';
import type { FitRequest } from './reconstruct.js';

const same = (text: string): string => text;
const reversed = (text: string): string => [...text].reverse().join('');

const ORDERS = [
  { description: 'with qubit 0 leftmost in bases and in bits', basis: reversed, bits: reversed },
  { description: 'with qubit 0 leftmost in the bits alone', basis: same, bits: reversed },
  { description: 'with qubit 0 leftmost in the bases alone', basis: reversed, bits: same },
];

function withKeys<T>(record: Record<string, T>, change: (key: string) => string): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [change(key), value]));
}

const byPlace = (values: number[]): Outcomes => Object.fromEntries(values.entries());

/** A warning, or null if there is no target or the order is in no doubt. */
export function doubtOfQubitOrder({ counts, subset, readout, target }: FitRequest): string | null {
  if (!target) return null;
  const predictions = buildBasisModels(subset.map((place) => readout?.[place] ?? PERFECT_READOUT)).map(
    ({ paulis, responses }) => {
      const means = paulis.map((pauli) => target[pauli]);
      return byPlace(applyEach(means, responses));
    },
  );
  const runsOf = (read: BasisCounts): PredictedCounts[] =>
    tallyByBasis(read, subset).map((tally, basis) => ({ counts: byPlace(tally), predicted: predictions[basis] }));
  const better = findBetterOrder(runsOf(counts), ORDERS, ({ basis, bits }) => {
    const entries = Object.entries(counts).map(([name, outcomes]) => [basis(name), withKeys(outcomes, bits)]);
    try {
      return runsOf(Object.fromEntries(entries));
    } catch (error) {
      // Reversed, the bases may not cover the subset.
      if (error instanceof InputError) return null;
      throw error;
    }
  });
  return (
    better &&
    `${describeBetterOrder(better)} They were read as written. Put qubit 0 rightmost in bases and bits, and in the target.`
  );
}
