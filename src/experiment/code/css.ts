// CSS codes: those whose stabilizers can each be written with X alone or with Z alone.
import { type SignedPauli, multiplySigned } from '../../circuit/pauli.js';
import { bitsOfPauli, dependencies, nullSpace, parityOf } from './binary.js';

export interface CssChecks {
  x: SignedPauli[];
  z: SignedPauli[];
}

/** Generators of the same group that hold only X or only Z; null if it has none. `stabilizers` are independent, and commute. */
export function cssChecksOf(stabilizers: readonly SignedPauli[]): CssChecks | null {
  const productsWithout = (part: 'x' | 'z'): SignedPauli[] =>
    dependencies(stabilizers.map((each) => bitsOfPauli(each)[part])).flatMap((sources, place) =>
      sources ? sources.reduce((product, each) => multiplySigned(product, stabilizers[each]), stabilizers[place]) : [],
    );
  const checks = { x: productsWithout('z'), z: productsWithout('x') };
  return checks.x.length + checks.z.length === stabilizers.length ? checks : null;
}

/** Logical operators of X alone and of Z alone, in pairs that anticommute. */
export function cssLogicals(checks: CssChecks, width: number): { logical_x: SignedPauli[]; logical_z: SignedPauli[] } {
  const xChecks = checks.x.map((each) => bitsOfPauli(each).x);
  const zChecks = checks.z.map((each) => bitsOfPauli(each).z);
  const written = (mask: bigint, letter: string): SignedPauli =>
    mask.toString(2).padStart(width, '0').replaceAll('0', 'I').replaceAll('1', letter);
  const logicals = { logical_x: [] as SignedPauli[], logical_z: [] as SignedPauli[] };
  // Each pair joins the checks, so that the next commutes with it.
  while (xChecks.length + zChecks.length - logicals.logical_x.length < width) {
    const zCandidates = nullSpace(xChecks, width);
    const partnerOf = (x: bigint): bigint | undefined => zCandidates.find((z) => parityOf(x & z) === 1);
    const x = nullSpace(zChecks, width).find((each) => partnerOf(each) !== undefined)!;
    const z = partnerOf(x)!;
    xChecks.push(x);
    zChecks.push(z);
    logicals.logical_x.push(written(x, 'X'));
    logicals.logical_z.push(written(z, 'Z'));
  }
  return logicals;
}
