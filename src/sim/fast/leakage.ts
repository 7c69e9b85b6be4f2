// Follows a qubit that has leaked through the rest of a circuit.
//
// A leaked qubit holds no state, so beside the state in which none has leaked there is one more for each qubit that may
// have, which lacks that qubit's axis. Shots in which two are leaked at once are left out: the second leak does not happen.
import type { Channel } from '../channels.js';
import { type BitValue, conditionHolds, requiredOutcome } from './fused-circuit.js';
import { type StateBuffer, applyCall, applySplit } from './kernels.js';
import type { KernelCall } from './sequence.js';
import { type TransferMatrix, permutationOf } from './transfer.js';

/** A branch less likely than this is rounding error, and is not followed. */
const NEGLIGIBLE = 1e-15;

/** What one of the circuit's calls does to a state in which a given qubit has leaked. */
type LeakedCall = KernelCall | 'reads_one' | null;

/** One of the states: that with no leak, or that in which `qubit` has leaked. */
interface Sector {
  qubit: number | null;
  calls: LeakedCall[];
  /** The call after which nothing touches the qubit, so that its leak no longer matters. */
  last: number;
  /** The leaked qubit's axis in the whole state at the end; -1 if it is not kept. */
  keptAxis: number;
  /** Where its entries start in the buffer. */
  start: number;
}

export interface LeakagePlan {
  calls: readonly KernelCall[];
  sectors: Sector[];
  /** Held at once. */
  entries: number;
}

export function leakingQubits(channels: readonly Channel[], found: number[] = []): number[] {
  for (const channel of channels) {
    if (channel.kind === 'if') leakingQubits([...channel.then, ...channel.else], found);
    if (channel.kind === 'leak' && channel.probability > 0 && !found.includes(channel.qubit)) found.push(channel.qubit);
  }
  return found;
}

/** `before`, and then what a call on several qubits does to the one at `place` when the others are fully mixed. */
function transferBeside(call: Extract<KernelCall, { kind: 'pair' | 'zz' }>, place: number): TransferMatrix {
  const before = call.before[place];
  if (call.kind === 'zz') return before.map((entry, i) => (i >= 4 && i < 12 ? entry * Math.cos(call.angle) : entry));
  const { images, signs } = permutationOf(call.gate);
  const after = before.map((entry, i) => (i < 4 ? entry : 0));
  for (let pauli = 1; pauli < 4; pauli++) {
    const from = pauli << (2 * place);
    const image = images[from] >> (2 * place);
    if (image > 3 || image << (2 * place) !== images[from]) continue;
    const factor = signs[from] * (1 - call.depolarizing) * (call.factors?.[images[from]] ?? 1);
    for (let column = 0; column < 4; column++) after[4 * image + column] = factor * before[4 * pauli + column];
  }
  return after;
}

/** The call without the leaked qubit, which has `leaked` as its axis in the whole state. */
function callWithout(call: KernelCall, leaked: number): LeakedCall {
  const width = call.width - 1;
  const lowered = (axis: number): number => (axis > leaked ? axis - 1 : axis);
  if (call.kind === 'add' || call.kind === 'leak') return { ...call, width };
  if (call.kind === 'split') {
    if (call.axis === leaked) return call.value ? 'reads_one' : null;
    return { ...call, width, axis: lowered(call.axis) };
  }
  if (call.kind === 'depolarize') throw new RangeError('A run that follows leaks takes Pauli channels as they are.');
  const place = call.axes.indexOf(leaked);
  if (place < 0) return { ...call, width, axes: call.axes.map(lowered) };
  const axes = call.axes.toSpliced(place, 1).map(lowered);
  const { condition } = call;
  if (call.kind === 'pauli') {
    const factors = call.factors.filter((_, pauli) => ((pauli >> (2 * place)) & 3) === 0);
    return { kind: 'pauli', width, condition, axes, before: call.before.toSpliced(place, 1), factors };
  }
  const transfers = [transferBeside(call, 1 - place)];
  return { kind: 'split', width, condition, axis: axes[0], transfers, value: null, drop: false };
}

/** `given` are the qubits of the state before the first call, by axis. */
export function planLeakage(calls: readonly KernelCall[], given: readonly number[]): LeakagePlan {
  const leaking = new Set(calls.flatMap((call) => (call.kind === 'leak' ? call.qubit : [])));
  let entries = 0;
  const sectors = [null, ...leaking].map((qubit): Sector => {
    const sector: Sector = { qubit, calls: [], last: -1, keptAxis: -1, start: entries };
    let axis = qubit === null ? -1 : given.indexOf(qubit);
    let exists = qubit === null;
    let waiting = 0;
    if (exists) entries += 4 ** given.length;
    calls.forEach((call, index) => {
      const isAdded = call.kind === 'add' && call.qubit === qubit;
      exists ||= call.kind === 'leak' && call.qubit === qubit;
      sector.calls.push(!exists || isAdded ? null : axis < 0 ? call : callWithout(call, axis));
      const size = 4 ** (call.width - (axis < 0 ? 0 : 1));
      if (exists && call.kind === 'split' && call.transfers.length > 1 && !call.value?.equals) waiting += size;
      if (exists) entries = Math.max(entries, sector.start + waiting + (call.kind === 'add' ? 4 : 1) * size);
      if (isAdded) axis = call.width;
      if (call.kind !== 'split' || !call.drop || call.axis > axis) return;
      if (call.axis === axis) sector.last = index;
      axis = call.axis === axis ? -1 : axis - 1;
    });
    return axis < 0 ? sector : { ...sector, last: -1, keptAxis: axis };
  });
  return { calls, sectors, entries };
}

/** The states on one branch of the outcomes. */
interface Branch {
  /** By sector, where its state is in the buffer; -1 where it has none. */
  at: number[];
  /** By sector, where its state goes once it has one. */
  free: number[];
  /** By which the entries of the state with no leak are yet to be multiplied. */
  weight: number;
  outcome: number;
}

export interface LeakageRun {
  buffer: StateBuffer;
  /** The outcomes on the branch that is being followed, at their values' slots. */
  recorded: number[];
  /** What a measurement that records 1 adds to an outcome. */
  maskOf(value: BitValue): number;
  /** Is given the end of each branch: its state, which starts at `buffer.entries[at]`, is yet to be multiplied by `weight`. */
  finish(outcome: number, at: number, weight: number): void;
}

/** The place, in a whole state, of entry `index` of one without the axis that has this stride. */
const withIdentityAt = (index: number, stride: number): number => 4 * (index & -stride) + (index & (stride - 1));

function leak(
  { sectors }: LeakagePlan,
  entries: Float64Array,
  call: KernelCall & { kind: 'leak' },
  branch: Branch,
): void {
  const sector = sectors.findIndex(({ qubit }) => qubit === call.qubit);
  const size = 1 << (2 * call.width - 2);
  const stride = 1 << (2 * call.axis);
  const from = branch.at[0];
  const to = branch.free[sector];
  if (branch.at[sector] < 0) entries.fill(0, to, to + size);
  branch.at[sector] = to;
  const share = branch.weight * call.probability;
  for (let i = 0; i < size; i++) entries[to + i] += share * entries[from + withIdentityAt(i, stride)];
  branch.weight *= 1 - call.probability;
}

/** Adds a sector to the state with no leak, which has `width` qubits. A qubit that is kept comes back fully mixed. */
function merge(entries: Float64Array, branch: Branch, sector: number, width: number, keptAxis: number): void {
  const size = 1 << (2 * (keptAxis < 0 ? width : width - 1));
  const stride = keptAxis < 0 ? size : 1 << (2 * keptAxis);
  const from = branch.at[sector];
  const to = branch.at[0];
  for (let i = 0; i < size; i++) entries[to + withIdentityAt(i, stride)] += entries[from + i] / branch.weight;
  branch.at[sector] = -1;
}

/** The branch on which a measurement records 1. It works on copies, except of a state that only this branch has. */
function branchOfOne(plan: LeakagePlan, run: LeakageRun, index: number, branch: Branch): Branch {
  const copy = { at: [...branch.at], free: [...branch.free], weight: branch.weight, outcome: branch.outcome };
  plan.sectors.forEach(({ calls }, sector) => {
    const call = calls[index];
    if (branch.at[sector] < 0 || call === null || call === 'reads_one' || call.kind !== 'split') return;
    copy.at[sector] = copy.free[sector] = branch.at[sector] + (1 << (2 * call.width));
    applySplit(run.buffer, call, 1, branch.at[sector], copy.at[sector]);
  });
  return copy;
}

function followBranch(plan: LeakagePlan, run: LeakageRun, first: number, width: number, branch: Branch): void {
  const { calls, sectors } = plan;
  const { entries } = run.buffer;
  for (let index = first; index <= calls.length; index++) {
    let chance = 0;
    for (let sector = 0; sector < sectors.length; sector++) {
      if (branch.at[sector] < 0) continue;
      chance += entries[branch.at[sector]];
      if (index > 0 && sectors[sector].last === index - 1) merge(entries, branch, sector, width, -1);
    }
    if (chance <= NEGLIGIBLE) return;
    if (index === calls.length) break;
    const call = calls[index];
    if (call.condition && !conditionHolds(call.condition, run.recorded)) continue;
    if (call.kind === 'leak') {
      leak(plan, entries, call, branch);
      continue;
    }
    if (call.kind === 'add') width++;
    if (call.kind === 'split' && call.drop) width--;
    const value = call.kind === 'split' ? call.value : null;
    const isBranching = call.kind === 'split' && call.transfers.length > 1 && !value?.equals;
    if (value && isBranching) {
      const ofOne = branchOfOne(plan, run, index, branch);
      ofOne.outcome |= run.maskOf(value);
      run.recorded[value.slot] = 1;
      followBranch(plan, run, index + 1, width, ofOne);
    }
    const followed = value ? requiredOutcome(value, run.recorded) : 0;
    if (value) run.recorded[value.slot] = followed;
    for (let sector = 0; sector < sectors.length; sector++) {
      const own = sectors[sector].calls[index];
      if (branch.at[sector] < 0 || own === null) continue;
      const at = branch.at[sector];
      if (own === 'reads_one')
        branch.at[sector] = followed === 0 && (isBranching || value?.use === 'postselected') ? -1 : at;
      else if (own.kind === 'split') applySplit(run.buffer, own, followed, at, at);
      else applyCall(run.buffer, own, at);
    }
  }
  for (let sector = 1; sector < sectors.length; sector++) {
    if (branch.at[sector] >= 0) merge(entries, branch, sector, width, sectors[sector].keptAxis);
  }
  run.finish(branch.outcome, branch.at[0], branch.weight);
}

/** Runs the plan on the state of `width` qubits at the start of the buffer. */
export function followLeakage(plan: LeakagePlan, run: LeakageRun, width: number, outcome: number): void {
  const free = plan.sectors.map(({ start }) => start);
  followBranch(plan, run, 0, width, { at: free.map((_, sector) => (sector === 0 ? 0 : -1)), free, weight: 1, outcome });
}
