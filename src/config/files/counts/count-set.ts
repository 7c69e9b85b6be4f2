// The counts of one circuit as a file has them, before it is known what they are for.
import { InputError } from '../../../common/errors.js';
import { numberFix } from '../../input/scalars.js';

const MAX_COUNT = 1e12;

export interface CountSet {
  /** What may say which circuit it is, the likeliest first: its key in the file, then its circuit's name. */
  labels: string[];
  /** By outcome as written. Registers have spaces between them, the first rightmost. */
  counts: Map<string, number>;
  /** The width of hexadecimal outcomes, where the file gives it. */
  width?: number;
  /** The names of the registers, the first first, where the file gives them. */
  registers?: string[];
  /** The bits that hold a tomography's readout, where the file says. */
  readoutBits?: number[];
  /** Whether it is one circuit of a job, and so never a repeat of its neighbours. */
  isOwnCircuit?: boolean;
  /** Whether a spreadsheet may have dropped the leading zeros of its outcomes. */
  isFromTable?: boolean;
  /** The file and the line, of the set or of one outcome. It is slow, so it is only for messages. */
  placeOf(outcome?: string): string;
}

/** A key or a value, short enough for a message. */
export function shown(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > 40 ? `${text.slice(0, 40)}...` : text;
}

export function refuseIn(set: CountSet, problem: string, outcome?: string): never {
  const label = set.labels.length > 0 ? `${shown(set.labels[0])}: ` : '';
  throw new InputError(`${set.placeOf(outcome)}: ${label}${problem}`);
}

/** Bits, a number in hexadecimal or decimal, a ket such as |01>, or a tuple of bits. */
export const isOutcome = (text: string): boolean =>
  /^\s*(0x[\da-f]+|(0b|\|)?\d[\d\s]*[>⟩]?|[([][01,\s]+[)\]])\s*$/i.test(text);

export function countIn(value: unknown, refuse: (problem: string) => never): number {
  const text = typeof value === 'string' ? value.trim() : '';
  // "1.000" is left out: it is a thousand to some.
  const count = /^\+?\d+(\.0{1,2}|(\.\d+)?e\+?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (Number.isInteger(count) && count <= MAX_COUNT) return count;
  if (/^-?0?[.,]\d+(e-\d+)?$|^-?\d(\.\d+)?e-\d+$|%$/i.test(text)) {
    refuse(`${shown(value)} is a share. These are shares or probabilities: give numbers of shots, not shares.`);
  }
  const fix = numberFix(text, true) || ' Give numbers of shots, not shares.';
  return refuse(`${shown(value)} is not a whole number from 0 to ${MAX_COUNT.toExponential()}.${fix}`);
}

export function addShots(counts: Map<string, number>, outcome: string, shots = 1): void {
  counts.set(outcome, (counts.get(outcome) ?? 0) + shots);
}
