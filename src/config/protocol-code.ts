// Reads a protocol's operators: in either order of qubits, dense or sparse, and with no logical operators where the
// state does not depend on them.
import { type SignedPauli, splitSign } from '../circuit/pauli.js';
import { counted } from '../common/format.js';
import { cssChecksOf, cssLogicals } from '../experiment/code/css.js';
import { type CodeOperators, StabilizerCode, checkOperators } from '../experiment/code/stabilizer-code.js';
import { FieldError, type Path } from './input/schema-reader.js';

export const MAX_DATA_QUBITS = 50;

/** Where qubit 0 is in a Pauli: rightmost, or leftmost. */
export const PAULI_ORDERS = ['qiskit', 'stim'] as const;
type PauliOrder = (typeof PAULI_ORDERS)[number];

const KEYS = ['stabilizers', 'logical_x', 'logical_z'] as const;

/** Such as "X0*X1", "X0 X1" or "Z0Z1". */
const SPARSE = /^-?[IXYZ]_?\d+(\*?[IXYZ]_?\d+)*$/;

/** A leading +, a typographic minus, spaces and small letters are all read. */
function tidy(text: string): string {
  return text.replace(/\s/g, '').replace(/^\+/, '').replace(/^[−–]/, '-').toUpperCase();
}

function mapOperators(operators: CodeOperators, change: (operator: string, path: Path) => string): CodeOperators {
  const [stabilizers, logical_x, logical_z] = KEYS.map((key) =>
    operators[key].map((operator, index) => change(operator, [key, index])),
  );
  return { stabilizers, logical_x, logical_z };
}

function reversed(operator: SignedPauli): SignedPauli {
  const { sign, pauli } = splitSign(operator);
  return (sign < 0 ? '-' : '') + [...pauli].reverse().join('');
}

function widthOf(operator: string): number {
  if (!SPARSE.test(operator)) return splitSign(operator).pauli.length;
  return Math.max(...operator.match(/\d+/g)!.map(Number)) + 1;
}

/** With qubit 0 leftmost. */
function writtenOut(sparse: string, width: number, path: Path): SignedPauli {
  const letters: (string | undefined)[] = new Array<undefined>(width).fill(undefined);
  for (const [, letter, qubit] of sparse.matchAll(/([IXYZ])_?(\d+)/g)) {
    if (letters[Number(qubit)]) throw new FieldError(path, `${sparse} names qubit ${qubit} twice. Give it one letter.`);
    letters[Number(qubit)] = letter;
  }
  return (sparse.startsWith('-') ? '-' : '') + letters.map((letter) => letter ?? 'I').join('');
}

/** `basis` is the state that every logical qubit is in, if that is zero or plus. */
function withLogicals(operators: CodeOperators, width: number, basis: 'zero' | 'plus' | undefined): CodeOperators {
  const { stabilizers } = operators;
  checkOperators(operators);
  if (stabilizers.length === width) {
    throw new FieldError(
      ['stabilizers'],
      `these ${width} generators fix a state of ${counted(width, 'qubit')}, and leave no logical qubit. The final check must know which generators are logical, since it discards or corrects errors by the others alone. Keep the code's under stabilizers, and move the rest to logical_z, each with a logical_x and with "state: zero". A CSS code with "state: zero" or "state: plus" needs no logical operators.`,
    );
  }
  const checks = cssChecksOf(stabilizers);
  const missing = (reason: string): FieldError =>
    new FieldError(
      ['logical_x'],
      `this key is missing, as is logical_z. Give one of each for every logical qubit: ${reason}.`,
    );
  if (!checks || !basis) throw missing('only a CSS code with "state: zero" or "state: plus" needs none');
  const signed = (basis === 'zero' ? checks.z : checks.x).find((check) => check.startsWith('-'));
  if (signed) throw missing(`with the stabilizer ${signed}, their signs decide which state is ${basis}`);
  return { stabilizers, ...cssLogicals(checks, width) };
}

/** The operators as they are stored: dense, with qubit 0 rightmost. Throws FieldError or DefinitionError. */
export function readOperators(given: CodeOperators, order?: PauliOrder, basis?: 'zero' | 'plus'): CodeOperators {
  const tidied = mapOperators(given, tidy);
  const all = KEYS.flatMap((key) => tidied[key]);
  if (all.length === 0)
    throw new FieldError(['stabilizers'], 'this key is missing. Give a list, such as [ZZI, IZZ].');
  const width = all.reduce((most, operator) => Math.max(most, widthOf(operator)), 0);
  if (width > MAX_DATA_QUBITS) {
    const key = KEYS.find((each) => tidied[each].some((operator) => widthOf(operator) === width))!;
    throw new FieldError([key], `this code has ${width} data qubits, and the limit is ${MAX_DATA_QUBITS}.`);
  }
  const crowded = KEYS.find((key) => tidied[key].length > MAX_DATA_QUBITS);
  if (crowded)
    throw new FieldError(
      [crowded],
      `${tidied[crowded].length} operators on ${width} qubits are dependent. Give independent ones.`,
    );
  const hasBlank = all.some((operator) => operator.includes('_') && !SPARSE.test(operator));
  if (hasBlank && order === 'qiskit')
    throw new FieldError(
      ['pauli_order'],
      'a "_" is Stim\'s, and puts qubit 0 leftmost. Write I, or "pauli_order: stim".',
    );
  const isLeftmost = hasBlank || order === 'stim';
  // They are checked in the file's own order, so that a refusal quotes them as they were written.
  const dense = mapOperators(tidied, (operator, path) => {
    if (!SPARSE.test(operator)) return operator.replaceAll('_', 'I');
    return isLeftmost ? writtenOut(operator, width, path) : reversed(writtenOut(operator, width, path));
  });
  const lacking = KEYS.slice(1).filter((key) => dense[key].length === 0);
  if (lacking.length === 1)
    throw new FieldError(lacking, 'this key is missing. Give a logical_x and a logical_z for every logical qubit.');
  const { operators } = new StabilizerCode(lacking.length > 0 ? withLogicals(dense, width, basis) : dense);
  return isLeftmost ? mapOperators(operators, reversed) : operators;
}
