// From a protocol's operators as written to its code: in either order of qubits, with no redundant generator, and with
// logical operators derived where the state does not depend on them.
import { type SignedPauli, multiplySigned, splitSign } from '../circuit/pauli.js';
import { DefinitionError } from '../common/errors.js';
import { counted, listedWithAnd } from '../common/format.js';
import { dependencies, vectorOfPauli } from '../experiment/code/binary.js';
import { cssChecksOf, cssLogicals } from '../experiment/code/css.js';
import {
  type CodeOperators,
  StabilizerCode,
  checkCommutation,
  mapOperators,
  reversedPauli,
} from '../experiment/code/stabilizer-code.js';
import { FieldError } from './input/schema-reader.js';
import type { WrittenOperator } from './protocol-operators.js';

export const MAX_DATA_QUBITS = 50;

/** Where qubit 0 is in a Pauli: rightmost, or leftmost. */
export const PAULI_ORDERS = ['qiskit', 'stim'] as const;
type PauliOrder = (typeof PAULI_ORDERS)[number];

/** How a file numbers its qubits. */
interface Numbering {
  /** Whether a dense Pauli has its first qubit leftmost. */
  isLeftmost: boolean;
  /** The number by which a sparse Pauli names the first qubit. */
  first: 0 | 1;
}

type Basis = 'zero' | 'plus' | undefined;

function numbersIn({ form, letters }: WrittenOperator): number[] {
  return form === 'sparse' ? letters.match(/\d+/g)!.map(Number) : [];
}

function widthOf(operator: WrittenOperator, { first }: Numbering): number {
  return operator.form === 'sparse' ? Math.max(...numbersIn(operator)) + 1 - first : operator.letters.length;
}

/** In the order of the file's dense Paulis. */
function writtenOut(
  { form, sign, letters, path, text }: WrittenOperator,
  width: number,
  numbering: Numbering,
): SignedPauli {
  if (form === 'dense') return sign + letters.replaceAll('_', 'I');
  const all: (string | undefined)[] = form === 'row' ? [...letters] : new Array<undefined>(width).fill(undefined);
  for (const [, letter, qubit] of letters.matchAll(/([IXYZ])(\d+)/g)) {
    const place = Number(qubit) - numbering.first;
    if (place >= width)
      throw new FieldError(
        path,
        `${text} names qubit ${qubit}, and the other operators have ${width} qubits. Correct one of them.`,
      );
    if (all[place]) throw new FieldError(path, `${text} names qubit ${qubit} twice. Give it one letter.`);
    all[place] = letter;
  }
  if (all.length !== width)
    throw new FieldError(
      path,
      `the row ${text} is of ${counted(all.length, 'qubit')}, and the first operator of ${width}. Give each qubit a column.`,
    );
  const leftmost = sign + all.map((letter) => letter ?? 'I').join('');
  return numbering.isLeftmost ? leftmost : reversedPauli(leftmost);
}

/** Leaves out each that is a product of those before it. `stabilizers` commute, and `written` are the same in the file. */
function withoutRedundant(stabilizers: readonly SignedPauli[], written: readonly WrittenOperator[]): SignedPauli[] {
  const found = dependencies(stabilizers.map(vectorOfPauli));
  found.forEach((sources, index) => {
    const product = sources?.reduce((total, each) => multiplySigned(total, stabilizers[each]), stabilizers[index]);
    if (!sources || splitSign(product!).sign > 0) return;
    const names = sources.map((each) => `${written[each].path[0]}[${written[each].path[1]}]`);
    const other = names.length > 1 ? `the product of ${listedWithAnd(names)}` : (names[0] ?? 'the identity');
    throw new FieldError(
      written[index].path,
      `${written[index].text} is dependent, and its sign conflicts: it is minus ${other}, so no state satisfies them all. Change a sign, or leave it out.`,
    );
  });
  return stabilizers.filter((_, index) => found[index] === null);
}

/** `basis` is the state that every logical qubit is in, if that is zero or plus. */
function withLogicals(stabilizers: readonly SignedPauli[], width: number, basis: Basis): CodeOperators {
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

function codeOf(written: readonly WrittenOperator[], numbering: Numbering, basis: Basis): CodeOperators {
  const widest = written.reduce((a, b) => (widthOf(b, numbering) > widthOf(a, numbering) ? b : a));
  if (widthOf(widest, numbering) > MAX_DATA_QUBITS)
    throw new FieldError(
      [widest.path[0]],
      `this code has ${widthOf(widest, numbering)} data qubits, and the limit is ${MAX_DATA_QUBITS}.`,
    );
  const width = widthOf(written.find(({ form }) => form !== 'sparse') ?? widest, numbering);
  const inRole = (key: keyof CodeOperators): WrittenOperator[] => written.filter(({ role }) => role === key);
  const denseIn = (key: keyof CodeOperators): SignedPauli[] =>
    inRole(key).map((each) => writtenOut(each, width, numbering));
  const dense = {
    stabilizers: denseIn('stabilizers'),
    logical_x: denseIn('logical_x'),
    logical_z: denseIn('logical_z'),
  };
  const lacking = (['logical_x', 'logical_z'] as const).filter((key) => dense[key].length === 0);
  if (lacking.length === 1)
    throw new FieldError(lacking, 'this key is missing. Give a logical_x and a logical_z for every logical qubit.');
  checkCommutation(dense, (key, index) => inRole(key)[index]);
  const stabilizers = withoutRedundant(dense.stabilizers, inRole('stabilizers'));
  const { operators } = new StabilizerCode(
    lacking.length > 0 ? withLogicals(stabilizers, width, basis) : { ...dense, stabilizers },
  );
  return numbering.isLeftmost ? mapOperators(operators, reversedPauli) : operators;
}

/** The usual one first. Another is in doubt only where dense Paulis stand beside operators that number their qubits. */
function numberingsOf(written: readonly WrittenOperator[], order?: PauliOrder): Numbering[] {
  const dense = written.filter(({ form }) => form === 'dense');
  const hasBlank = dense.some(({ letters }) => letters.includes('_'));
  if (hasBlank && order === 'qiskit')
    throw new FieldError(
      ['pauli_order'],
      'a "_" is Stim\'s, and puts qubit 0 leftmost. Write I, or "pauli_order: stim".',
    );
  const isMixed = dense.length > 0 && dense.length < written.length;
  const sides = hasBlank || order === 'stim' ? [true] : isMixed && !order ? [false, true] : [false];
  const numbers = written.flatMap(numbersIn);
  const width = written.find(({ form }) => form !== 'sparse')?.letters.length;
  const mayBeFromOne = numbers.length > 0 && !numbers.includes(0);
  const isFromOne = mayBeFromOne && (width === undefined || numbers.includes(width));
  const firsts = isFromOne ? ([1] as const) : mayBeFromOne ? ([0, 1] as const) : ([0] as const);
  return firsts.flatMap((first) => sides.map((isLeftmost) => ({ first, isLeftmost })));
}

function describeNumbering({ first, isLeftmost }: Numbering, usual: Numbering): string {
  return listedWithAnd([
    ...(first === usual.first ? [] : ['sparse Paulis numbered from 1']),
    ...(isLeftmost === usual.isLeftmost ? [] : ['qubit 0 leftmost in a dense Pauli, as "pauli_order: stim" says']),
  ]);
}

/** The operators as they are stored: dense and independent, with qubit 0 rightmost. Throws FieldError or DefinitionError. */
export function readOperators(
  written: readonly WrittenOperator[],
  order: PauliOrder | undefined,
  basis: Basis,
  warn: (message: string) => void,
): CodeOperators {
  if (written.length === 0)
    throw new FieldError(['stabilizers'], 'this key is missing. Give a list, such as [ZZI, IZZ], or hx and hz.');
  const numberings = numberingsOf(written, order);
  const faults: Error[] = [];
  const [chosen, ...others] = numberings.flatMap((numbering) => {
    try {
      return { numbering, operators: codeOf(written, numbering, basis) };
    } catch (error) {
      if (!(error instanceof FieldError || error instanceof DefinitionError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (!chosen) throw faults[0];
  const [usual] = numberings;
  if (usual.first === 1)
    warn('no Pauli names qubit 0, so its qubits are numbered from 1: its qubit 1 is data qubit 0.');
  if (chosen.numbering !== usual)
    warn(
      `its operators are no code as they stand. They are one with ${describeNumbering(chosen.numbering, usual)}, and are read so.`,
    );
  const rival = others.find(({ operators }) => JSON.stringify(operators) !== JSON.stringify(chosen.operators));
  if (rival)
    warn(
      `its operators are also a code with ${describeNumbering(rival.numbering, chosen.numbering)}, and are not read so. Write them all in one form.`,
    );
  return chosen.operators;
}
