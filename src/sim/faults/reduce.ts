// A noiseless circuit, reduced to what its rotations touch. With every Clifford gate moved to the start, it is a list of
// Pauli rotations and measurements on |0...0>. A qubit needs amplitudes only from the rotation that first turns it until
// a detector fixes it again, so the distance-5 cultivation circuit has 42 qubits and needs 2^10 amplitudes.
import { AXIS, type Axis, nextAxis } from '../../circuit/pauli-gates.js';
import { InputError } from '../../common/errors.js';
import type { PropagatedFaults } from './propagate.js';

/** The most qubits with amplitudes at one time. */
const MAX_ACTIVE_QUBITS = 20;

/** i^phase X^x Z^z, with a bit of each mask for each active qubit. */
export interface ActivePauli {
  x: number;
  z: number;
  phase: number;
}

/**
 * What one column's operator does to the amplitudes. `adds` is a rotation that makes a qubit active, the highest.
 * `projects` is a measurement that removes the qubit `pivot`. One that is `random` or `fixed` touches no amplitude.
 */
export interface Step {
  kind: 'adds' | 'rotates' | 'projects' | 'random' | 'fixed';
  column: number;
  pauli: ActivePauli;
  pivot: number;
  /** The later columns that change sign if the step's own does, or if its measurement reads 1. */
  frame: bigint;
}

export interface ReducedCircuit {
  /** The rotations and detectors, in the order to run them. */
  steps: Step[];
  observables: Step[];
  /** By `pauliIndex`; null where its mean is 0. */
  outputPaulis: (ActivePauli | null)[];
  mostActive: number;
}

/** The order in which to run: each detector as early as the rotations that it anticommutes with allow. */
function runningOrder({ columns, turnedBy }: PropagatedFaults): number[] {
  const order: number[] = [];
  let waiting = Array.from({ length: columns.observables - columns.detectors }, (_, i) => columns.observables - 1 - i);
  for (let rotation = columns.detectors - 1; rotation >= 0; rotation--) {
    const isTurned = (column: number): boolean => ((turnedBy[rotation] >> BigInt(column)) & 1n) === 1n;
    order.push(...waiting.filter(isTurned), rotation);
    waiting = waiting.filter((column) => !isTurned(column));
  }
  return [...order, ...waiting].reverse();
}

/** A Pauli on any number of qubits, as i^phase X^x Z^z. */
interface WidePauli {
  x: bigint;
  z: bigint;
  phase: number;
}

function product(left: WidePauli, right: WidePauli, phase = 0): WidePauli {
  let swaps = 0;
  for (let both = left.z & right.x; both > 0n; both &= both - 1n) swaps++;
  return { x: left.x ^ right.x, z: left.z ^ right.z, phase: (phase + left.phase + right.phase + 2 * swaps) & 3 };
}

const hasX = (axis: Axis): boolean => axis === AXIS.X || axis === AXIS.Y;

/** It changes the basis as it goes, in `start`, so that every qubit which is not active is in |0>. */
class Reducer {
  private readonly active: number[] = [];
  private readonly inactive: Set<number>;
  private later: bigint;
  mostActive = 0;

  constructor(private readonly faults: PropagatedFaults) {
    this.inactive = new Set(Array(faults.inputCount).keys());
    this.later = (1n << BigInt(faults.columns.count)) - 1n;
  }

  stepFor(column: number): Step {
    const { start, columns } = this.faults;
    const isRotation = column < columns.detectors;
    this.later ^= 1n << BigInt(column);
    const flipped = [...this.inactive].find((qubit) => hasX(start.axisOf(column, qubit)));
    if (flipped !== undefined) {
      this.gatherOn(flipped, column, [...this.active, ...this.inactive]);
      const frame = start.flippedBy(flipped, AXIS.Z) & this.later;
      if (start.isNegative(column)) start.turn(flipped, AXIS.Z, 2);
      if (isRotation) this.activate(flipped);
      else this.hadamard(flipped);
      return { kind: isRotation ? 'adds' : 'random', column, pauli: { x: 0, z: 0, phase: 0 }, pivot: -1, frame };
    }
    const pauli = this.narrowed(this.widePauli(column))!;
    if (isRotation || (pauli.x | pauli.z) === 0)
      return { kind: isRotation ? 'rotates' : 'fixed', column, pauli, pivot: -1, frame: 0n };
    const pivot = 31 - Math.clz32(pauli.x || pauli.z);
    const [qubit] = this.active.splice(pivot, 1);
    if (pauli.x === 0) {
      for (const other of this.active) if (start.axisOf(column, other)) start.controlled(other, AXIS.Z, qubit, AXIS.X);
      if (start.isNegative(column)) start.turn(qubit, AXIS.X, 2);
    } else {
      this.gatherOn(qubit, column, this.active);
      if (start.isNegative(column)) start.turn(qubit, AXIS.Z, 2);
      this.hadamard(qubit);
    }
    this.inactive.add(qubit);
    return { kind: 'projects', column, pauli, pivot, frame: start.flippedBy(qubit, AXIS.X) & this.later };
  }

  outputPaulis(): (ActivePauli | null)[] {
    const { output, count } = this.faults.columns;
    let paulis: WidePauli[] = [{ x: 0n, z: 0n, phase: 0 }];
    for (let column = output; column < count; column += 2) {
      const y = this.widePauli(column);
      const x = this.widePauli(column + 1);
      paulis = [paulis[0], x, y, product(y, x, 1)].flatMap((factor) => paulis.map((each) => product(each, factor)));
    }
    return paulis.map((each) => this.narrowed(each));
  }

  /** Leaves a column as X on `pivot` alone, by gates that do nothing where that qubit is 0. */
  private gatherOn(pivot: number, column: number, others: readonly number[]): void {
    const { start } = this.faults;
    for (const other of others) {
      const axis = start.axisOf(column, other);
      if (axis !== 0 && other !== pivot) start.controlled(pivot, AXIS.Z, other, axis);
    }
    if (start.axisOf(column, pivot) === nextAxis(AXIS.X)) start.turn(pivot, AXIS.Z, 1);
  }

  private hadamard(qubit: number): void {
    this.faults.start.turn(qubit, AXIS.Y, 1);
    this.faults.start.turn(qubit, AXIS.Z, 2);
  }

  private activate(qubit: number): void {
    this.inactive.delete(qubit);
    this.mostActive = Math.max(this.mostActive, this.active.push(qubit));
    if (this.mostActive <= MAX_ACTIVE_QUBITS) return;
    throw new InputError(
      `The circuit's rotations put over ${MAX_ACTIVE_QUBITS} qubits beyond a stabilizer state at once, which is the limit.`,
    );
  }

  /** The active qubits are its lowest bits. */
  private widePauli(column: number): WidePauli {
    const { start } = this.faults;
    const pauli = { x: 0n, z: 0n, phase: start.isNegative(column) ? 2 : 0 };
    [...this.active, ...this.inactive].forEach((qubit, place) => {
      const axis = start.axisOf(column, qubit);
      if (hasX(axis)) pauli.x |= 1n << BigInt(place);
      if (axis >= AXIS.Y) pauli.z |= 1n << BigInt(place);
      if (axis === AXIS.Y) pauli.phase = (pauli.phase + 1) & 3;
    });
    return pauli;
  }

  /** Null if it flips a qubit that is in |0>. */
  private narrowed({ x, z, phase }: WidePauli): ActivePauli | null {
    const width = this.active.length;
    return x >> BigInt(width) > 0n ? null : { x: Number(x), z: Number(BigInt.asUintN(width, z)), phase };
  }
}

/** It uses up `faults.start`. Throws InputError if too many qubits would be active. */
export function reduceCircuit(faults: PropagatedFaults): ReducedCircuit {
  const reducer = new Reducer(faults);
  const { observables: first, output } = faults.columns;
  const steps = runningOrder(faults).map((column) => reducer.stepFor(column));
  const observables = Array.from({ length: output - first }, (_, index) => reducer.stepFor(first + index));
  return { steps, observables, outputPaulis: reducer.outputPaulis(), mostActive: reducer.mostActive };
}
