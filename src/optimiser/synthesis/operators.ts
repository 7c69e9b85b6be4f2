// The Paulis that fix an encoded state, and the light products of them that are worth measuring.
import { AXIS } from '../../circuit/pauli-gates.js';
import { type SignedPauli, multiplySigned } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import { independentPaulis } from '../../experiment/code/binary.js';
import { cssChecksOf } from '../../experiment/code/css.js';
import type { EncodedState } from '../../experiment/code/encoded-state.js';
import { type Letters, lettersOf, productOf, supportOf, weightOfProduct } from './letters.js';

export interface Generators {
  /** The code's checks, and then those of the logical qubits that have no magic. */
  operators: SignedPauli[];
  letters: Letters[];
  /** Whether each holds only X or only Z. */
  isCss: boolean;
}

export const generatorsOf = memoised(({ code, logicalStabilizers }: EncodedState): Generators => {
  const given = [...code.checks, ...logicalStabilizers.map((each) => code.logicalOperator(each))];
  const css = code.isCss ? cssChecksOf(given) : null;
  const operators = css ? independentPaulis([...code.checks, ...css.x, ...css.z]) : given;
  return { operators, letters: operators.map(lettersOf), isCss: css !== null };
});

export interface Stabilizer {
  letters: Letters;
  weight: number;
  /** The places of the generators whose product it is. */
  sources: number[];
}

/** Of each kind: X and Z apart for a CSS state. */
const POOL_SIZE = 600;

/** The lightest products of some generators, as far as multiplying by one generator at a time finds them. */
function lightProducts(generators: readonly Stabilizer[]): Stabilizer[] {
  const seen = new Set(generators.map(({ sources }) => sources.join()));
  let pool = [...generators];
  for (let newest = pool; newest.length > 0;) {
    const limit = pool.length < POOL_SIZE ? Infinity : pool.at(-1)!.weight;
    const added = new Set<Stabilizer>();
    for (const known of newest) {
      for (const { letters, sources: own } of generators) {
        const weight = weightOfProduct(known.letters, letters);
        if (weight === 0 || weight >= limit) continue;
        const others = known.sources.filter((place) => place !== own[0]);
        const sources = others.length < known.sources.length ? others : [...others, own[0]].sort((a, b) => a - b);
        if (seen.has(sources.join())) continue;
        seen.add(sources.join());
        added.add({ letters: productOf(known.letters, letters), weight, sources });
      }
    }
    pool = [...pool, ...added].sort((a, b) => a.weight - b.weight).slice(0, POOL_SIZE);
    newest = pool.filter((each) => added.has(each));
  }
  return [...new Set([...pool, ...generators])];
}

/** The lightest first. They generate the whole group. */
export const lightStabilizersOf = memoised((state: EncodedState): Stabilizer[] => {
  const { letters: all, isCss } = generatorsOf(state);
  const generators = all.map((letters, place) => ({ letters, weight: supportOf(letters).length, sources: [place] }));
  const kinds = isCss
    ? [AXIS.X, AXIS.Z].map((axis) => generators.filter(({ letters }) => letters.includes(axis)))
    : [generators];
  return kinds.flatMap(lightProducts).sort((a, b) => a.weight - b.weight);
});

export function withSign(state: EncodedState, { sources }: Stabilizer): SignedPauli {
  const { operators } = generatorsOf(state);
  return sources.map((place) => operators[place]).reduce((product, each) => multiplySigned(product, each));
}
