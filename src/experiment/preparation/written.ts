// A preparation that a person wrote in OpenQASM. It ends by measuring data qubit i into `readout[i]`, and a shot is
// accepted when every bit of `syndrome` is 0.
import {
  type Circuit,
  type Operation,
  type Register,
  barrier,
  bitCountOf,
  withRegisterOrder,
} from '../../circuit/circuit.js';
import { parseProgram } from '../../circuit/qasm/parse.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import type { Parity } from '../../sim/detector-circuit.js';
import type { Tracking } from './tracking.js';

/** Masks of bits are 32-bit numbers. */
const MAX_BITS = 30;

/** A preparation on the qubits that its text names. */
export interface WrittenCircuit extends Partial<Tracking> {
  /** `syndrome` if there is one, then the free registers, then `readout`. Bits are numbered in this order. */
  registers: readonly Register[];
  body: Operation[];
  dataQubits: number[];
  /** Of a Stim file in layers: for each `TICK`, how many operations of `body` come before it. */
  ticks?: number[];
  /** A Stim file's `QUBIT_COORDS`, by qubit. */
  coordinates?: Record<number, readonly number[]>;
}

/** The qubits that hold the state: those last measured into each bit of `readout`. Returns those measurements' places. */
function findReadouts(
  { operations, registers }: Circuit,
  refuse: (problem: string, place?: number) => never,
): number[] {
  const { size } = registers.at(-1)!;
  const first = bitCountOf({ registers }) - size;
  return Array.from({ length: size }, (_, index) => {
    const place = operations.findLastIndex((each) => each.kind === 'measure' && each.bit === first + index);
    return place >= 0
      ? place
      : refuse(`nothing is measured into readout[${index}]. End with "readout[${index}] = measure ...;".`);
  });
}

/** Leaves out the readouts, and the barriers and delays after them. Refuses anything else that must wait for one. */
function bodyBefore(
  operations: readonly Operation[],
  readouts: number[],
  refuse: (problem: string, place?: number) => never,
): Operation[] {
  const [late, readBits] = [new Set<number>(), new Set<number>()];
  return operations.filter((operation, place) => {
    const isLate =
      operation.qubits.some((qubit) => late.has(qubit)) ||
      (operation.kind === 'if' && operation.bits.some((bit) => readBits.has(bit)));
    if (!isLate && !readouts.includes(place)) return true;
    if (operation.kind === 'measure' && readouts.includes(place)) readBits.add(operation.bit);
    else if (operation.kind !== 'barrier' && operation.kind !== 'delay') {
      refuse('this comes after a data qubit is measured into readout. A preparation ends with its readout.', place);
    }
    for (const qubit of operation.qubits) late.add(qubit);
    return false;
  });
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

/** `source` names the text in messages. */
export function readWrittenCircuit(qasm: string, source: string, dataQubitCount: number): WrittenCircuit {
  const { circuit: given, lineOf } = parseProgram(qasm, source);
  const refuse = (problem: string, place = given.operations.length - 1): never => {
    throw new InputError(`${source}, line ${lineOf(place)}: ${problem}`);
  };
  const readout = given.registers.find(({ name }) => name === 'readout');
  if (!readout) {
    refuse(
      `the circuit has no register named readout. Declare "bit[${dataQubitCount}] readout;", and end by measuring data qubit i into readout[i].`,
    );
  } else if (readout.size !== dataQubitCount) {
    refuse(
      `readout has ${counted(readout.size, 'bit')}, and the protocol has ${dataQubitCount} data qubits. Give one bit to each.`,
    );
  }
  if (bitCountOf(given) > MAX_BITS)
    refuse(`the circuit has ${bitCountOf(given)} bits, and a preparation may have ${MAX_BITS}.`);
  const rank = ({ name }: Register): number => (name === 'syndrome' ? 0 : name === 'readout' ? 2 : 1);
  const registers = given.registers.toSorted((a, b) => rank(a) - rank(b));
  const circuit = withRegisterOrder(given, registers);
  const readouts = findReadouts(circuit, refuse);
  const dataQubits = readouts.map((place) => circuit.operations[place].qubits[0]);
  const twice = dataQubits.findIndex((qubit, index) => dataQubits.indexOf(qubit) < index);
  if (twice >= 0) refuse('this qubit is measured into two bits of readout. Give each bit its own.', readouts[twice]);
  return {
    registers,
    body: withoutIdleQubits(bodyBefore(circuit.operations, readouts, refuse), dataQubits),
    dataQubits,
  };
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
  const size = registers.find(({ name }) => name === 'syndrome')?.size ?? 0;
  return detectors ?? Array.from({ length: size }, (_, bit) => ({ bits: [bit] }));
}

/** A mask of the bits of `syndrome`, which are the lowest. */
export function syndromeMask(registers: readonly Register[]): number {
  return 2 ** (registers.find(({ name }) => name === 'syndrome')?.size ?? 0) - 1;
}
