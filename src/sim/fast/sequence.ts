// Orders a fused circuit so that its state stays small: a qubit joins at its first gate and leaves after its last.
import type { FusedCircuit, FusedOperation, Wire } from './fuse.js';
import { type Permutation, type TransferMatrix, identityTransfer, permutationOf, thenReadout } from './transfer.js';

/** One pass over the state. `width` counts the qubits in the state before it; qubit `axis` has the stride 4^axis. */
export type KernelCall =
  | { kind: 'add'; width: number }
  | { kind: 'pair'; width: number; axes: number[]; before: TransferMatrix[]; gate: Permutation; depolarizing: number }
  /** Each transfer starts a branch, which records its own index in `bit` (-1 for none). `drop` removes the qubit. */
  | { kind: 'split'; width: number; axis: number; transfers: TransferMatrix[]; bit: number; drop: boolean };

export interface KernelSequence {
  calls: KernelCall[];
  /** The axis on which each kept qubit ends. */
  keptAxes: number[];
}

/** How far ahead in the circuit's order an operation may be taken from. It bounds the cost of planning. */
const LOOKAHEAD = 64;

function isNext(operation: FusedOperation): boolean {
  return operation.wires.every((wire) => wire.operations[wire.operations.length - 1] === operation);
}

/** The base-2 logarithm of the factor by which an operation makes all later work grow. */
function growthOf(operation: FusedOperation, live: readonly Wire[]): number {
  let growth = operation.recorded ? 1 : 0;
  for (const wire of operation.wires) {
    if (!live.includes(wire)) growth += 2;
    else if (wire.operations.length === 1 && !wire.kept) growth -= 2;
  }
  return growth;
}

class Sequencer {
  readonly calls: KernelCall[] = [];

  /** `live` lists the wires in the state, by axis. */
  constructor(readonly live: Wire[]) {}

  /** Plans an operation, and with it any last measurement that it makes possible. */
  take(operation: FusedOperation): void {
    const { channel, wires, before } = operation;
    const axes = wires.map((wire) => this.axisOf(wire));
    for (const wire of wires) wire.operations.pop();
    if (channel.kind === 'measure') {
      const transfers = [0, 1].map((recorded) => thenReadout(before[0], channel, recorded));
      if (operation.recorded) this.split(wires[0], transfers, channel.bit);
      else this.split(wires[0], [transfers[0].map((value, i) => value + transfers[1][i])], -1);
      return;
    }
    const { depolarizing, gate } = channel;
    this.calls.push({
      kind: 'pair',
      width: this.live.length,
      axes,
      before,
      gate: permutationOf(gate.name),
      depolarizing,
    });
    for (const wire of wires) this.release(wire);
  }

  /** Takes a wire out of the state if no more than a measurement is left for it. */
  release(wire: Wire): void {
    if (wire.kept) return;
    if (wire.operations.length === 0) this.split(wire, [identityTransfer()], -1);
    else if (wire.operations.length === 1 && wire.operations[0].recorded) this.take(wire.operations[0]);
  }

  split(wire: Wire, transfers: TransferMatrix[], bit: number): void {
    const axis = this.axisOf(wire);
    const drop = wire.operations.length === 0 && !wire.kept;
    this.calls.push({ kind: 'split', width: this.live.length, axis, transfers, bit, drop });
    if (drop) this.live.splice(axis, 1);
  }

  private axisOf(wire: Wire): number {
    const axis = this.live.indexOf(wire);
    if (axis >= 0) return axis;
    this.calls.push({ kind: 'add', width: this.live.length });
    return this.live.push(wire) - 1;
  }
}

/** Takes, each time, the operation that makes the state grow least; of equals, the first. It uses up `circuit`. */
export function sequenceKernels({ operations, given, kept }: FusedCircuit): KernelSequence {
  const planner = new Sequencer([...given]);
  for (const wire of given) planner.release(wire);
  for (let first = 0; first < operations.length;) {
    // All before `first` are planned, so it is either next on its wires or planned too.
    if (!isNext(operations[first])) {
      first++;
      continue;
    }
    let best = operations[first];
    let least = growthOf(best, planner.live);
    for (let i = first + 1; least > 0 && i < Math.min(operations.length, first + LOOKAHEAD); i++) {
      const growth = isNext(operations[i]) ? growthOf(operations[i], planner.live) : Infinity;
      if (growth >= least) continue;
      best = operations[i];
      least = growth;
    }
    planner.take(best);
  }
  for (const wire of kept) planner.split(wire, [wire.pending], -1);
  return { calls: planner.calls, keptAxes: kept.map((wire) => planner.live.indexOf(wire)) };
}
