// Orders a fused circuit so that its state stays small: a qubit joins at its first gate and leaves after its last.
import type { GateName } from '../../circuit/circuit.js';
import type { Leak, Readout } from '../noise.js';
import {
  type BitValue,
  type Condition,
  type Depolarizing,
  type FusedCircuit,
  type FusedOperation,
  type Wire,
  isBranching,
  valuesReadBy,
} from './fused-circuit.js';
import { type TransferMatrix, identityTransfer, pauliFactors, thenReadout } from './transfer.js';

/**
 * One pass over the state. `width` counts the qubits in the state before it; qubit `axis` has the stride 4^axis. A call
 * is skipped unless its `condition` holds.
 */
export type KernelCall = { width: number; condition: Condition | null } & (
  | { kind: 'add'; qubit: number }
  | {
      kind: 'pair';
      axes: number[];
      before: TransferMatrix[];
      gate: GateName;
      depolarizing: number;
      factors?: Float64Array;
    }
  | (Depolarizing & { axes: number[] })
  | (Leak & { axis: number })
  /** A turn about ZZ. */
  | { kind: 'zz'; axes: number[]; before: TransferMatrix[]; angle: number }
  /** Multiplies each expectation by the factor of its Pauli on `axes`. */
  | { kind: 'pauli'; axes: number[]; before: TransferMatrix[]; factors: Float64Array }
  /** Each transfer starts a branch, which records its own index as `value`; of a postselected value, only one is followed. `drop` removes the qubit. */
  | { kind: 'split'; axis: number; transfers: TransferMatrix[]; value: BitValue | null; drop: boolean }
);

export interface KernelSequence {
  calls: KernelCall[];
  /** The axis on which each kept qubit ends. */
  keptAxes: number[];
  /** The last value of each bit that has one. */
  lastValues: BitValue[];
}

/** How far ahead in the circuit's order an operation may be taken from. It bounds the cost of planning. */
const LOOKAHEAD = 64;
/** Planning stops once the state has more qubits than this, which is far past any limit. */
export const MAX_PLANNED_WIDTH = 24;

/** The base-2 logarithm of the factor by which an operation makes all later work grow. */
function growthOf(operation: FusedOperation, live: readonly Wire[]): number {
  let growth = isBranching(operation) ? 1 : 0;
  for (const wire of operation.wires) {
    if (!live.includes(wire)) growth += 2;
    else if (wire.operations.length === 1 && !wire.kept) growth -= 2;
  }
  return growth;
}

/** One transfer for each outcome that is followed, or their sum where nothing tells them apart. */
function readoutTransfers(operation: FusedOperation, readout: Readout): TransferMatrix[] {
  const transfers = [0, 1].map((recorded) => thenReadout(operation.before[0], readout, recorded));
  if (isBranching(operation) || operation.value?.equals) return transfers;
  return [
    operation.value?.use === 'postselected' ? transfers[0] : transfers[0].map((part, i) => part + transfers[1][i]),
  ];
}

class Sequencer {
  /** The wires in the state, by axis. */
  readonly live: Wire[];
  private readonly calls: KernelCall[] = [];
  private readonly measured = new Set<FusedOperation>();

  constructor(private readonly circuit: FusedCircuit) {
    this.live = [...circuit.given];
    for (const wire of circuit.given) this.release(wire);
  }

  /** Whether an operation is not yet planned, and all that it follows is. */
  isNext(operation: FusedOperation): boolean {
    if (!operation.wires.every((wire) => wire.operations[wire.operations.length - 1] === operation)) return false;
    if (operation.follows.some((earlier) => earlier.wires[0].operations.includes(earlier))) return false;
    return valuesReadBy(operation).every(({ measurement }) => !measurement || this.measured.has(measurement));
  }

  /** Plans an operation, and with it any last measurement that it makes possible. */
  take(operation: FusedOperation): void {
    const { channel, wires, before, condition } = operation;
    const axes = wires.map((wire) => this.axisOf(wire));
    const width = this.live.length;
    for (const wire of wires) wire.operations.pop();
    if (channel?.kind === 'measure') {
      this.measured.add(operation);
      return this.split(wires[0], readoutTransfers(operation, channel), operation.value);
    }
    if (!channel)
      this.calls.push({ kind: 'split', width, condition, axis: axes[0], transfers: before, value: null, drop: false });
    else if (channel.kind === 'leak') this.calls.push({ ...channel, width, condition, axis: axes[0] });
    else if (channel.kind === 'depolarize')
      this.calls.push({ kind: 'depolarize', width, condition, axes, share: channel.share, mixed: channel.mixed });
    else if (channel.kind === 'pauli')
      this.calls.push({ kind: 'pauli', width, condition, axes, before, factors: pauliFactors(channel) });
    else if (channel.kind === 'zz')
      this.calls.push({ kind: 'zz', width, condition, axes, before, angle: -channel.angle / 2 });
    else
      this.calls.push({
        kind: 'pair',
        width,
        condition,
        axes,
        before,
        gate: channel.gate.name,
        depolarizing: channel.depolarizing,
        factors: operation.factors,
      });
    for (const wire of wires) this.release(wire);
  }

  /** Null if the state grew too wide to plan. */
  finish(): KernelSequence | null {
    const { kept, lastValues } = this.circuit;
    if (this.live.length > MAX_PLANNED_WIDTH || kept.length > MAX_PLANNED_WIDTH) return null;
    for (const wire of kept) this.split(wire, [wire.pending], null);
    return { calls: this.calls, keptAxes: kept.map((wire) => this.live.indexOf(wire)), lastValues };
  }

  /** Takes a wire out of the state if no more than a measurement is left for it. */
  private release(wire: Wire): void {
    if (wire.kept) return;
    if (wire.operations.length === 0) this.split(wire, [identityTransfer()], null);
    else if (wire.operations.length === 1 && wire.operations[0].value && this.isNext(wire.operations[0]))
      this.take(wire.operations[0]);
  }

  private split(wire: Wire, transfers: TransferMatrix[], value: BitValue | null): void {
    const axis = this.axisOf(wire);
    const drop = wire.operations.length === 0 && !wire.kept;
    this.calls.push({ kind: 'split', width: this.live.length, condition: null, axis, transfers, value, drop });
    if (drop) this.live.splice(axis, 1);
  }

  private axisOf(wire: Wire): number {
    const axis = this.live.indexOf(wire);
    if (axis >= 0) return axis;
    this.calls.push({ kind: 'add', width: this.live.length, condition: null, qubit: wire.qubit });
    return this.live.push(wire) - 1;
  }
}

/** Takes, each time, the operation that makes the state grow least; of equals, the first. It uses up `circuit`. */
export function sequenceGreedily(circuit: FusedCircuit): KernelSequence | null {
  const { operations } = circuit;
  const planner = new Sequencer(circuit);
  for (let first = 0; first < operations.length && planner.live.length <= MAX_PLANNED_WIDTH;) {
    // All before `first` are planned, so it is either next or planned too.
    if (!planner.isNext(operations[first])) {
      first++;
      continue;
    }
    let best = operations[first];
    let least = growthOf(best, planner.live);
    for (let i = first + 1; least > 0 && i < Math.min(operations.length, first + LOOKAHEAD); i++) {
      const growth = planner.isNext(operations[i]) ? growthOf(operations[i], planner.live) : Infinity;
      if (growth >= least) continue;
      best = operations[i];
      least = growth;
    }
    planner.take(best);
  }
  return planner.finish();
}

/** Takes the operations in `order`, but each wire's last measurement as early as it can. It uses up `circuit`. */
export function sequenceInOrder(circuit: FusedCircuit, order: readonly FusedOperation[]): KernelSequence | null {
  const planner = new Sequencer(circuit);
  for (const operation of order) {
    if (planner.live.length <= MAX_PLANNED_WIDTH && planner.isNext(operation)) planner.take(operation);
  }
  return planner.finish();
}
