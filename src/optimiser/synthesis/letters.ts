// A Pauli without its sign, as one `Axis` for each qubit.
import { AXIS, type Axis } from '../../circuit/pauli-gates.js';
import { type SignedPauli, splitSign } from '../../circuit/pauli.js';

export type Letters = Uint8Array;

export const AXES: readonly Axis[] = [AXIS.X, AXIS.Y, AXIS.Z];

export function lettersOf(operator: SignedPauli): Letters {
  return Uint8Array.from([...splitSign(operator).pauli].reverse(), (letter) => 'IXYZ'.indexOf(letter));
}

export function pauliOf(letters: Letters): SignedPauli {
  return letters.reduce((text, axis) => 'IXYZ'[axis] + text, '');
}

export const anticommute = (a: Axis, b: Axis): boolean => a !== 0 && b !== 0 && a !== b;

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
  return operators.reduceRight((bits, each) => (bits << 1n) | BigInt(anticommute(each[qubit], axis)), 0n);
}
