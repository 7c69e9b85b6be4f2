// The text of a Stim file as instructions. Their meaning is in read.ts.
import { InputError, suggest } from '../../common/errors.js';
import type { Basis } from '../pauli.js';
import { type Factor, ONE_QUBIT_GATES, ROTATIONS, TWO_QUBIT_GATES } from './gates.js';

/** What the Stim reader takes. Each is far above real use. */
export const STIM_LIMITS = {
  characters: 20_000_000,
  /** Qubits are numbered below this. */
  qubits: 100_000,
  /** Instructions and their targets, once each REPEAT is written out. */
  size: 500_000,
  nesting: 64,
  /** Of one correlated error, with its alternatives. */
  correlatedQubits: 8,
};

export type Target =
  | { kind: 'qubit'; qubit: number; isInverted: boolean }
  /** `rec[-back]`. */
  | { kind: 'record'; back: number }
  | { kind: 'product'; factors: Factor[]; isInverted: boolean };

export interface Instruction {
  /** In capitals, and never an alias. */
  name: string;
  tag: string;
  args: number[];
  targets: Target[];
  line: number;
}

const ALIASES: Readonly<Record<string, string>> = {
  CNOT: 'CX', ZCX: 'CX', ZCY: 'CY', ZCZ: 'CZ', SWAPCZ: 'CZSWAP', H_XZ: 'H', SQRT_Z: 'S', SQRT_Z_DAG: 'S_DAG',
  MZ: 'M', MRZ: 'MR', RZ: 'R', CORRELATED_ERROR: 'E',
}; // prettier-ignore

function taking(least: number, most: number, names: string[]): [string, [number, number]][] {
  return names.map((name) => [name, [least, most]]);
}

/** The least and the most arguments of each instruction. */
const ARGUMENT_COUNTS = new Map([
  ...taking(0, 0, [...Object.keys(ONE_QUBIT_GATES), ...Object.keys(TWO_QUBIT_GATES)]),
  ...taking(0, 0, ['R', 'RX', 'RY', 'SPP', 'SPP_DAG', 'TICK', 'REPEAT']),
  ...taking(0, 1, ['M', 'MX', 'MY', 'MR', 'MRX', 'MRY', 'MXX', 'MYY', 'MZZ', 'MPP', 'MPAD']),
  ...taking(1, 1, [...Object.keys(ROTATIONS), 'X_ERROR', 'Y_ERROR', 'Z_ERROR', 'DEPOLARIZE1', 'DEPOLARIZE2']),
  ...taking(1, 1, ['E', 'ELSE_CORRELATED_ERROR', 'HERALDED_ERASE', 'OBSERVABLE_INCLUDE']),
  ...taking(3, 3, ['PAULI_CHANNEL_1']),
  ...taking(4, 4, ['HERALDED_PAULI_CHANNEL_1']),
  ...taking(15, 15, ['PAULI_CHANNEL_2']),
  ...taking(0, Infinity, ['DETECTOR', 'QUBIT_COORDS', 'SHIFT_COORDS', 'I_ERROR', 'II_ERROR']),
]);

const HEAD = /^([A-Za-z]\w*)(?:\[([^\]]*)\])?(?:\s*\(([^()#]*)\))?(?=$|[\s#{])/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function refuseLine(source: string, line: number, message: string): never {
  throw new InputError(`${source}, line ${line}: ${message}`);
}

type Refuse = (message: string) => never;

function excerpt(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}

function parseTarget(word: string, refuse: Refuse): Target {
  const qubitOf = (digits: string): number =>
    Number(digits) < STIM_LIMITS.qubits
      ? Number(digits)
      : refuse(`The qubit in ${excerpt(word)} is past the limit. Number qubits below ${STIM_LIMITS.qubits}.`);
  const isInverted = word.split('!').length % 2 === 0;
  if (/^!?\d+$/.test(word)) return { kind: 'qubit', qubit: qubitOf(word.replace('!', '')), isInverted };
  const record = /^rec\[-(\d+)\]$/.exec(word);
  if (record) return { kind: 'record', back: Number(record[1]) };
  if (word.startsWith('sweep['))
    refuse(`Sweep bits, such as ${excerpt(word)}, are not supported. Write out the Paulis that they control.`);
  const factors = word.split('*').map((factor) => {
    const found = /^!?([XYZ])(\d+)$/i.exec(factor);
    if (!found) return refuse(`${excerpt(word)} is not a target. Targets look like 3, !3, rec[-1] and X0*Z1.`);
    return { basis: found[1].toUpperCase() as Basis, qubit: qubitOf(found[2]) };
  });
  return { kind: 'product', factors, isInverted };
}

function parseArguments(name: string, text: string, refuse: Refuse): number[] {
  const words = text.trim() === '' ? [] : text.split(',').map((word) => word.trim());
  const bad = words.find((word) => !NUMBER.test(word) || !Number.isFinite(Number(word)));
  if (bad !== undefined) refuse(`${excerpt(bad)} is not a number.`);
  const [least, most] = ARGUMENT_COUNTS.get(name)!;
  if (words.length < least || words.length > most) {
    const wanted = most === 0 ? 'no arguments' : `${least < most ? 'at most ' : ''}${most} in brackets`;
    refuse(`${name} takes ${wanted}, and has ${words.length}.`);
  }
  return words.map(Number);
}

function nameOf(written: string, refuse: Refuse): string {
  const name = ALIASES[written.toUpperCase()] ?? written.toUpperCase();
  if (ARGUMENT_COUNTS.has(name)) return name;
  const known = [...ARGUMENT_COUNTS.keys()].map((each) => each.toLowerCase());
  const nearest = /^Did you mean "(.*)"/.exec(suggest(name, known))?.[1].toUpperCase();
  return refuse(
    `The instruction ${excerpt(written)} is not supported. Use Stim's own, or T, T_DAG, R_X, R_Y and R_Z.` +
      (nearest ? ` Did you mean ${nearest}?` : ''),
  );
}

/** The instructions, with each REPEAT written out. `source` names the file in refusals. */
export function parseStim(text: string, source: string): Instruction[] {
  if (text.length > STIM_LIMITS.characters)
    throw new InputError(`${source} is past the limit of ${STIM_LIMITS.characters} characters.`);
  const instructions: Instruction[] = [];
  const loops: { count: number; line: number; start: number; sizeBefore: number }[] = [];
  let size = 0;
  const grow = (by: number, line: number): void => {
    size += by;
    if (size > STIM_LIMITS.size)
      refuseLine(source, line, `This takes the circuit past the limit of ${STIM_LIMITS.size} operations. Shorten it.`);
  };

  text.split(/\r\n|\r|\n/).forEach((whole, index) => {
    const line = index + 1;
    const refuse: Refuse = (message) => refuseLine(source, line, message);
    let rest = whole;
    while ((rest = rest.trimStart()) !== '' && !rest.startsWith('#')) {
      if (rest.startsWith('}')) {
        const loop = loops.pop() ?? refuse('This "}" closes no REPEAT.');
        const body = instructions.slice(loop.start);
        if (body.length > 0) grow((size - loop.sizeBefore) * (loop.count - 1), loop.line);
        for (let pass = 1; pass < loop.count && body.length > 0; pass++)
          for (const each of body) instructions.push(each);
        rest = rest.slice(1);
        continue;
      }
      const head =
        HEAD.exec(rest) ?? refuse(`${excerpt(rest)} is not a Stim instruction. One looks like "X_ERROR(0.01) 0 1".`);
      const name = nameOf(head[1], refuse);
      const args = parseArguments(name, head[3] ?? '', refuse);
      rest = rest.slice(head[0].length);
      if (name === 'REPEAT') {
        const opening = /^\s*0*([1-9]\d*)\s*\{/.exec(rest) ?? refuse('Write "REPEAT 3 {", with a count of 1 or more.');
        if (loops.length >= STIM_LIMITS.nesting) refuse(`Loops are nested past the limit of ${STIM_LIMITS.nesting}.`);
        loops.push({ count: Number(opening[1]), line, start: instructions.length, sizeBefore: size });
        rest = rest.slice(opening[0].length);
        continue;
      }
      const words = rest
        .split('#')[0]
        .replace(/\s+/g, ' ')
        .replace(/ ?\* ?/g, '*')
        .split(' ')
        .filter(Boolean);
      const targets = words.map((word) => parseTarget(word, refuse));
      grow(
        targets.reduce((total, target) => total + (target.kind === 'product' ? target.factors.length : 1), 1),
        line,
      );
      instructions.push({ name, tag: head[2] ?? '', args, targets, line });
      break;
    }
  });
  if (loops.length > 0) refuseLine(source, loops[loops.length - 1].line, 'This REPEAT has no closing "}".');
  return instructions;
}
