// Whether counts fit their prediction far better with their bits in another order.
import { type Outcomes, type Register, bitCountOf, placesOfBits } from '../circuit/circuit.js';
import { formatFixed, listedWithAnd } from '../common/format.js';
import { sum } from '../common/statistics.js';
import { fitOf } from './compare.js';

/** A way in which counts may have been written. */
export interface BitOrder {
  name: string;
  /** Completes "they fit...". */
  description: string;
  /** For each bit of the circuit, its place in an outcome as written. Both count from the right. */
  places: readonly number[];
}

export interface PredictedCounts {
  counts: Outcomes;
  predicted: Outcomes;
}

export interface BetterOrder<Order> {
  order: Order;
  /** Total variation distances from the prediction, as the counts are written and in that order. */
  before: number;
  after: number;
}

export const AS_WRITTEN = 'as-written';

/** Every order of up to this many registers is tried. Of more, one register is moved, or all are reversed. */
const MOST_PERMUTED = 5;
const MOST_MOVED = 12;

/** A smaller gain in every circuit could come from a good qubit and a bad one having changed places since the calibration. */
const LEAST_GAIN = 0.1;
/** Over the root of the shots. Chance gives the gain a spread of at most 1 in these units. */
const CHANCE_GAIN = 3;
/** The other order may leave this share of the distance that shot noise does not explain. */
const MOST_LEFT = 2 / 3;

function permutations<T>(items: readonly T[]): T[][] {
  if (items.length < 2) return [[...items]];
  return items.flatMap((item, place) => permutations(items.toSpliced(place, 1)).map((rest) => [item, ...rest]));
}

function ordersOfRegisters(registers: readonly Register[]): (readonly Register[])[] {
  if (registers.length <= MOST_PERMUTED) return permutations(registers);
  const moved = (registers.length > MOST_MOVED ? [] : registers).flatMap((register, from) =>
    registers.map((_, to) => registers.toSpliced(from, 1).toSpliced(to, 0, register)),
  );
  return [registers, registers.toReversed(), ...moved];
}

/** The order of a circuit whose registers are declared as in `written`. */
function orderOf(registers: readonly Register[], written: readonly Register[], isEachReversed: boolean): BitOrder {
  const names = written.map(({ name }) => name).reverse();
  const isMoved = written.some((register, place) => register !== registers[place]);
  const straight = placesOfBits(registers, written);
  const places = registers.flatMap(({ size }, index) => {
    const first = bitCountOf({ registers: registers.slice(0, index) });
    const own = straight.slice(first, first + size);
    return isEachReversed ? own.reverse() : own;
  });
  const parts = [
    ...(isMoved ? [[names.join(','), `the registers in the order ${names.join(', ')} from the left`]] : []),
    ...(isEachReversed ? [['each-reversed', 'each register reversed']] : []),
  ];
  return {
    name: parts.map(([name]) => name).join(':') || AS_WRITTEN,
    description: `with ${listedWithAnd(parts.map(([, words]) => words))}`,
    places,
  };
}

/** The distinct orders that are worth trying: the circuit's own, and then the others, the simplest first. */
export function bitOrdersOf(declared: readonly Register[]): BitOrder[] {
  const registers = declared.filter(({ size }) => size > 0);
  const [own, ...others] = [false, true].flatMap((isEachReversed) =>
    ordersOfRegisters(registers).map((written) => orderOf(registers, written, isEachReversed)),
  );
  const reversed = { name: 'reversed', description: 'reversed, with bit 0 leftmost', places: own.places.toReversed() };
  const byPlaces = new Map<string, BitOrder>();
  for (const order of [own, reversed, ...others])
    if (!byPlaces.has(String(order.places))) byPlaces.set(String(order.places), order);
  return [...byPlaces.values()];
}

/** Bit k of each new outcome is bit `places[k]` of the old. */
export function reordered(counts: Outcomes, places: readonly number[]): Outcomes {
  const moved = (bits: string): string => places.reduce((low, place) => bits.at(-1 - place) + low, '');
  return Object.fromEntries(Object.entries(counts).map(([bits, count]) => [moved(bits), count]));
}

/** As `fitOf` gives it, in a time that does not grow with the prediction. */
function distanceOf({ counts, predicted }: PredictedCounts): number {
  const shots = sum(Object.values(counts));
  return sum(Object.entries(counts).map(([bits, count]) => Math.max(0, count / shots - (predicted[bits] ?? 0))));
}

/**
 * The order that fits best, if it fits far better than the counts as written; else null. `readIn` gives the same circuits'
 * counts in an order, or null if they cannot be read so. Each circuit has a shot.
 */
export function findBetterOrder<Order>(
  written: readonly PredictedCounts[],
  orders: readonly Order[],
  readIn: (order: Order) => readonly PredictedCounts[] | null,
): BetterOrder<Order> | null {
  const distances = written.map(distanceOf);
  if (distances.every((distance) => distance < LEAST_GAIN)) return null;
  const shots = written.map(({ counts }) => sum(Object.values(counts)));
  const pooled = (values: number[]): number => sum(values.map((value, k) => value * shots[k])) / sum(shots);
  const before = pooled(distances);
  const noise = pooled(written.map(({ counts, predicted }) => fitOf(predicted, counts).shot_noise_distance));
  const chance = CHANCE_GAIN / Math.sqrt(sum(shots));
  let best: BetterOrder<Order> | null = null;
  for (const order of orders) {
    const others = readIn(order)?.map(distanceOf);
    if (!others?.some((other, k) => distances[k] - other >= LEAST_GAIN)) continue;
    const after = pooled(others);
    const isFarBetter = before - after > chance && after - noise < MOST_LEFT * (before - noise);
    // Of orders that fit alike, the simplest is named.
    if (isFarBetter && (!best || after < best.after - chance / CHANCE_GAIN)) best = { order, before, after };
  }
  return best;
}

export function describeBetterOrder({ order, before, after }: BetterOrder<{ description: string }>): string {
  return `the counts are far from the prediction, and fit it in another bit order: ${order.description}. Their distance from it is ${formatFixed(before, 2)} as written, and ${formatFixed(after, 2)} so.`;
}

/** A warning for counts of circuits with these registers, or null if their order is in no doubt. */
export function doubtOfBitOrder(runs: readonly PredictedCounts[], registers: readonly Register[]): string | null {
  const better = findBetterOrder(runs, bitOrdersOf(registers).slice(1), ({ places }) =>
    runs.map(({ counts, predicted }) => ({ counts: reordered(counts, places), predicted })),
  );
  return (
    better &&
    `${describeBetterOrder(better)} They were read as written. Save them with bit 0 of the first register rightmost.`
  );
}
