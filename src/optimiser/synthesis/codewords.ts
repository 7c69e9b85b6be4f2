// A code's logical basis states, as sums of the few bit strings that they hold.
import { AXIS, type Axis } from '../../circuit/pauli-gates.js';
import { type SignedPauli, letterOn } from '../../circuit/pauli.js';
import {
  bitsOfPauli,
  dependencies,
  parityOf,
  productsWithout,
  solve,
  vectorOfBits,
} from '../../experiment/code/binary.js';
import type { StabilizerCode } from '../../experiment/code/stabilizer-code.js';

/** By bit string, the power of i in its amplitude. All have the same size. */
export type Codeword = Map<bigint, number>;

/** Of bit strings in all the basis states. */
const MAX_STRINGS_LOG2 = 15;

/** Renames X, Y and Z in a cycle, which changes no product, so that `axis` becomes Z. */
function withAxisAsZ(operator: SignedPauli, axis: Axis): SignedPauli {
  return operator.replace(/[XYZ]/g, (letter) => 'XYZ'[('XYZ'.indexOf(letter) + AXIS.Z - axis) % 3]);
}

function applied(operator: SignedPauli, word: Codeword): Codeword {
  const { x, z } = bitsOfPauli(operator);
  const own = operator.replace(/[^Y]/g, '').length + (operator.startsWith('-') ? 2 : 0);
  return new Map([...word].map(([bits, power]) => [bits ^ x, (power + own + 2 * parityOf(bits & z)) & 3]));
}

/** A bit string on which these operators, of Z alone, are +1. */
function stringFixedBy(operators: readonly SignedPauli[], qubits: readonly number[]): bigint {
  const columns = qubits.map((qubit) => vectorOfBits(operators.map((each) => letterOn(each, qubit) === 'Z')));
  const ones = solve(columns, vectorOfBits(operators.map((each) => each.startsWith('-'))))!;
  return ones.reduce((bits, qubit) => bits | (1n << BigInt(qubit)), 0n);
}

/** Bit q of an index is logical qubit q, and of a string, the value of `axis` on qubit q. Null if there are too many. */
export function codewordsOf({ operators, dataQubits }: StabilizerCode, axis: Axis): Codeword[] | null {
  const fixing = [...operators.stabilizers, ...operators.logical_z].map((each) => withAxisAsZ(each, axis));
  const sources = dependencies(fixing.map((each) => bitsOfPauli(each).x));
  const flipping = fixing.filter((_, place) => sources[place] === null);
  if (flipping.length + operators.logical_x.length > MAX_STRINGS_LOG2) return null;

  const zero = flipping.reduce<Codeword>(
    (word, each) => new Map([...word, ...applied(each, word)]),
    new Map([[stringFixedBy(productsWithout('x', fixing), dataQubits), 0]]),
  );
  return operators.logical_x.reduce(
    (words, each) => [...words, ...words.map((word) => applied(withAxisAsZ(each, axis), word))],
    [zero],
  );
}
