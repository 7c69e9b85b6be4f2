// A preparation in OpenQASM. It may end by measuring data qubit i into `readout[i]`, and hold its checks in `syndrome`.
import {
  type Circuit,
  type Operation,
  type Register,
  bitCountOf,
  placesOfBits,
  withRegisterOrder,
} from '../../circuit/circuit.js';
import { withResultsKept } from '../../circuit/qasm/computed-bits.js';
import { parseProgram } from '../../circuit/qasm/parse.js';
import { bitName } from '../../circuit/qasm/write.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import type { Parity } from '../../sim/detector-circuit.js';
import { notesIn, readDataNote, readTrackingNotes } from './notes.js';
import { bitsMeasuredIn, trackedBy } from './tracking.js';
import { type Draft, unmeasuredQubits, describeData, detectorsOf, withoutIdleQubits } from './written.js';

type Refuse = (problem: string, place?: number) => never;

/** The qubits that hold the state: those last measured into each bit of `readout`. Returns those measurements' places. */
function findReadouts({ operations, registers }: Circuit, refuse: Refuse): number[] {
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
function bodyBefore(operations: readonly Operation[], readouts: number[], refuse: Refuse): Operation[] {
  const late = new Set<number>();
  const readBits = new Set<number>();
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

/** The places of the measurements that end the data qubits, in a circuit with no `readout` register. */
function lastMeasurements({ operations }: Circuit, dataQubits: readonly number[]): number[] {
  const acts = ({ kind }: Operation): boolean => kind !== 'barrier' && kind !== 'delay';
  return dataQubits
    .map((qubit) => operations.findLastIndex((each) => acts(each) && each.qubits.includes(qubit)))
    .filter((place) => operations[place]?.kind === 'measure');
}

/** The measurements whose result a later one overwrites before any `if` reads it. */
function lostResults({ operations }: Circuit): { place: number; bit: number }[] {
  const unread = new Map<number, number>();
  return operations.flatMap((operation, place) => {
    if (operation.kind === 'if') for (const bit of operation.bits) unread.delete(bit);
    if (operation.kind !== 'measure') return [];
    const earlier = unread.get(operation.bit);
    unread.set(operation.bit, place);
    return earlier === undefined ? [] : { place: earlier, bit: operation.bit };
  });
}

export function draftOfQasm(qasm: string, source: string, dataQubitCount: number): Draft {
  const { circuit: parsed, computedBits, declaredQubits, lineOf, warnings } = parseProgram(qasm, source);
  const refuse: Refuse = (problem, place = parsed.operations.length - 1) => {
    throw new InputError(`${source}, line ${lineOf(place)}: ${problem}`);
  };
  const readout = parsed.registers.find(({ name }) => name === 'readout');
  if (readout && readout.size !== dataQubitCount) {
    refuse(
      `readout has ${counted(readout.size, 'bit')}, and the protocol has ${dataQubitCount} data qubits. Give one bit to each.`,
    );
  }
  // With no readout any result may be a check, so none may be lost to a later one.
  const kept = readout ? parsed : withResultsKept(parsed, () => true).circuit;
  const given = readout ? kept : { ...kept, registers: [...kept.registers, { name: 'readout', size: dataQubitCount }] };
  const rank = ({ name }: Register): number => (name === 'syndrome' ? 0 : name === 'readout' ? 2 : 1);
  const registers = given.registers.toSorted((a, b) => rank(a) - rank(b));
  const circuit = withRegisterOrder(given, registers);

  const notes = notesIn(qasm, source);
  const stated = readDataNote(notes, dataQubitCount);
  const found = readout ? findReadouts(circuit, refuse) : null;
  const dataQubits =
    found?.map((place) => circuit.operations[place].qubits[0]) ??
    stated ??
    unmeasuredQubits(
      circuit.operations,
      dataQubitCount,
      (problem) => refuse(`the circuit has no register named readout. It ${problem}`),
      declaredQubits,
    );
  if (stated && String(stated) !== String(dataQubits))
    refuse(
      `readout takes the data from qubits ${dataQubits.join(', ')}, and not from those of --data. Leave one of them out.`,
    );
  const twice = dataQubits.findIndex((qubit, index) => dataQubits.indexOf(qubit) < index);
  if (twice >= 0) refuse('this qubit is measured into two bits of readout. Give each bit its own.', found![twice]);
  const readouts = found ?? lastMeasurements(circuit, dataQubits);
  const body = withoutIdleQubits(bodyBefore(circuit.operations, readouts, refuse), dataQubits);

  const places = placesOfBits(given.registers, registers);
  const computed = new Map(
    computedBits.map(({ bit, bits, isInverted }) => [
      places[bit],
      { bits: bits.map((each) => places[each]), isInverted },
    ]),
  );
  const firstReadout = bitCountOf({ registers }) - dataQubitCount;
  if ([...computed.keys()].some((bit) => bit >= firstReadout))
    refuse('a bit of readout is set from other bits. Leave that out: the Pauli frame is found and applied.');
  const noted = readTrackingNotes(notes, registers, dataQubitCount);
  const checks = [
    ...detectorsOf({ registers }).map((check) => computed.get(check.bits[0]) ?? check),
    ...noted.detectors,
  ];
  const readoutBits = bitsMeasuredIn(readouts.map((place) => circuit.operations[place]));
  if ([...checks, ...noted.frame].some(({ bits }: Parity) => bits.some((bit) => readoutBits.includes(bit))))
    refuse('a check or the frame reads the readout of the data. They may read only the results before it.');
  const summed = new Set([...computed.values()].flatMap(({ bits }) => bits));
  const replaced = circuit.operations.flatMap((each, place) =>
    each.kind === 'measure' && computed.has(each.bit) && !summed.has(each.bit) ? { place, bit: each.bit } : [],
  );
  const lost = [...lostResults(circuit), ...replaced];
  const others = lost.length > 1 ? ` So it is with ${counted(lost.length - 1, 'more result')}.` : '';
  const lossWarnings = lost
    .slice(0, 1)
    .map(
      ({ place, bit }) =>
        `${source}, line ${lineOf(place)}: this result is overwritten in ${bitName(registers, bit)} before anything reads it, so it rejects no shot.${others} Give each check its own bit of syndrome.`,
    );
  const isPlain = readout && computed.size === 0 && noted.detectors.length === 0;
  const isSaid = checks.length > 0 || noted.frame.length > 0;
  return {
    written: {
      registers,
      body,
      dataQubits,
      ...trackedBy({ detectors: isPlain ? undefined : checks, frame: noted.frame }),
    },
    unsaid: !readout ? 'checks' : isSaid ? 'nothing' : 'checks with a frame',
    assumed: readout || stated ? [] : [describeData(dataQubits)],
    warnings: [...warnings, ...(readout ? lossWarnings : [])],
  };
}
