// A protocol's operators as they are written: dense Paulis, sparse ones, and the rows of check matrices.
import type { CodeOperators, OperatorSource } from '../experiment/code/stabilizer-code.js';
import { FieldError } from './input/schema-reader.js';

/** The keys that hold operators, and what each adds to. */
export const OPERATOR_KEYS = {
  stabilizers: 'stabilizers',
  check_matrix: 'stabilizers',
  hx: 'stabilizers',
  hz: 'stabilizers',
  logical_x: 'logical_x',
  logical_z: 'logical_z',
  lx: 'logical_x',
  lz: 'logical_z',
} as const satisfies Record<string, keyof CodeOperators>;

export type OperatorKey = keyof typeof OPERATOR_KEYS;

export interface WrittenOperator extends OperatorSource {
  role: keyof CodeOperators;
  sign: '' | '-';
  /** A row has qubit 0 leftmost. Of a dense Pauli the file decides that. */
  form: 'dense' | 'sparse' | 'row';
  /** Without the sign, in capitals. A row's bits have become letters, and a sparse Pauli is as "X0Z3". */
  letters: string;
}

/** Redundant ones included. */
const MAX_OPERATORS = 200;
const MAX_CHARACTERS = 1000;

const isBit = (value: unknown): boolean => /^[01]$/.test(String(value)) && !Array.isArray(value);

/** A matrix may be one text with a row on each line, and one row need not be in a list of its own. */
function itemsOf(value: unknown, key: string): unknown[] {
  if (value == null) return [];
  if (typeof value === 'string') return value.split(/[\n;]/).filter((line) => line.trim() !== '');
  if (!Array.isArray(value)) throw new FieldError([key], 'expected a list, such as [ZZI, IZZ] or [110, 011].');
  return value.length > 1 && value.every(isBit) ? [value] : value;
}

function textOf(item: unknown, path: OperatorSource['path']): string {
  if (Array.isArray(item) && item.every((part) => /^[01\s|]+$/.test(String(part)) && !Array.isArray(part)))
    return item.join('');
  if ((typeof item === 'string' || typeof item === 'number') && String(item).length <= MAX_CHARACTERS)
    return String(item).trim();
  throw new FieldError(path, 'expected a Pauli, such as ZZI or X0*Z1, or a row of 0 and 1.');
}

/** Without what Python prints around it, and with plain characters for typeset ones. */
function bare(text: string): string {
  const inner = /^(?:stim\.)?Pauli(?:String)?\((["'])(.*)\1\)$/.exec(text)?.[2] ?? text;
  return inner.normalize('NFKC').replace(/\s/g, '').replace(/^[−–]/, '-');
}

/** `width` is the code's, if the stabilizers have told it. */
function lettersOfRow(row: string, key: OperatorKey, path: OperatorSource['path'], width?: number): string {
  const letter = /^(h|l|logical_)([xz])$/.exec(key)?.[2].toUpperCase();
  const isLogical = OPERATOR_KEYS[key] !== 'stabilizers';
  const isSymplectic = !letter || row.includes('|') || (isLogical && row.length === 2 * (width ?? 0));
  if (!isSymplectic) return row.replaceAll('0', 'I').replaceAll('1', letter);
  const halves = row.includes('|') ? row.split('|') : [row.slice(0, row.length / 2), row.slice(row.length / 2)];
  const [x, z] = halves;
  if (halves.length !== 2 || x.length !== z.length) {
    throw new FieldError(
      path,
      `${row}: a symplectic row has a bit of X for each qubit and then as many of Z, as in 110|011. Put a sign before it, and the rows of a CSS code under hx and hz.`,
    );
  }
  return [...x].map((bit, qubit) => 'IZXY'[2 * Number(bit) + Number(z[qubit])]).join('');
}

function readOperator(item: unknown, key: OperatorKey, path: OperatorSource['path'], width?: number): WrittenOperator {
  const text = textOf(item, path);
  const signed = bare(text);
  if (/^[+-]i[_IXYZ]+$/.test(signed))
    throw new FieldError(path, `${text} has the phase i, so it is not Hermitian. Give it the sign + or -.`);
  const body = signed.replace(/^[+-]/, '').toUpperCase();
  const common = { path, text, role: OPERATOR_KEYS[key], sign: signed.startsWith('-') ? '-' : '' } as const;
  const row = body.replace(/[[\],]/g, '');
  if (/^[01][01|]*$/.test(row)) return { ...common, form: 'row', letters: lettersOfRow(row, key, path, width) };
  if (body === '' || /^(h[xz]|check_matrix)$/.test(key))
    throw new FieldError(path, `expected ${body === '' ? 'a Pauli or ' : ''}a row of 0 and 1, not "${text}".`);
  const product = body.replace(/(?<=.)[*·⋅⊗@](?=[IXYZ_])/g, '');
  const numbered = product.replace(/(?<=[IXYZ])_?[{([]?(\d+)[})\]]?/g, '$1');
  if (/^([IXYZ]\d+)+$/.test(numbered)) return { ...common, form: 'sparse', letters: numbered };
  return { ...common, text: common.sign + product.replaceAll('_', 'I'), form: 'dense', letters: product };
}

/** The stabilizers come first. Throws FieldError. */
export function readWrittenOperators(given: Partial<Record<OperatorKey, unknown>>): WrittenOperator[] {
  const operators: WrittenOperator[] = [];
  for (const key of Object.keys(OPERATOR_KEYS) as OperatorKey[]) {
    const items = itemsOf(given[key], key);
    if (items.length > MAX_OPERATORS)
      throw new FieldError(
        [key],
        `it has ${items.length} operators, and the limit is ${MAX_OPERATORS}. Give independent ones.`,
      );
    const width = operators.find(({ form }) => form !== 'sparse')?.letters.length;
    operators.push(...items.map((item, index) => readOperator(item, key, [key, index], width)));
  }
  return operators;
}
