// What a fault at each point of a readable circuit would do, by one backward pass with the rotations left out.
import { AXIS, type Axis, asPauliGates, quarterTurnsOf } from '../circuit/pauli-gates.js';
import { axesOf } from '../circuit/pauli.js';
import type { Tracking } from '../experiment/preparation/tracking.js';
import { SignedPropagator } from '../sim/faults/propagator.js';
import { type Drawn, isMagic } from './layout.js';
import { isPauliFeedback } from './readable.js';

/** A set of tracked operators. Bits 2i and 2i + 1 are X and Z of data qubit i at the end, and the checks follow those. */
export type Columns = bigint;

export const only = (column: number): Columns => 1n << BigInt(column);
export const has = (columns: Columns, column: number): boolean => (columns & only(column)) !== 0n;

/** By axis, a Pauli's two columns; and by those, its axis. */
const PARTS = [0, 1, 3, 2];

/** The columns whose product is a Pauli on the data. */
export const columnsOfPauli = (pauli: readonly Axis[]): Columns =>
  pauli.reduceRight((high, axis) => 4n * high + BigInt(PARTS[axis]), 0n);

export const pauliOfColumns = (columns: Columns, width: number): Axis[] =>
  Array.from({ length: width }, (_, data) => PARTS[Number((columns >> BigInt(2 * data)) & 3n)]);

/** A wire just after one operation. */
export interface Segment {
  place: number;
  qubit: number;
  /** By axis: the operators that a Pauli here would flip. */
  flips: Columns[];
  /** The data qubit that it holds: every error here ends as one on that data qubit, and on no other. Or -1. */
  data: number;
}

export interface Trace {
  /** The number of data qubits. */
  width: number;
  /** The latest first. */
  segments: Segment[];
  /** For each reset, measurement and `if` of more than Paulis: the operators that it makes random. */
  randomised: Columns[];
  /** The latest first, each with the operators that it turns. */
  rotations: { place: number; flips: Columns; angle: number }[];
}

export function traceBack(operations: readonly Drawn[], dataQubits: readonly number[], tracking: Tracking): Trace {
  const firstCheck = 2 * dataQubits.length;
  const columnCount = firstCheck + tracking.detectors.length;
  const qubitCount = operations.reduce((most, { qubits }) => Math.max(most, ...qubits), 0) + 1;
  const propagator = new SignedPropagator(qubitCount, columnCount);
  const trace: Trace = { width: dataQubits.length, segments: [], randomised: [], rotations: [] };

  /** By bit: the operators that a wrong result would flip. */
  const readers = new Map<number, Columns>();
  const addReaders = (bits: readonly number[], columns: Columns): void =>
    bits.forEach((bit) => readers.set(bit, (readers.get(bit) ?? 0n) ^ columns));
  const include = (columns: Columns, qubit: number, axis: Axis): void => {
    for (let column = 0; column < columnCount; column++)
      if (has(columns, column)) propagator.include(column, qubit, axis);
  };
  dataQubits.forEach((qubit, data) => {
    include(only(2 * data), qubit, AXIS.X);
    include(only(2 * data + 1), qubit, AXIS.Z);
    for (const { pauli, bits } of tracking.frame) addReaders(bits, propagator.flippedBy(qubit, axesOf(pauli)[data]));
  });
  tracking.detectors.forEach(({ bits }, check) => addReaders(bits, only(firstCheck + check)));

  for (const [place, operation] of [...operations.entries()].reverse()) {
    const { qubits, axis = AXIS.Z } = operation;
    const [qubit] = qubits;
    const segments = qubits.map((own): Segment => {
      const flips = [0, AXIS.X, AXIS.Y, AXIS.Z].map((each) => propagator.flippedBy(own, each));
      const [x, y, z] = flips.slice(1).map((columns) => BigInt.asUintN(firstCheck, columns));
      const data = x && y && z ? dataQubits.findIndex((_, index) => (x | z) === 3n * only(2 * index)) : -1;
      return { place, qubit: own, flips, data };
    });
    trace.segments.push(...segments);
    const { flips } = segments[0] ?? {};

    if (operation.kind === 'reset') {
      trace.randomised.push(flips[axis]);
      propagator.rows.fill(0, propagator.rowOf(qubit, 0), propagator.rowOf(qubit + 1, 0));
    } else if (operation.kind === 'measure') {
      trace.randomised.push(flips[axis]);
      include(readers.get(operation.bit) ?? 0n, qubit, axis);
      readers.delete(operation.bit);
    } else if (operation.kind === 'if') {
      if (operation.bits.length > 1 || !isPauliFeedback(operation))
        trace.randomised.push(...segments.flatMap((segment) => segment.flips));
      else {
        for (const each of [...operation.then, ...operation.else].filter((pauli) => pauli.kind === 'gate'))
          addReaders(operation.bits, propagator.flippedBy(each.qubits[0], ' xyz'.indexOf(each.name)));
      }
    } else if (operation.kind === 'gate') {
      for (const part of asPauliGates(operation).reverse()) {
        if (part.kind === 'controlled') propagator.controlled(qubit, part.axes[0], qubits[1], part.axes[1]);
        else if (isMagic(operation)) trace.rotations.push({ place, flips: flips[part.axis], angle: part.angle });
        else propagator.turn(qubit, part.axis, quarterTurnsOf(part.angle)!);
      }
    }
  }
  return trace;
}
