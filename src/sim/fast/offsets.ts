// The mean over the qubits' frequency offsets, with no random numbers.
//
// A stretch is the time between two gates that turn a qubit's Z into something else. The phase of one stretch is
// normal, so its mean is plain dephasing, and one run with that is exact for every qubit that has only one. A qubit's
// several stretches share one offset, though. What this correlation adds is found by a few more runs, in each of which
// one or two qubits have a definite offset while the others dephase.
import { sum } from '../../common/statistics.js';
import type { Channel, OffsetPhase } from '../channels.js';
import { type Node, jointNodes, normalNodes } from './quadrature.js';

/** `independent` leaves the correlation out and costs one run. `fine` is slow, and serves to check `standard`. */
export type Averaging = 'independent' | 'standard' | 'fine';

/** A qubit's offset in one run, in standard deviations. */
export interface OffsetValue {
  value: number;
  /** The mean of cos(value x spread) over the runs that are summed. Dephasing makes up the rest of each stretch's own. */
  accountsFor(spread: number): number;
}

/** By qubit. The stretches of any other qubit dephase independently. */
export type OffsetValues = ReadonlyMap<number, OffsetValue>;

type Run = (channels: readonly Channel[], offsets: OffsetValues) => Float64Array;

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

export const TUNE = { negligible: 1e-3, weak: 5e-3, weakZz: 0.1, pair: 1e-3, joint: 0.1 };

/** For the finite differences: the offset whose square is wanted, and a far smaller one that gives the slope. */
const [STEP, SLOPE_STEP] = [0.1, 2e-4];

function findCorrelated(channels: readonly Channel[]): Correlated[] {
  const found = new Map<number, Correlated>();
  const add = (channel: Channel): void => {
    if (channel.kind === 'if') for (const inner of [...channel.then, ...channel.else]) add(inner);
    if (channel.kind !== 'offset') return;
    const { qubit, reach, weight } = found.get(channel.qubit) ?? { qubit: channel.qubit, reach: 0, weight: 0 };
    const spread = Math.abs(channel.spread);
    found.set(qubit, { qubit, reach: reach + spread, weight: weight + reach * spread });
  };
  channels.forEach(add);
  return [...found.values()].filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
}

/** About how many faults a shot has. It is the scale against which a correction is large or small. */
function expectedFaults(channels: readonly Channel[]): number {
  let total = 0;
  for (const channel of channels) {
    if (channel.kind === 'gate') total += 0.75 * channel.depolarizing;
    else if (channel.kind === 'relax') total += (3 - channel.population - 2 * channel.coherence) / 4;
    else if (channel.kind === 'flip') total += channel.probability;
    else if (channel.kind === 'offset') total += channel.spread ** 2 / 4;
  }
  return Math.min(1, total);
}

function addTo(total: Float64Array, weight: number, part: Float64Array): Float64Array {
  for (let i = 0; i < total.length; i++) total[i] += weight * part[i];
  return total;
}

const normalPart =
  (share: number) =>
  (spread: number): number =>
    Math.exp(-((share * spread) ** 2) / 2);

/** The correlation to second order in the phases: one run for each qubit, and one that takes out their first order. */
function weakCorrection(
  weak: readonly Correlated[],
  base: Float64Array,
  run: (offsets: OffsetValues) => Float64Array,
): Float64Array {
  const change = (qubits: readonly Correlated[], value: number): Float64Array =>
    addTo(run(new Map(qubits.map(({ qubit }) => [qubit, { value, accountsFor: normalPart(value) }]))), -1, base);
  const total = new Float64Array(base.length);
  for (const each of weak) addTo(total, 1 / STEP ** 2, change([each], STEP));
  return addTo(total, -1 / (STEP * SLOPE_STEP), change(weak, SLOPE_STEP));
}

/** The mean with each of `qubits` summed over its own nodes, less `base`. */
function productCorrection(
  qubits: readonly { qubit: number; nodes: readonly Node[] }[],
  base: Float64Array,
  run: (offsets: OffsetValues) => Float64Array,
): Float64Array {
  const total = base.map((value) => -value);
  const visit = (chosen: [number, OffsetValue][], weight: number): void => {
    if (chosen.length === qubits.length) return void addTo(total, weight, run(new Map(chosen)));
    const { qubit, nodes } = qubits[chosen.length];
    const accountsFor =
      nodes.length > 3
        ? normalPart(1)
        : (spread: number): number => sum(nodes.map((node) => node.weight * Math.cos(node.value * spread)));
    for (const node of nodes) visit([...chosen, [qubit, { value: node.value, accountsFor }]], weight * node.weight);
  };
  visit([], 1);
  return total;
}

/** The mean with all of `qubits` drawn together, less `base`. */
function jointCorrection(
  qubits: readonly Correlated[],
  points: number,
  base: Float64Array,
  run: (offsets: OffsetValues) => Float64Array,
): Float64Array {
  const total = base.map((value) => -value);
  for (const values of jointNodes(qubits.length, points)) {
    addTo(
      total,
      1 / points,
      run(new Map(qubits.map(({ qubit }, k) => [qubit, { value: values[k], accountsFor: normalPart(1) }]))),
    );
  }
  return total;
}

/** By what share a correction changes the overlap with `base`: about the chance of the faults that it adds or removes. */
function sizeOf(correction: Float64Array, base: Float64Array): number {
  let [overlap, norm] = [0, 0];
  for (let i = 0; i < base.length; i++) {
    overlap += base[i] * correction[i];
    norm += base[i] ** 2;
  }
  return norm > 0 ? Math.abs(overlap) / norm : 0;
}

/** The correlation of each qubit by quadrature, and then of each pair of those that it changes much. */
function strongCorrection(
  strong: readonly Correlated[],
  base: Float64Array,
  run: (offsets: OffsetValues) => Float64Array,
  faults: number,
  isFine: boolean,
): Float64Array {
  const singles = strong.map((each) => {
    const nodes = normalNodes(each.reach, isFine);
    const correction = productCorrection([{ ...each, nodes }], base, run);
    return { ...each, nodes, correction, size: sizeOf(correction, base) };
  });
  const sizes = singles.map(({ size }) => size);
  if (strong.length > 2 && sum(sizes) - Math.max(...sizes) > TUNE.joint)
    return jointCorrection(strong, isFine ? 4096 : 512, base, run);
  const total = new Float64Array(base.length);
  singles.forEach((a, i) => {
    addTo(total, 1, a.correction);
    for (const b of singles.slice(0, i)) {
      if (!isFine && a.size * b.size < TUNE.pair * faults ** 2) continue;
      addTo(total, 1, productCorrection([a, b], base, run));
      for (const { correction } of [a, b]) addTo(total, -1, correction);
    }
  });
  return total;
}

/** The mean of a run's result over the offsets, given that of the run in which all stretches are `independent`. */
export function averageOverOffsets(
  channels: readonly Channel[],
  independent: Float64Array,
  run: Run,
  averaging: Averaging,
): Float64Array {
  const correlated = averaging === 'independent' ? [] : findCorrelated(channels);
  if (correlated.length === 0) return independent;
  const isFine = averaging === 'fine';
  const faults = expectedFaults(channels);
  const counted = isFine ? correlated : correlated.filter(({ weight }) => weight > TUNE.negligible * faults);
  if (counted.length === 0) return independent;
  // Weak ZZ takes most of a run's time, and barely changes a correction.
  const simpler = channels.filter(
    (channel) => isFine || channel.kind !== 'zz' || Math.abs(channel.angle) > TUNE.weakZz,
  );
  const runWith = (offsets: OffsetValues): Float64Array => run(simpler, offsets);
  const base = simpler.length === channels.length ? independent : runWith(new Map());
  const weak = counted.filter(({ weight }) => weight < (isFine ? TUNE.negligible * faults : TUNE.weak));
  const strong = counted.slice(0, counted.length - weak.length);
  const total = independent.slice();
  if (weak.length > 0) addTo(total, 1, weakCorrection(weak, base, runWith));
  if (strong.length > 0) addTo(total, 1, strongCorrection(strong, base, runWith, faults, isFine));
  return total;
}
