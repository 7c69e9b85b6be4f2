// What a circuit's own language cannot say, or a device would refuse, is kept in comments that start with "qratchet:".
import { type Operation, type Register, bitCountOf } from '../../circuit/circuit.js';
import { isStim } from '../../circuit/language.js';
import { letterOn } from '../../circuit/pauli.js';
import { parseQasm } from '../../circuit/qasm/parse.js';
import { bitName } from '../../circuit/qasm/write.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import type { Parity } from '../../sim/detector-circuit.js';
import { addParities } from '../../sim/parities.js';
import type { Tracking } from './tracking.js';

export interface Note {
  word: string;
  rest: string;
  line: number;
  refuse(problem: string): never;
}

/** By the mark that starts a comment. */
const WORDS = { '//': ['data', 'check', 'frame'], '#': ['data', 'frame', 'run', 'skip'] };

export function notesIn(text: string, source: string): Note[] {
  const mark = isStim(text, source) ? '#' : '//';
  const pattern = new RegExp(`^\\s*${mark}\\s*qratchet:\\s*(${WORDS[mark].join('|')})\\s(.*)$`);
  return text.split(/\r\n|\r|\n/).flatMap((whole, index) => {
    const found = pattern.exec(whole);
    if (!found) return [];
    const refuse = (problem: string): never => {
      throw new InputError(`${source}, line ${index + 1}: ${problem}`);
    };
    return { word: found[1], rest: found[2].trim(), line: index + 1, refuse };
  });
}

/** A list such as "0,3,7": the qubit that holds data qubit 0, and so on. */
export function parseDataQubits(list: string, count: number | null, refuse: (problem: string) => never): number[] {
  if (!/^\d{1,5}(\s*[,\s]\s*\d{1,5})*$/.test(list.trim()))
    refuse('give the data qubits by their numbers, as in 0,3,7.');
  const qubits = list.match(/\d+/g)!.map(Number);
  const twice = qubits.find((qubit, index) => qubits.indexOf(qubit) < index);
  if (twice !== undefined) refuse(`qubit ${twice} is named twice as data. Name each once.`);
  if (count !== null && qubits.length !== count)
    refuse(`this names ${counted(qubits.length, 'data qubit')}, and the protocol has ${count}.`);
  return qubits;
}

export function dataNote(dataQubits: readonly number[]): string {
  return `qratchet: data ${dataQubits.join(',')}`;
}

/** The text with its data qubits named at its end, so that whatever stores the text keeps them. */
export function withDataNote(text: string, source: string, dataQubits: readonly number[]): string {
  return `${text.trimEnd()}\n${isStim(text, source) ? '#' : '//'} ${dataNote(dataQubits)}\n`;
}

/** The last such note counts. */
export function readDataNote(notes: readonly Note[], count: number | null): number[] | undefined {
  const note = notes.findLast(({ word }) => word === 'data');
  return note && parseDataQubits(note.rest, count, note.refuse);
}

/**
 * The checks that `syndrome` does not hold, and the frame: "check m[0] ^ m[1]" and "frame Z0*X3 if m[0]", where the
 * numbers after the letters are those of data qubits.
 */
export function describeTracking(
  { detectors = [], frame = [] }: Partial<Tracking>,
  registers: readonly Register[],
): string[] {
  const sumText = ({ bits, isInverted }: Parity): string =>
    [...bits.map((bit) => bitName(registers, bit)), ...(isInverted ? ['1'] : [])].join(' ^ ');
  const productText = (pauli: string): string =>
    [...pauli].flatMap((_, qubit) => (letterOn(pauli, qubit) === 'I' ? [] : letterOn(pauli, qubit) + qubit)).join('*');
  return [
    ...detectors
      .map((detector) => `check ${sumText(detector)}`)
      .filter((text) => !/^check syndrome\[\d+\]$/.test(text)),
    ...frame.map((update) => `frame ${productText(update.pauli)} if ${sumText(update)}`),
  ];
}

export function readTrackingNotes(
  notes: readonly Note[],
  registers: readonly Register[],
  dataQubitCount: number,
): Tracking {
  const names = Array.from({ length: bitCountOf({ registers }) }, (_, bit) => bitName(registers, bit));
  const sumIn = (text: string, { refuse }: Note): Parity =>
    addParities(
      ...text.split('^').map((each) => {
        const term = each.trim();
        if (term === '0' || term === '1') return { bits: [], isInverted: term === '1' };
        return names.includes(term)
          ? { bits: [names.indexOf(term)] }
          : refuse(`this note names "${term}", which is no bit.`);
      }),
    );
  const frame = notes
    .filter(({ word }) => word === 'frame')
    .map((note) => {
      const [, product, sum] =
        /^([XYZ]\d+(?:\*[XYZ]\d+)*) if (.+)$/.exec(note.rest) ??
        note.refuse('write a frame as "frame Z0*X3 if m[0] ^ m[1]".');
      const letters = Array<string>(dataQubitCount).fill('I');
      for (const factor of product.split('*')) {
        const qubit = Number(factor.slice(1));
        if (letters[qubit] !== 'I')
          note.refuse(`${factor} is on no data qubit, or on one that this frame has named already.`);
        letters[qubit] = factor[0];
      }
      return { pauli: letters.reverse().join(''), ...sumIn(sum, note) };
    });
  return { detectors: notes.filter(({ word }) => word === 'check').map((note) => sumIn(note.rest, note)), frame };
}

/**
 * In a Stim file, "run delay[160dt] $3;" gives an operation of the device that Stim lacks, in OpenQASM, where `rec[k]` is
 * record k. Any lines that spell it in Stim stand between the notes "skip from here" and "skip to here".
 */
export function readRunNote({ rest: statement, refuse }: Note, recordCount: number): readonly Operation[] {
  try {
    // The reader would widen a condition on a small register to all of it.
    const declaration = statement.includes('rec[') ? `bit[${recordCount + 6}] rec;` : '';
    return parseQasm(`OPENQASM 3.0; include "stdgates.inc"; ${declaration} ${statement}`, 'this note').operations;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refuse(error.message);
  }
}
