// A Pauli without its sign, as one `Axis` for each qubit.
import type { Axis } from '../../circuit/pauli-gates.js';
import { type SignedPauli, anticommute, axesOf } from '../../circuit/pauli.js';
import { vectorOfBits } from '../../experiment/code/binary.js';

export type Letters = Uint8Array;

export const lettersOf = (operator: SignedPauli): Letters => Uint8Array.from(axesOf(operator));

export function productOf(a: Letters, b: Letters): Letters {
  return a.map((axis, qubit) => axis ^ b[qubit]);
}

/** The number of qubits on which the product acts. */
export function weightOfProduct(a: Letters, b: Letters): number {
  let weight = 0;
  for (let qubit = 0; qubit < a.length; qubit++) if (a[qubit] !== b[qubit]) weight++;
  return weight;
}

export function supportOf(letters: Letters): number[] {
  return [...letters.keys()].filter((qubit) => letters[qubit] !== 0);
}

/** A mask of the operators that anticommute with one Pauli on one qubit. */
export function syndromeOf(operators: readonly Letters[], qubit: number, axis: Axis): bigint {
  return vectorOfBits(operators.map((each) => anticommute(each[qubit], axis)));
}
