// A lab that finds the distance of any small stabilizer code, by trying every Pauli error.
import { type Pauli, commutes, multiplyPaulis, pauliAt } from '../../../src/circuit/pauli.js';
import { InputError } from '../../../src/common/errors.js';
import { checkLimit, defineLab, editor, fields } from './lab.js';

const MAX_QUBITS = 7;

type Outcome = 'caught' | 'harmless' | 'logical';

/** One stabilizer a line; "#" starts a comment. */
function readStabilizers(text: string): Pauli[] {
  const stabilizers = text
    .replace(/#.*/g, '')
    .toUpperCase()
    .match(/[^\s,]+/g);
  if (!stabilizers) throw new InputError('There is no stabilizer. Write one a line, such as ZZI.');
  const { length } = stabilizers[0];
  checkLimit('qubits', length, MAX_QUBITS);
  for (const [index, each] of stabilizers.entries()) {
    if (!/^[IXYZ]+$/.test(each) || each.length !== length)
      throw new InputError(`"${each}" is no stabilizer here. Write ${length} of I, X, Y and Z, one for each qubit.`);
    const anticommuting = stabilizers.slice(0, index).find((earlier) => !commutes(earlier, each));
    if (anticommuting)
      throw new InputError(`${anticommuting} and ${each} anticommute, so no state reads +1 on both. Change one.`);
  }
  return stabilizers;
}

/** Every product of the stabilizers, without its sign. */
function productsOf(stabilizers: readonly Pauli[]): Set<Pauli> {
  const products = new Set(['I'.repeat(stabilizers[0].length)]);
  for (const each of stabilizers) for (const known of [...products]) products.add(multiplyPaulis(known, each).pauli);
  return products;
}

export const code = defineLab({
  title: 'The distance of a code',
  knobs: { stabilizers: editor('The stabilizers, one a line') },
  compute(settings) {
    const stabilizers = readStabilizers(settings.stabilizers);
    const products = productsOf(stabilizers);
    const n = stabilizers[0].length;
    const k = n - Math.log2(products.size);
    if (k === 0) throw new InputError('These fix a single state, and leave no room for a logical qubit. Take one out.');
    const byWeight = Array.from({ length: n }, (): Record<Outcome, Pauli[]> => ({
      caught: [],
      harmless: [],
      logical: [],
    }));
    for (let index = 1; index < 4 ** n; index++) {
      const error = pauliAt(index, n);
      const passes = stabilizers.every((each) => commutes(each, error));
      const outcome = !passes ? 'caught' : products.has(error) ? 'harmless' : 'logical';
      byWeight[error.replaceAll('I', '').length - 1][outcome].push(error);
    }
    const distance = 1 + byWeight.findIndex(({ logical }) => logical.length > 0);
    const { logical } = byWeight[distance - 1];
    const syndromes = byWeight[0].caught.map((error) => String(stabilizers.map((each) => commutes(each, error))));
    return {
      n,
      k,
      distance,
      byWeight,
      lightest: logical.length,
      example: logical[0],
      syndromes: new Set(syndromes).size,
    };
  },
  facts: fields('n', 'k', 'distance', 'lightest', 'syndromes'),
  views: {
    numbers: ({ n, k, distance, example }) => ({
      kind: 'stats',
      stats: { 'Physical qubits': n, 'Logical qubits': k, Distance: distance, 'A lightest logical error': example },
    }),
    table: ({ byWeight }) => ({
      kind: 'table',
      title: 'Every Pauli error, by its weight',
      head: ['Weight', 'Caught', 'A stabilizer', 'A logical operator'],
      rows: byWeight.map(({ caught, harmless, logical }, index) => [
        String(index + 1),
        caught.length,
        harmless.length,
        logical.length,
      ]),
    }),
  },
});
