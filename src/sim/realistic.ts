// The `realistic` noise model. ZZ depends on what a qubit's neighbours do meanwhile, so it follows the schedule in time.
import { errorAndDuration } from '../circuit/calibration.js';
import type { Conditional, Gate, Operation } from '../circuit/circuit.js';
import { TICK_SECONDS, timeline } from '../circuit/timeline.js';
import { getOrAdd } from '../common/collections.js';
import { assumptionsOf, coupledPairs, initErrorOf } from '../devices/assumptions.js';
import type { Device } from '../devices/device.js';
import { type Channel, conditionalChannel } from './channels.js';
import { localChannels, paddedBranch, relaxation } from './local-noise.js';
import { neighbourChance, neighbourFault, withLeakage } from './operation-noise.js';
import { type ErrorSource, type Parts, type TracedChannel, sourceOf, traceLocal } from './trace.js';

/** ZZ and relaxation do not commute, so a long wait is cut into slices of about this many radians of ZZ. */
const SLICE_ANGLE = 0.25;
const MAX_SLICES = 64;

interface QubitState {
  qubit: number;
  /** The operations that have yet to start on it, by index, the last first. */
  coming: number[];
  running: Operation | null;
  /** Untouched since the start or a reset. It is in equilibrium then, so waiting does not cure a wrong start. */
  isFresh: boolean;
  /** Whether it is known to be |0> or |1>, so that its phase means nothing. */
  isClassical: boolean;
  /** Whether its ending has started. */
  isRead: boolean;
  /** Seconds of relaxation that no channel holds yet. */
  waited: number;
  /** The same for its frequency offset. Each X pulse negates it. */
  drifted: number;
  /** Whether a fault could spoil it: it has had a gate since it was last measured or reset. */
  isInUse: boolean;
  pairs: PairState[];
  /** The circuit's other qubits that it is coupled to. */
  neighbours: QubitState[];
}

interface PairState {
  ends: [QubitState, QubitState];
  /** Radians a second. */
  rate: number;
  /** Of ZZ that no channel holds yet. */
  seconds: number;
}

const isWait = (operation: Operation | null): boolean => operation === null || operation.kind === 'delay';
const isGate = (operation: Operation | null, name: string): boolean =>
  operation?.kind === 'gate' && operation.name === name;

/** A pulse, or the echo inside an `ecr` or `cx`, keeps ZZ from building up. A `cz` does not. */
function feelsZz({ running, isFresh, isRead }: QubitState): boolean {
  return !isFresh && !isRead && (running?.kind !== 'gate' || running.name === 'cz' || running.name === 'id');
}

/** A gate's published error already holds the ZZ between its own two qubits. */
function isCoupling({ ends: [a, b] }: PairState): boolean {
  return (
    feelsZz(a) &&
    feelsZz(b) &&
    !(a.isClassical && b.isClassical) &&
    !(a.running === b.running && isGate(a.running, 'cz'))
  );
}

/** What a gate makes of Z on its qubit number `place`: Z, -Z, or with 0, something else. */
function signOfZ({ name }: Gate, place: number): number {
  if (
    name === 'rz' ||
    name === 'p' ||
    name === 'rzz' ||
    name === 'id' ||
    name === 'cz' ||
    (name === 'cx' && place === 0)
  )
    return 1;
  return name === 'x' || (name === 'ecr' && place === 0) ? -1 : 0;
}

class Sweep {
  readonly parts: Parts<TracedChannel> = { body: [], ending: [] };
  private readonly qubits = new Map<number, QubitState>();
  private readonly pairs: PairState[] = [];
  /** The two-qubit gates that start now. They reach their neighbours once all else has, so that no order is favoured. */
  private readonly starting: number[] = [];
  /** The spread of a qubit's offset, in radians a second. */
  private readonly offsetRate: number;

  constructor(
    private readonly operations: readonly Operation[],
    private readonly bodyLength: number,
    private readonly device: Device,
  ) {
    for (let index = operations.length - 1; index >= 0; index--) {
      if (operations[index].kind === 'barrier') continue;
      for (const qubit of operations[index].qubits) this.stateOf(qubit).coming.push(index);
    }
    const { assumed_zz_khz, assumed_offset_khz } = assumptionsOf(device);
    this.offsetRate = 2e3 * Math.PI * assumed_offset_khz;
    for (const [low, high, hertz] of coupledPairs(device)) {
      if (!this.qubits.has(low) || !this.qubits.has(high)) continue;
      this.stateOf(low).neighbours.push(this.stateOf(high));
      this.stateOf(high).neighbours.push(this.stateOf(low));
      const rate = -2 * Math.PI * (hertz ?? 1e3 * assumed_zz_khz);
      if (rate === 0) continue;
      const pair: PairState = { ends: [this.stateOf(low), this.stateOf(high)], rate, seconds: 0 };
      this.pairs.push(pair);
      for (const { pairs } of pair.ends) pairs.push(pair);
    }
  }

  /** Lets time pass, up to an event of the operation at `index`. */
  advance(seconds: number, index: number): void {
    for (const started of this.starting.splice(0)) this.reachNeighbours(started);
    const coupling = this.pairs.filter(isCoupling);
    const fastest = coupling.reduce((most, { rate }) => Math.max(most, Math.abs(rate)), 0);
    const slices = Math.min(MAX_SLICES, Math.max(1, Math.ceil((fastest * seconds) / SLICE_ANGLE)));
    const step = seconds / slices;
    for (let slice = 0; slice < slices; slice++) {
      for (const state of this.qubits.values()) {
        const { running, coming, isFresh } = state;
        if (isFresh || (running === null && coming.length === 0)) continue;
        // Decay during a measurement is in the published misreads, but it also changes the state that is left.
        if (isWait(running) || (running?.kind === 'measure' && coming.length > 0)) state.waited += step;
        if (!state.isClassical && (isWait(running) || isGate(running, 'id'))) state.drifted += step;
      }
      for (const pair of coupling) pair.seconds += step;
      if (slices > 1) for (const pair of coupling) this.settlePair(pair, index);
    }
  }

  start(index: number): void {
    const operation = this.operations[index];
    const states = operation.qubits.map((qubit) => this.stateOf(qubit));
    states.forEach((state, place) => {
      if (index >= this.bodyLength && !state.isRead) {
        this.settle(state, index);
        state.isRead = true;
      }
      if (operation.kind === 'gate') this.beforeGate(state, operation, place, index);
      if (operation.kind === 'measure' || operation.kind === 'if') this.wake(state, index);
      // Relaxation is carried past what it commutes with, so that ZZ can go in its middle.
      if (operation.kind !== 'delay' && !isGate(operation, 'rz')) this.relax(state, state.waited, index);
      if (operation.kind === 'measure' || operation.kind === 'reset') state.isInUse = false;
      if (operation.kind !== 'measure') return;
      state.isClassical = true;
      state.drifted = 0;
    });
    for (const state of states) {
      state.running = operation;
      state.coming.pop();
    }
    if (operation.kind !== 'gate' && operation.kind !== 'measure') return;
    const isUsedAgain = states[0].coming.some((next) => !isWait(this.operations[next]));
    for (const own of localChannels([operation], this.device, 'realistic')) {
      for (const channel of own.kind === 'measure' && isUsedAgain ? withLeakage(own, this.device) : [own])
        this.emit(states[0], channel, channel.kind === 'leak' ? 'leakage' : sourceOf(operation), index);
    }
    if (operation.kind !== 'gate' || states.length < 2) return;
    if (errorAndDuration(operation, this.device).duration >= TICK_SECONDS) this.starting.push(index);
    else this.reachNeighbours(index);
  }

  /** To its neighbours, a qubit keeps its state until its reset or its `if` ends. */
  end(index: number): void {
    const operation = this.operations[index];
    for (const qubit of operation.qubits) {
      const state = this.stateOf(qubit);
      state.running = null;
      if (operation.kind === 'if') {
        this.settle(state, index);
        state.isClassical = false;
        state.isInUse = true;
      } else if (operation.kind === 'reset') {
        for (const pair of state.pairs) this.settlePair(pair, index);
        this.emit(state, { kind: 'reset', qubit }, 'waiting', index);
        Object.assign(state, { isFresh: true, isClassical: true, drifted: 0 });
      }
    }
    if (operation.kind === 'if') this.parts.body.push(this.traceConditional(operation, index));
  }

  finish(): void {
    for (const state of this.qubits.values()) if (!state.isRead) this.settle(state, this.operations.length - 1);
  }

  /** An offset's phase commutes with relaxation and depolarizing, so it is carried exactly through gates that keep Z. */
  private beforeGate(state: QubitState, gate: Gate, place: number, index: number): void {
    if (gate.name === 'rz' || gate.name === 'p') return;
    this.wake(state, index);
    state.isInUse = true;
    const sign = signOfZ(gate, place);
    if (sign !== 1) for (const pair of state.pairs) this.settlePair(pair, index);
    if (sign === 0) this.dephase(state, index);
    state.drifted *= sign;
    state.isClassical &&= sign !== 0;
  }

  /** Depolarizing commutes with the ZZ and the offsets of its own qubits, so those are carried past it. */
  private reachNeighbours(index: number): void {
    const gate = this.operations[index] as Gate;
    const pair = gate.qubits.map((qubit) => this.stateOf(qubit));
    const chance = neighbourChance(errorAndDuration(gate, this.device).error, this.device);
    if (chance === 0) return;
    for (const neighbour of new Set(pair.flatMap(({ neighbours }) => neighbours))) {
      if (pair.includes(neighbour) || !neighbour.isInUse || neighbour.isRead || neighbour.running?.kind === 'if')
        continue;
      this.emit(neighbour, neighbourFault(gate, neighbour.qubit, chance), 'neighbour_faults', index);
    }
  }

  /** Writes out all the noise that a qubit has gathered. */
  private settle(state: QubitState, index: number): void {
    this.wake(state, index);
    for (const pair of state.pairs) this.settlePair(pair, index);
    this.relax(state, state.waited, index);
    this.dephase(state, index);
  }

  private wake(state: QubitState, index: number): void {
    if (!state.isFresh) return;
    state.isFresh = false;
    const probability = initErrorOf(this.device, state.qubit);
    if (probability > 0 && !state.isRead)
      this.emit(state, { kind: 'flip', qubit: state.qubit, probability }, 'initialisation', index);
  }

  private relax(state: QubitState, seconds: number, index: number): void {
    if (seconds <= 0) return;
    state.waited -= seconds;
    this.emit(state, relaxation(this.device, state.qubit, seconds), 'waiting', index);
  }

  private dephase(state: QubitState, index: number): void {
    if (Math.abs(state.drifted) >= TICK_SECONDS) {
      const spread = this.offsetRate * state.drifted;
      if (spread !== 0) this.emit(state, { kind: 'offset', qubit: state.qubit, spread }, 'frequency_offsets', index);
    }
    state.drifted = 0;
  }

  /** The phase goes in the middle of the relaxation that came with it. */
  private settlePair(pair: PairState, index: number): void {
    const { ends, rate, seconds } = pair;
    const [a, b] = ends;
    pair.seconds = 0;
    if (seconds === 0 || (a.isClassical && b.isClassical)) return;
    for (const state of ends) {
      const own = state.running === null ? state.coming.at(-1) : undefined;
      this.relax(state, state.waited - seconds / 2, own ?? index);
    }
    this.emit(a, { kind: 'zz', qubits: [a.qubit, b.qubit], angle: rate * seconds }, 'zz', index);
  }

  private traceConditional(operation: Conditional, index: number): TracedChannel {
    const [then, otherwise] = (['then', 'else'] as const).map((branch) => {
      const { operations, waits } = paddedBranch(operation, branch, this.device, 'realistic');
      const traced = operations.flatMap((inner, place) => {
        const isIdle = inner.kind === 'delay' || (inner.kind === 'gate' && inner.name === 'id');
        const waited = waits[place] ?? [];
        const own = isIdle ? errorAndDuration(inner, this.device).duration : 0;
        const phases = inner.qubits.flatMap((qubit, k): TracedChannel[] => {
          const spread = this.offsetRate * ((waited[k] ?? 0) + own);
          return spread === 0
            ? []
            : [{ channel: { kind: 'offset', qubit, spread }, source: 'frequency_offsets', operation: 0 }];
        });
        return [...phases, ...traceLocal([inner], this.device, 'realistic', [waited])].map((each) => ({
          ...each,
          operation: place,
        }));
      });
      return { operations, traced };
    });
    const branches = { then, else: otherwise };
    const channel = conditionalChannel(operation, (branch) => branches[branch].traced.map((each) => each.channel));
    return { channel, source: 'waiting', operation: index, branches };
  }

  private emit({ isRead }: QubitState, channel: Channel, source: ErrorSource, operation: number): void {
    (isRead ? this.parts.ending : this.parts.body).push({ channel, source, operation });
  }

  private stateOf(qubit: number): QubitState {
    return getOrAdd(this.qubits, qubit, () => ({
      qubit,
      coming: [],
      running: null,
      isFresh: true,
      isClassical: true,
      isRead: false,
      waited: 0,
      drifted: 0,
      isInUse: false,
      pairs: [],
      neighbours: [],
    }));
  }
}

/** A circuit's channels in order of time. The operations from `bodyLength` on only turn and read single qubits. */
export function traceRealistic(
  operations: readonly Operation[],
  bodyLength: number,
  device: Device,
): Parts<TracedChannel> {
  const events = timeline(operations, device);
  const sweep = new Sweep(operations, bodyLength, device);
  let now = 0;
  for (const { tick, index, isEnd } of events) {
    if (tick > now) sweep.advance((tick - now) * TICK_SECONDS, index);
    now = tick;
    if (isEnd) sweep.end(index);
    else sweep.start(index);
  }
  sweep.finish();
  return sweep.parts;
}
