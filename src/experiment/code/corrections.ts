// A code's distance, and the errors that it corrects. One search gives both: errors are listed by weight, until two
// have the same syndrome and differ by a logical operator.
import { type SignedPauli, letterOn } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { vectorOfBits } from './binary.js';
import type { StabilizerCode } from './stabilizer-code.js';

/** Errors of one weight that may be listed: about two seconds' worth. */
const MAX_ERRORS = 2_000_000;

export interface CodeDistance {
  value: number;
  /** Otherwise `value` is a lower bound. */
  isExact: boolean;
}

/** Errors that are corrected together: those of X, and those of Z, in a CSS code; all of them in another. */
interface ErrorKind {
  /** The bits of the syndrome that these errors can set. */
  mask: bigint;
  /** By qubit, the effect of each error there: its syndrome, and above that the `pauliIndex` of its logical Pauli. */
  effects: bigint[][];
  /** By syndrome, the effect of the lightest error. */
  lightest: Map<bigint, bigint>;
}

function errorKinds(code: StabilizerCode): ErrorKind[] {
  const { checks, operators, dataQubits } = code;
  const effectOf = (qubit: number, letter: string): bigint => {
    const flips = (operator: SignedPauli): bigint => BigInt(!['I', letter].includes(letterOn(operator, qubit)));
    const syndrome = vectorOfBits(checks.map((check) => Number(flips(check))));
    const logical = operators.logical_x.reduce(
      (index, x, place) => index | ((flips(operators.logical_z[place]) ^ (3n * flips(x))) << BigInt(2 * place)),
      0n,
    );
    return syndrome | (logical << BigInt(checks.length));
  };
  return (code.isCss ? ['X', 'Z'] : ['XYZ']).map((letters) => {
    const effects = dataQubits.map((qubit) => [...letters].map((letter) => effectOf(qubit, letter)));
    const reached = effects.flat().reduce((bits, effect) => bits | effect);
    return { mask: BigInt.asUintN(checks.length, reached), effects, lightest: new Map([[0n, 0n]]) };
  });
}

/** Whether `test` holds for the effect of some error on `weight` qubits, from qubit `first` on. */
function someError(
  effects: readonly bigint[][],
  weight: number,
  test: (effect: bigint) => boolean,
  first = 0,
  soFar = 0n,
): boolean {
  if (weight === 0) return test(soFar);
  for (let qubit = first; qubit <= effects.length - weight; qubit++)
    for (const effect of effects[qubit])
      if (someError(effects, weight - 1, test, qubit + 1, soFar ^ effect)) return true;
  return false;
}

const search = memoised((code: StabilizerCode): { distance: CodeDistance; kinds: ErrorKind[] } => {
  const kinds = errorKinds(code);
  const width = code.dataQubits.length;
  for (let weight = 1, count = 1; ; weight++) {
    count *= ((width - weight + 1) / weight) * kinds[0].effects[0].length;
    const found = (value: number, isExact = true): ReturnType<typeof search> => ({
      distance: { value, isExact },
      kinds,
    });
    // Most odd distances show early, so they are looked for even among errors too many to list.
    let budget = kinds.length * MAX_ERRORS;
    const meetsLighter = kinds.some(({ effects, mask, lightest }) =>
      someError(effects, weight, (effect) => --budget < 0 || (lightest.get(effect & mask) ?? effect) !== effect),
    );
    if (meetsLighter) return found(2 * weight - 1, budget >= 0);
    if (count > MAX_ERRORS) return found(2 * weight, false);
    const added = kinds.map(() => new Map<bigint, bigint>());
    const meetsEqual = kinds.some(({ effects, mask }, kind) =>
      someError(effects, weight, (effect) => {
        const other = added[kind].get(effect & mask);
        if (other === undefined) added[kind].set(effect & mask, effect);
        return (other ?? effect) !== effect;
      }),
    );
    if (meetsEqual) return found(2 * weight);
    added.forEach((effects, kind) => effects.forEach((effect, key) => kinds[kind].lightest.set(key, effect)));
  }
});

/** The least weight of a Pauli that commutes with the stabilizers and changes the logical qubits. */
export function codeDistance(code: StabilizerCode): CodeDistance {
  return search(code).distance;
}

/**
 * Ideal correction of up to (d - 1)/2 errors, of X and of Z apart in a CSS code. Bit i of a syndrome is `code.checks[i]`.
 * It gives the error as a logical Pauli, which has X on each logical qubit whose Z it flips, and Z on each whose X it
 * flips, by `pauliIndex`; or null where no such error has that syndrome. Throws InputError if d is too large to find.
 */
export function correctionsOf(code: StabilizerCode): (syndrome: bigint) => bigint | null {
  const { distance, kinds } = search(code);
  if (!distance.isExact) {
    throw new InputError(
      `This code's distance is at least ${distance.value}, and the errors that it corrects are too many to list. Use final_check=detect.`,
    );
  }
  const shift = BigInt(code.checks.length);
  return (syndrome) => {
    let total = 0n;
    for (const { mask, lightest } of kinds) {
      const effect = lightest.get(syndrome & mask);
      if (effect === undefined) return null;
      total ^= effect;
    }
    return total >> shift;
  };
}
