// A preparation that a person wrote, in OpenQASM or Stim.
import { type Operation, type Register, barrier } from '../../circuit/circuit.js';
import { counted } from '../../common/format.js';
import type { Parity } from '../../sim/detector-circuit.js';
import type { Tracking } from './tracking.js';

/** A preparation on the qubits that its text names. With no `detectors`, a shot is accepted if `syndrome` is all 0. */
export interface WrittenCircuit extends Partial<Tracking> {
  /** `syndrome` if there is one, then the free registers, then `readout`. Bits are numbered in this order. */
  registers: readonly Register[];
  body: Operation[];
  dataQubits: number[];
  /** Of a Stim file with a `TICK`: the same circuit layer by layer, with its first resets. MX is `h`, `measure`, `h`. */
  layers?: Operation[][];
  /** A Stim file's `QUBIT_COORDS`, by qubit. */
  coordinates?: Record<number, readonly number[]>;
}

/** A Stim file's own final check, with the detectors and observables that read it. */
export interface Tail {
  operations: Operation[];
  parities: Parity[];
}

/** What a text says, before any simulation. */
export interface Draft {
  written: WrittenCircuit;
  /**
   * What a run with no noise must add. `signs`: the value of each stated check. `checks`: those, and every fixed parity
   * as a check. `checks with a frame`: the same, but only if the circuit is not valid as it stands.
   */
  unsaid: 'nothing' | 'signs' | 'checks' | 'checks with a frame';
  tail?: Tail;
  /** Sentences on what the reader took for granted, for when the circuit proves invalid. */
  assumed: string[];
  warnings: string[];
}

export function describeData(dataQubits: readonly number[]): string {
  return `Its data were taken to be qubits ${dataQubits.join(', ')}, in that order; --data names others.`;
}

/** The qubits that are never measured, or else those that do not end so, in rising order. There must be `count`, if it is given. */
export function unmeasuredQubits(
  operations: readonly Operation[],
  count: number | null,
  refuse: (problem: string) => never,
  declared = 0,
): number[] {
  const acting = operations.filter(({ kind }) => kind !== 'barrier' && kind !== 'delay');
  const used = [...new Set(acting.flatMap(({ qubits }) => qubits))].sort((a, b) => a - b);
  const historyOf = (qubit: number): Operation[] => acting.filter(({ qubits }) => qubits.includes(qubit));
  const isNeverMeasured = (qubit: number): boolean => historyOf(qubit).every(({ kind }) => kind !== 'measure');
  const endsUnmeasured = (qubit: number): boolean =>
    historyOf(qubit).findLast(({ kind }) => kind !== 'reset')?.kind !== 'measure';
  const readings = [
    used.filter(isNeverMeasured),
    [...Array(declared).keys()].filter(isNeverMeasured),
    used.filter(endsUnmeasured),
  ];
  const data = readings.find(({ length }) => length === (count ?? length));
  if (data) return data;
  return refuse(
    `leaves ${counted(readings[0].length, 'qubit')} unmeasured, and the protocol has ${count} data qubits. Name them, as in --data ${[...Array(count!).keys()].join(',')}.`,
  );
}

/** Qiskit pads a scheduled circuit with delays on every idle qubit of the device. */
export function withoutIdleQubits(body: readonly Operation[], dataQubits: readonly number[]): Operation[] {
  const used = new Set([
    ...dataQubits,
    ...body.flatMap(({ kind, qubits }) => (kind === 'barrier' || kind === 'delay' ? [] : qubits)),
  ]);
  return body.flatMap((operation) => {
    const qubits = operation.qubits.filter((qubit) => used.has(qubit));
    return qubits.length === 0 ? [] : operation.kind === 'barrier' ? barrier(qubits) : operation;
  });
}

/** The physical qubits of a written circuit in the order of a placement: the data, and then the ancillas. */
export function placementOf({ body, dataQubits }: WrittenCircuit): number[] {
  const others = body.flatMap(({ qubits }) => qubits).sort((a, b) => a - b);
  return [...new Set([...dataQubits, ...others])];
}

/** Its own detectors, or else each bit of `syndrome`. */
export function detectorsOf({
  detectors,
  registers,
}: Pick<WrittenCircuit, 'detectors' | 'registers'>): readonly Parity[] {
  return detectors ?? Array.from({ length: syndromeSizeIn(registers) }, (_, bit) => ({ bits: [bit] }));
}

/** A mask of the bits of `syndrome`, which are the lowest. */
export function syndromeMask(registers: readonly Register[]): number {
  return 2 ** syndromeSizeIn(registers) - 1;
}

export function syndromeSizeIn(registers: readonly Register[]): number {
  return registers.find(({ name }) => name === 'syndrome')?.size ?? 0;
}
