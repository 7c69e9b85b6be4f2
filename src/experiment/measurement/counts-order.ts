// A preparation's counts, from the bit order of a user's file to that of its compiled circuits.
import { type Outcomes, type Register, placesOfBits } from '../../circuit/circuit.js';
import { mapValues } from '../../common/collections.js';
import { InputError, suggest } from '../../common/errors.js';
import {
  AS_WRITTEN,
  type BitOrder,
  type PredictedCounts,
  bitOrdersOf,
  describeBetterOrder,
  findBetterOrder,
  reordered,
} from '../../sim/bit-order.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import { tallyOf } from './shot-metrics.js';
import type { Tallies } from './shot-statistics.js';

export interface WrittenCounts {
  /** By the circuit's name. */
  counts: Record<string, Outcomes>;
  /** Names them in messages. */
  source: string;
  /** Those of the compiled circuits, in the order that the user's circuits declare them. */
  registers: readonly Register[];
  /** The name of a `BitOrder`, if the user gave one. */
  bitOrder?: string;
}

const byPlace = (tally: ArrayLike<number>): Outcomes => Object.fromEntries(Array.from(tally).entries());

/** Throws InputError if no order is given, and the counts fit `predicted` far better in another than their circuits'. */
export function talliesInOrder(
  { counts, source, registers, bitOrder }: WrittenCounts,
  compiled: CompiledPreparation,
  predicted: Tallies,
): Tallies {
  const declaredPlaces = placesOfBits(compiled.registers, registers);
  const talliesIn = (order: BitOrder): Tallies => {
    const places = declaredPlaces.map((bit) => order.places[bit]);
    return mapValues(predicted, (_, name) => tallyOf(reordered(counts[name], places), compiled, name));
  };
  const orders = bitOrdersOf(registers);
  const chosen = orders.find(({ name }) => name === (bitOrder ?? AS_WRITTEN));
  if (!chosen) {
    const names = orders.map(({ name }) => name);
    throw new InputError(
      `--bit-order: these circuits have no order "${bitOrder}". ${suggest(String(bitOrder), names)}`,
    );
  }
  const tallies = talliesIn(chosen);
  if (bitOrder !== undefined) return tallies;
  const runsOf = (read: Tallies): PredictedCounts[] =>
    Object.entries(read).map(([name, tally]) => ({ counts: byPlace(tally), predicted: byPlace(predicted[name]) }));
  const better = findBetterOrder(runsOf(tallies), orders.slice(1), (order) => runsOf(talliesIn(order)));
  if (!better) return tallies;
  throw new InputError(
    `${source}: ${describeBetterOrder(better)} If they were saved so, add --bit-order ${better.order.name}. If bit 0 of ${registers[0].name} is rightmost, as in the circuits, add --bit-order ${AS_WRITTEN}.`,
  );
}
