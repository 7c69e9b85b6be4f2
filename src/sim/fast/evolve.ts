import type { PauliVector } from '../../circuit/pauli.js';
import { TooLargeError } from '../../common/errors.js';
import type { Parity } from '../detector-circuit.js';
import { type Channel, measuredBits } from '../noise.js';
import { bufferFor } from './buffer.js';
import type { Boundary } from './fuse.js';
import { type BitValue, conditionHolds, requiredOutcome } from './fused-circuit.js';
import { type StateBuffer, applyCall, applySplit } from './kernels.js';
import { type LeakagePlan, followLeakage, leakingQubits, planLeakage } from './leakage.js';
import {
  type Averaging,
  type OffsetValues,
  type Simpler,
  averageOverOffsets,
  withoutWeakCouplings,
} from './offsets.js';
import { type Plan, planRun } from './plan.js';
import type { KernelCall } from './sequence.js';

/** Of those that the result tells apart. */
const MAX_MEASURED_BITS = 16;
/** Entries of the state, summed over all kernel calls and branches: a few minutes. */
const MAX_WORK = 5e10;
/** A `fine` average is only a check, so its work counts this many times over, which limits it to a few seconds. */
const FINE_COST = 16;
/** Entries held at once: 1 GB. */
const MAX_ENTRIES = 2 ** 27;

/** A branch less likely than this is rounding error, and is not followed. */
const NEGLIGIBLE = 1e-15;

/** A smaller weight is multiplied in, so that the entries stay near their true size. */
const LEAST_WEIGHT = 1e-3;

export interface Evolution {
  /** The classical bits that it tells apart, lowest first. Bit k of an outcome is the value of `bits[k]`. */
  bits: number[];
  /** The kept qubits. The first is qubit 0 of each state. */
  qubits: readonly number[];
  /** For each outcome in turn, the `PauliVector` of the kept qubits. With none kept, that is its probability. */
  states: Float64Array;
}

/** Bits that a result need not tell apart. They do not enlarge it, and do not count toward the limit on bits. */
export interface BitUses {
  /** Only the shots in which each of these bits or parities ends as 0 are followed. */
  postselected?: readonly (number | Parity)[];
  /** The result is the sum over their values, so a run that goes on from it must not read them. */
  summed?: readonly number[];
}

/** Refuses a run beyond the limits before it starts. It is made `starts` times: for each earlier outcome and each offset. */
function checkLimits({ width, work, entries, calls, keptAxes }: Plan, bitCount: number, starts: number): void {
  if (bitCount > MAX_MEASURED_BITS) {
    throw new TooLargeError(
      `The circuit measures ${bitCount} bits, and the limit is ${MAX_MEASURED_BITS}. Measure fewer qubits.`,
    );
  }
  if (starts * work > MAX_WORK || Math.max(entries, 4 ** keptAxes.length * 2 ** bitCount) > MAX_ENTRIES) {
    throw new TooLargeError(
      `The circuit is past the limit of exact simulation, with ${width} qubits at once and ${calls.length} steps. Use fewer qubits, gates or mid-circuit measurements.`,
    );
  }
}

/** For each entry of a state whose qubits lie on `axes`, its place in the state with those qubits in order. */
function placesOf(axes: readonly number[]): number[] {
  const places = [0];
  for (let axis = 0; axis < axes.length; axis++) {
    const stride = 1 << (2 * axes.indexOf(axis));
    for (let i = 0, known = places.length; i < 3 * known; i++) places.push(places[i] + stride);
  }
  return places;
}

/** What a value of 1 adds to an outcome. */
function maskOf({ bit, use }: BitValue, bits: readonly number[]): number {
  return use === 'result' ? 1 << bits.indexOf(bit) : 0;
}

interface Workspace extends Omit<Evolution, 'qubits'> {
  calls: readonly KernelCall[];
  buffer: StateBuffer;
  places: number[];
  /** The outcomes on the branch that is being followed, at their values' slots. */
  recorded: number[];
}

/** Adds the state that ends a branch to the result. */
function finishBranch({ states, places, buffer }: Workspace, outcome: number, at: number, weight: number): void {
  for (let i = 0; i < places.length; i++)
    states[outcome * places.length + places[i]] += weight * buffer.entries[at + i];
}

/**
 * Runs the kernel calls from `first` on the state at `entries[at]`. A measurement's two branches run one after the other, the
 * first on a copy and the second in place, so memory grows with the number of measurements and not of outcomes.
 * The entries are yet to be multiplied by `weight`.
 */
function evolveBranch(workspace: Workspace, first: number, at: number, outcome: number, weight: number): void {
  const { calls, recorded, buffer } = workspace;
  const { entries } = buffer;
  for (let i = first; i < calls.length; i++) {
    const call = calls[i];
    if (call.condition && !conditionHolds(call.condition, recorded)) continue;
    const size = 1 << (2 * call.width);
    if (call.kind !== 'split') {
      applyCall(buffer, call, at);
      if (call.kind !== 'depolarize' || (weight *= 1 - call.share) > LEAST_WEIGHT) continue;
      for (let k = at; k < at + size; k++) entries[k] *= weight;
      weight = 1;
    } else {
      const { value } = call;
      if (value && !value.equals && call.transfers.length > 1) {
        applySplit(buffer, call, 1, at, at + size);
        recorded[value.slot] = 1;
        if (entries[at + size] > NEGLIGIBLE)
          evolveBranch(workspace, i + 1, at + size, outcome | maskOf(value, workspace.bits), weight);
      }
      const followed = value ? requiredOutcome(value, recorded) : 0;
      if (value) recorded[value.slot] = followed;
      applySplit(buffer, call, followed, at, at);
      if (entries[at] <= NEGLIGIBLE) return;
    }
  }
  finishBranch(workspace, outcome, at, weight);
}

function evolveLeaking(workspace: Workspace, plan: LeakagePlan, width: number, outcome: number): void {
  const { buffer, recorded, bits } = workspace;
  const finish = finishBranch.bind(null, workspace);
  followLeakage(plan, { buffer, recorded, maskOf: (value) => maskOf(value, bits), finish }, width, outcome);
}

class TooLargeWithLeaks extends TooLargeError {
  constructor() {
    super('The circuit is past the limit of exact simulation with leakage. Use fewer qubits, or no assumed leakage.');
  }
}

/** Where every circuit starts: no bits, and all qubits in |0>. */
export const FRESH: Evolution = { bits: [], qubits: [], states: Float64Array.of(1) };

/** How a run differs from that in which stretches dephase independently and leaks are twirled. */
interface Variation extends Pick<Boundary, 'offsets' | 'leaking'> {
  /** How many like it are made. */
  runs?: number;
}

function evolveOnce(
  channels: readonly Channel[],
  keptQubits: readonly number[],
  start: Evolution,
  { postselected = [], summed = [] }: BitUses,
  { offsets, leaking, runs = 1 }: Variation = {},
): Evolution {
  const plan = planRun(channels, {
    givenQubits: start.qubits,
    givenBits: start.bits,
    keptQubits,
    offsets,
    leaking,
    detectors: postselected.map((each) => (typeof each === 'number' ? { bits: [each] } : each)),
    useOf: (bit) => (summed.includes(bit) ? 'summed' : 'result'),
  });
  const bits = plan.lastValues
    .filter(({ use }) => use === 'result')
    .map(({ bit }) => bit)
    .sort((a, b) => a - b);
  checkLimits(plan, bits.length, runs * 2 ** start.bits.length);
  const size = 1 << (2 * start.qubits.length);
  const leakage = leaking && planLeakage(plan.calls, start.qubits);
  if (leakage && leakage.entries > MAX_ENTRIES) throw new TooLargeWithLeaks();
  const buffer = bufferFor(Math.max(leakage?.entries ?? plan.entries, size));
  const places = placesOf(plan.keptAxes);
  const states = new Float64Array(places.length << bits.length);
  const workspace: Workspace = { bits, states, calls: plan.calls, buffer, places, recorded: [] };
  const inherited = plan.lastValues.filter(({ measurement }) => measurement === null);
  for (let earlier = 0; earlier < 1 << start.bits.length; earlier++) {
    for (let slot = 0; slot < start.bits.length; slot++) workspace.recorded[slot] = (earlier >> slot) & 1;
    const ones = inherited.filter(({ slot }) => (earlier >> slot) & 1);
    const fails = (value: BitValue): boolean =>
      value.use === 'postselected' && workspace.recorded[value.slot] !== requiredOutcome(value, workspace.recorded);
    if (inherited.some(fails)) continue;
    buffer.entries.set(start.states.subarray(earlier * size, (earlier + 1) * size));
    const outcome = ones.reduce((total, value) => total | maskOf(value, bits), 0);
    if (leakage) evolveLeaking(workspace, leakage, start.qubits.length, outcome);
    else evolveBranch(workspace, 0, 0, outcome, 1);
  }
  return { bits, qubits: keptQubits, states };
}

/**
 * Exact evolution: every outcome, with the state that it leaves on `keptQubits`. Given `start`, it goes on from the
 * end of an earlier run, so circuits that begin alike can share that run. Qubits that `start` did not keep are in |0>.
 * Frequency offsets are averaged over within this run, so all of a qubit's must be in it. A kept qubit that has leaked
 * ends fully mixed.
 */
export function evolve(
  channels: readonly Channel[],
  keptQubits: readonly number[] = [],
  start = FRESH,
  uses: BitUses = {},
  averaging: Averaging = 'standard',
): Evolution {
  const run = (some: readonly Channel[], variation?: Variation): Evolution =>
    evolveOnce(some, keptQubits, start, uses, variation);
  const independent = run(channels);
  if (averaging === 'independent') return independent;
  const fewer = withoutWeakCouplings(channels);
  let known = fewer.length === channels.length ? independent.states : undefined;
  const simpler: Simpler = { channels: fewer, result: () => (known ??= run(fewer).states) };
  const runWithOffsets = (some: readonly Channel[], offsets: OffsetValues, count: number): Float64Array =>
    run(some, { offsets, runs: averaging === 'fine' ? FINE_COST * count : count }).states;
  let states = averageOverOffsets(channels, independent.states, simpler, runWithOffsets, averaging === 'fine');
  /** Adds what these qubits' leaks do beyond their twirl: all in one run, if memory allows. */
  const addLeaks = (leaking: readonly number[]): void => {
    try {
      const followed = run(fewer, { leaking }).states;
      const twirled = simpler.result();
      states = states.map((value, i) => value - twirled[i] + followed[i]);
    } catch (error) {
      if (!(error instanceof TooLargeWithLeaks) || leaking.length === 1) throw error;
      for (const half of [0, 1]) addLeaks(leaking.filter((_, k) => k % 2 === half));
    }
  };
  const leaking = leakingQubits(channels);
  if (leaking.length > 0) addLeaks(leaking);
  return { ...independent, states };
}

/** The kept qubits' state over the shots in which every bit or parity of `postselected` ends as 0; not normalised. */
export function acceptedState(
  channels: readonly Channel[],
  keptQubits: readonly number[],
  postselected: readonly (number | Parity)[],
  averaging: Averaging = 'standard',
): PauliVector {
  return evolve(channels, keptQubits, FRESH, { postselected, summed: measuredBits(channels) }, averaging).states;
}

/** The kept qubits' state over the outcomes that `accepts`, not normalised: entry 0 is their probability. */
export function stateWhere({ bits, states }: Evolution, accepts: (outcome: number) => boolean): PauliVector {
  const total = new Float64Array(states.length >> bits.length);
  for (let outcome = 0; outcome < 1 << bits.length; outcome++) {
    if (!accepts(outcome)) continue;
    for (let i = 0; i < total.length; i++) total[i] += states[outcome * total.length + i];
  }
  return total;
}
