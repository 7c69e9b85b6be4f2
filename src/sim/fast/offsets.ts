// The mean over the qubits' frequency offsets, with no random numbers.
//
// A stretch is the time between two gates that turn a qubit's Z into something else. The phase of one stretch is
// normal, so its mean is plain dephasing, and one run with that is exact for every qubit that has only one. A qubit's
// several stretches share one offset, though. What this correlation adds is found by a few more runs, in each of which
// some qubits have a definite offset while the others dephase:
//
// - Where it is weak beside the circuit's faults, finite differences take one run a qubit, and two more.
// - Where it is strong but the phases are small, patterns of +1 and -1 and Gauss-Hermite nodes take 36 for four qubits.
// - Otherwise a full grid does, or past MOST_RUNS nodes a Halton sequence.
//
// Leaving the correlation out, as the ranking of compilations does, moves the CZ designs' logical errors by up to 7%.
import { sum } from '../../common/statistics.js';
import type { Channel, OffsetPhase } from '../channels.js';
import { type Node, TWO_NODES, jointNodes, normalNodes, signPatterns } from './quadrature.js';

/**
 * `independent` costs one run: it leaves the correlation out, and twirls each leak. `fine` is slow, and serves to check
 * `standard`.
 */
export type Averaging = 'independent' | 'standard' | 'fine';

/** A qubit's offset in one run, in standard deviations. */
export interface OffsetValue {
  value: number;
  /** The mean of cos(value x spread) over the runs that are summed. Dephasing makes up the rest of each stretch's own. */
  accountsFor(spread: number): number;
}

/** By qubit. The stretches of any other qubit dephase independently. */
export type OffsetValues = ReadonlyMap<number, OffsetValue>;

/** One run of a series of `count` like ones, by which it can refuse at once a series that would take too long. */
type Run = (channels: readonly Channel[], offsets: OffsetValues, count: number) => Float64Array;

/** The angle of a stretch in one run, and the share of coherence that it keeps. */
export function offsetAction(
  { qubit, spread }: OffsetPhase,
  offsets?: OffsetValues,
): [angle: number, coherence: number] {
  const given = offsets?.get(qubit);
  const coherence = Math.exp(-(spread ** 2) / 2);
  if (!given) return [0, coherence];
  const accounted = given.accountsFor(spread);
  return [given.value * spread, accounted === coherence ? 1 : coherence / accounted];
}

/** A qubit with several stretches. */
interface Correlated {
  qubit: number;
  /** The sum of its stretches' spreads, in radians. */
  reach: number;
  /** The sum of their products in pairs, which bounds what the correlation does to any expectation. */
  weight: number;
}

/** A qubit's `weight`, as a share of a shot's faults: below one it is left out, and above the other it needs quadrature. */
const NEGLIGIBLE = 1e-3;
const STRONG = 0.1;
/** Radians. */
const WEAK_ZZ = 0.1;
/** A chance. */
const WEAK_FAULT = 0.01;
/** Radians. Below this, terms beyond the fourth order are small. */
const SMALL_REACH = 0.8;
const MOST_RUNS = 256;
const MOST_FINE_RUNS = 1024;

/** For the finite differences: the offset whose square is wanted, and a far smaller one that gives the slope. */
const STEP = 0.1;
const SLOPE_STEP = 2e-4;

/** Adds each qubit's stretches to those in `found`. Of an `if`, the branch in which the qubit waits longer counts. */
function addStretches(found: Map<number, Correlated>, channels: readonly Channel[]): Map<number, Correlated> {
  for (const channel of channels) {
    if (channel.kind === 'if') {
      const branches = [channel.then, channel.else].flatMap((branch) => [
        ...addStretches(new Map(found), branch).values(),
      ]);
      for (const each of branches.sort((a, b) => a.weight - b.weight || a.reach - b.reach)) found.set(each.qubit, each);
    } else if (channel.kind === 'offset') {
      const { qubit, reach, weight } = found.get(channel.qubit) ?? { qubit: channel.qubit, reach: 0, weight: 0 };
      const spread = Math.abs(channel.spread);
      found.set(qubit, { qubit, reach: reach + spread, weight: weight + reach * spread });
    }
  }
  return found;
}

/** The heaviest first. */
function findCorrelated(channels: readonly Channel[]): Correlated[] {
  return [...addStretches(new Map(), channels).values()]
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
}

/** About how many faults a shot has, up to where they stop being rare: the scale on which a correction is large or small. */
function expectedFaults(channels: readonly Channel[]): number {
  let total = 0;
  for (const channel of channels) {
    if (channel.kind === 'gate') total += 0.75 * channel.depolarizing;
    else if (channel.kind === 'relax') total += (3 - channel.population - 2 * channel.coherence) / 4;
    else if (channel.kind === 'pauli') total += sum(channel.chances.slice(1));
    else if (channel.kind === 'leak') total += 0.75 * channel.probability;
    else if (channel.kind === 'flip') total += channel.probability;
    else if (channel.kind === 'offset') total += channel.spread ** 2 / 4;
  }
  return Math.min(0.2, total);
}

function addTo(total: Float64Array, weight: number, part: Float64Array): Float64Array {
  for (let i = 0; i < total.length; i++) total[i] += weight * part[i];
  return total;
}

const normalPart =
  (share: number) =>
  (spread: number): number =>
    Math.exp(-((share * spread) ** 2) / 2);

const meanCosine =
  (nodes: readonly Node[]) =>
  (spread: number): number =>
    sum(nodes.map(({ value, weight }) => weight * Math.cos(value * spread)));

/** A circuit's result with some offsets given, and `base`, its result with none. */
interface Runs {
  base: Float64Array;
  run(offsets: OffsetValues, count: number): Float64Array;
}

/** The correlation to second order in the phases: one run for each qubit, and one that takes out their first order. */
function weakCorrection(weak: readonly Correlated[], { base, run }: Runs): Float64Array {
  const change = (qubits: readonly Correlated[], value: number): Float64Array =>
    addTo(
      run(new Map(qubits.map(({ qubit }) => [qubit, { value, accountsFor: normalPart(value) }])), weak.length + 1),
      -1,
      base,
    );
  const total = new Float64Array(base.length);
  for (const each of weak) addTo(total, 1 / STEP ** 2, change([each], STEP));
  return addTo(total, -1 / (STEP * SLOPE_STEP), change(weak, SLOPE_STEP));
}

/** The mean with each of `qubits` summed over its own nodes, less `base`. */
function productCorrection(
  qubits: readonly { qubit: number; nodes: readonly Node[] }[],
  { base, run }: Runs,
): Float64Array {
  const total = base.map((value) => -value);
  const count = qubits.reduce((product, { nodes }) => product * nodes.length, 1);
  const visit = (chosen: [number, OffsetValue][], weight: number): void => {
    if (chosen.length === qubits.length) return void addTo(total, weight, run(new Map(chosen), count));
    const { qubit, nodes } = qubits[chosen.length];
    const accountsFor = nodes.length > 3 ? normalPart(1) : meanCosine(nodes);
    for (const node of nodes) visit([...chosen, [qubit, { value: node.value, accountsFor }]], weight * node.weight);
  };
  visit([], 1);
  return total;
}

/** The mean over equally weighted `points`, each with an offset for every one of `qubits`, less `base`. */
function jointCorrection(
  qubits: readonly Correlated[],
  points: readonly number[][],
  accountsFor: OffsetValue['accountsFor'],
  { base, run }: Runs,
): Float64Array {
  const total = base.map((value) => -value);
  for (const values of points)
    addTo(
      total,
      1 / points.length,
      run(new Map(qubits.map(({ qubit }, k) => [qubit, { value: values[k], accountsFor }])), points.length),
    );
  return total;
}

/** To fourth order: offsets of +1 and -1 give what qubits do together, and quadrature mends what each does alone. */
function pairwiseCorrection(qubits: readonly Correlated[], runs: Runs): Float64Array {
  const total = jointCorrection(qubits, signPatterns(qubits.length), Math.cos, runs);
  for (const { qubit, reach } of qubits) {
    addTo(total, 1, productCorrection([{ qubit, nodes: normalNodes(reach, false) }], runs));
    addTo(total, -1, productCorrection([{ qubit, nodes: TWO_NODES }], runs));
  }
  return total;
}

function strongCorrection(strong: readonly Correlated[], runs: Runs, isFine: boolean): Float64Array {
  const isSmall = strong.every(({ reach }) => reach < SMALL_REACH);
  if (strong.length > 2 && isSmall && !isFine) return pairwiseCorrection(strong, runs);
  const grid = strong.map(({ qubit, reach }) => ({ qubit, nodes: normalNodes(reach, isFine) }));
  const most = isFine ? MOST_FINE_RUNS : MOST_RUNS;
  if (grid.reduce((count, { nodes }) => count * nodes.length, 1) <= most) return productCorrection(grid, runs);
  return jointCorrection(strong, jointNodes(strong.length, most), normalPart(1), runs);
}

/** Weak ZZ and faults on three qubits take most of a run's time, and barely change the difference between two runs. */
export function withoutWeakCouplings(channels: readonly Channel[]): Channel[] {
  return channels.filter((channel) => {
    if (channel.kind === 'zz') return Math.abs(channel.angle) > WEAK_ZZ;
    return (
      channel.kind !== 'pauli' || channel.qubits.length < 3 || sum(channel.chances) - channel.chances[0] > WEAK_FAULT
    );
  });
}

/** The channels `withoutWeakCouplings`, and their result with all stretches independent, worked out when first asked for. */
export interface Simpler {
  channels: readonly Channel[];
  result(): Float64Array;
}

/** The mean of a run's result over the offsets, given that of the run in which all stretches are `independent`. */
export function averageOverOffsets(
  channels: readonly Channel[],
  independent: Float64Array,
  simpler: Simpler,
  run: Run,
  isFine: boolean,
): Float64Array {
  const correlated = findCorrelated(channels);
  if (correlated.length === 0) return independent;

  const faults = expectedFaults(channels);
  const counted = correlated.filter(({ weight }) => isFine || weight > NEGLIGIBLE * faults);
  if (counted.length === 0) return independent;
  const runs: Runs = {
    base: isFine ? independent : simpler.result(),
    run: (offsets, count) => run(isFine ? channels : simpler.channels, offsets, count),
  };
  const strong = counted.filter(({ weight }) => weight > STRONG * faults);
  const weak = counted.slice(strong.length);
  const total = independent.slice();
  if (strong.length > 0) addTo(total, 1, strongCorrection(strong, runs, isFine));
  if (weak.length === 0) return total;
  if (!isFine || counted.some(({ reach }) => reach >= SMALL_REACH)) return addTo(total, 1, weakCorrection(weak, runs));
  // What the weak qubits add to fourth order, also together with the strong ones.
  addTo(total, 1, pairwiseCorrection(counted, runs));
  return strong.length > 0 ? addTo(total, -1, pairwiseCorrection(strong, runs)) : total;
}
