import type { PauliVector } from '../../circuit/pauli.js';
import { InputError } from '../../common/errors.js';
import type { Channel } from '../noise.js';
import { fuse } from './fuse.js';
import { addQubit, applyPair, applyTransfer, dropQubit } from './kernels.js';
import { type KernelCall, sequenceKernels } from './sequence.js';

/** Qubits that are between their first and last two-qubit gates at once. Twelve take 134 MB. */
const MAX_LIVE_QUBITS = 12;
const MAX_MEASURED_BITS = 16;
/** Entries of the state, summed over all kernel calls and branches: a few minutes. */
const MAX_WORK = 5e10;
/** Entries held at once: 1 GB. */
const MAX_ROOM = 2 ** 27;

/** A branch less likely than this is rounding error, and is not followed. */
const NEGLIGIBLE = 1e-15;

export interface Evolution {
  /** The classical bits that are measured, lowest first. Bit k of an outcome is the value of `bits[k]`. */
  bits: number[];
  /** The kept qubits. The first is qubit 0 of each state. */
  qubits: readonly number[];
  /** For each outcome in turn, the `PauliVector` of the kept qubits. With none kept, that is its probability. */
  states: Float64Array;
}

/** Small runs share one buffer: a new one would cost more than they do. */
const SHARED_ROOM = new Float64Array(2 ** 18);

function sizeAfter(call: KernelCall): number {
  const change = call.kind === 'add' ? 1 : call.kind === 'split' && call.drop ? -1 : 0;
  return 1 << (2 * (call.width + change));
}

/** The entries that a run holds at once. A run beyond the limits is refused here, before it starts. */
function roomFor(calls: readonly KernelCall[], bitCount: number): number {
  if (bitCount > MAX_MEASURED_BITS) {
    throw new InputError(
      `The circuit measures ${bitCount} bits, and the limit is ${MAX_MEASURED_BITS}. Measure fewer qubits.`,
    );
  }
  const width = calls.reduce((widest, call) => Math.max(widest, call.width), 0);
  if (width > MAX_LIVE_QUBITS) {
    throw new InputError(
      `The circuit entangles ${width} qubits at once, and the limit is ${MAX_LIVE_QUBITS}. Use fewer qubits.`,
    );
  }
  let [at, room, branches, work] = [0, 1, 1, 0];
  for (const call of calls) {
    if (call.kind === 'split' && call.transfers.length > 1) {
      at += 1 << (2 * call.width);
      branches *= 2;
    }
    room = Math.max(room, at + sizeAfter(call));
    work += branches * sizeAfter(call);
  }
  if (work > MAX_WORK || room > MAX_ROOM) {
    throw new InputError(
      `The circuit is past the limit of exact simulation, with ${width} qubits at once and ${calls.length} steps. Use fewer qubits, gates or mid-circuit measurements.`,
    );
  }
  return room;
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

interface Workspace extends Omit<Evolution, 'qubits'> {
  calls: readonly KernelCall[];
  room: Float64Array;
  places: number[];
}

/**
 * Runs the kernel calls from `first` on the state at `room[at]`. A measurement's two branches run one after the other, the
 * first on a copy and the second in place, so memory grows with the number of measurements and not of outcomes.
 */
function evolveBranch(workspace: Workspace, first: number, at: number, outcome: number): void {
  const { calls, room, places } = workspace;
  for (let i = first; i < calls.length; i++) {
    const call = calls[i];
    const size = 1 << (2 * call.width);
    if (call.kind === 'add') {
      addQubit(room, at, size);
    } else if (call.kind === 'pair') {
      const { axes, before } = call;
      applyPair(
        room,
        at,
        size,
        1 << (2 * axes[0]),
        1 << (2 * axes[1]),
        before[0],
        before[1],
        call.gate,
        call.depolarizing,
      );
    } else {
      const apply = call.drop ? dropQubit : applyTransfer;
      const stride = 1 << (2 * call.axis);
      if (call.transfers.length > 1) {
        apply(room, at, at + size, size, stride, call.transfers[1]);
        if (room[at + size] > NEGLIGIBLE)
          evolveBranch(workspace, i + 1, at + size, outcome | (1 << workspace.bits.indexOf(call.bit)));
      }
      apply(room, at, at, size, stride, call.transfers[0]);
      if (room[at] <= NEGLIGIBLE) return;
    }
  }
  for (let i = 0; i < places.length; i++) workspace.states[outcome * places.length + places[i]] += room[at + i];
}

/** Where every circuit starts: no bits, and all qubits in |0>. */
const FRESH: Evolution = { bits: [], qubits: [], states: Float64Array.of(1) };

/**
 * Exact evolution: every outcome, with the state that it leaves on `keptQubits`. Given `start`, it goes on from the
 * end of an earlier run, so circuits that begin alike can share that run. Qubits that `start` did not keep are in |0>.
 */
export function evolve(channels: readonly Channel[], keptQubits: readonly number[] = [], start = FRESH): Evolution {
  const { calls, keptAxes } = sequenceKernels(fuse(channels, start.qubits, keptQubits));
  const measured: number[] = [];
  for (const call of calls) if (call.kind === 'split' && call.bit >= 0) measured.push(call.bit);
  const bits = [...new Set([...start.bits, ...measured])].sort((a, b) => a - b);
  const needed = roomFor(calls, bits.length);
  const room = needed <= SHARED_ROOM.length ? SHARED_ROOM : new Float64Array(needed);
  const places = placesOf(keptAxes);
  const workspace: Workspace = { bits, states: new Float64Array(places.length << bits.length), calls, room, places };
  const size = 1 << (2 * start.qubits.length);
  const masks = start.bits.map((bit) => (measured.includes(bit) ? 0 : 1 << bits.indexOf(bit)));
  for (let earlier = 0; earlier < 1 << masks.length; earlier++) {
    room.set(start.states.subarray(earlier * size, (earlier + 1) * size));
    evolveBranch(
      workspace,
      0,
      0,
      masks.reduce((outcome, mask, k) => ((earlier >> k) & 1 ? outcome | mask : outcome), 0),
    );
  }
  return { bits, qubits: keptQubits, states: workspace.states };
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
