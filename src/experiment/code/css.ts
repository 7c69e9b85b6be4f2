// CSS codes: those whose stabilizers can each be written with X alone or with Z alone.
import type { SignedPauli } from '../../circuit/pauli.js';
import { bitsOfPauli, nullSpace, parityOf, pauliOfBits, productsWithout } from './binary.js';

export interface CssChecks {
  x: SignedPauli[];
  z: SignedPauli[];
}

/** Generators of the same group that hold only X or only Z; null if it has none. `stabilizers` are independent, and commute. */
export function cssChecksOf(stabilizers: readonly SignedPauli[]): CssChecks | null {
  const checks = { x: productsWithout('z', stabilizers), z: productsWithout('x', stabilizers) };
  return checks.x.length + checks.z.length === stabilizers.length ? checks : null;
}

/** Logical operators of X alone and of Z alone, in pairs that anticommute. */
export function cssLogicals(checks: CssChecks, width: number): { logical_x: SignedPauli[]; logical_z: SignedPauli[] } {
  const xChecks = checks.x.map((each) => bitsOfPauli(each).x);
  const zChecks = checks.z.map((each) => bitsOfPauli(each).z);

  const logicals = { logical_x: [] as SignedPauli[], logical_z: [] as SignedPauli[] };
  // Each pair joins the checks, so that the next commutes with it.
  while (xChecks.length + zChecks.length - logicals.logical_x.length < width) {
    const zCandidates = nullSpace(xChecks, width);
    const partnerOf = (x: bigint): bigint | undefined => zCandidates.find((z) => parityOf(x & z) === 1);
    const x = nullSpace(zChecks, width).find((each) => partnerOf(each) !== undefined)!;
    const z = partnerOf(x)!;
    xChecks.push(x);
    zChecks.push(z);
    logicals.logical_x.push(pauliOfBits(x, 0n, width));
    logicals.logical_z.push(pauliOfBits(0n, z, width));
  }
  return logicals;
}
