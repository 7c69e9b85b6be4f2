// Linear algebra over bits, for Paulis too wide for a number. A vector is a bigint.
import { type SignedPauli, splitSign } from '../../circuit/pauli.js';

/** Bit q of `x` is set where qubit q has X or Y, and of `z` where it has Z or Y. */
export function bitsOfPauli(operator: SignedPauli): { x: bigint; z: bigint } {
  const { pauli } = splitSign(operator);
  const maskOf = (letters: RegExp): bigint => BigInt(`0b${pauli.replace(letters, '1').replace(/[^1]/g, '0')}`);
  return { x: maskOf(/[XY]/g), z: maskOf(/[ZY]/g) };
}

/** Both masks in one vector, so that a product of Paulis is an exclusive or. */
export function vectorOfPauli(operator: SignedPauli): bigint {
  const { x, z } = bitsOfPauli(operator);
  return x | (z << BigInt(splitSign(operator).pauli.length));
}

export function parityOf(vector: bigint): number {
  let parity = 0;
  for (let rest = vector; rest > 0n; rest &= rest - 1n) parity ^= 1;
  return parity;
}

/** For each vector, null if it is independent of those before it, or else the places of those that add up to it. */
export function dependencies(vectors: readonly bigint[]): (number[] | null)[] {
  const basis: { vector: bigint; sources: bigint }[] = [];
  return vectors.map((given, place) => {
    let vector = given;
    let sources = 0n;
    for (const row of basis) {
      if ((vector ^ row.vector) > vector) continue;
      vector ^= row.vector;
      sources ^= row.sources;
    }
    if (vector === 0n) return [...Array(place).keys()].filter((earlier) => (sources >> BigInt(earlier)) & 1n);
    basis.push({ vector, sources: sources | (1n << BigInt(place)) });
    return null;
  });
}

/** The Paulis that are no product of those before them, up to a sign. */
export function independentPaulis(operators: readonly SignedPauli[]): SignedPauli[] {
  const found = dependencies(operators.map(vectorOfPauli));
  return operators.filter((_, place) => found[place] === null);
}

/** A basis of the vectors of `width` bits that have an even overlap with every row. */
export function nullSpace(rows: readonly bigint[], width: number): bigint[] {
  const columns = Array.from({ length: width }, (_, column) =>
    rows.reduce((total, row, place) => total | (((row >> BigInt(column)) & 1n) << BigInt(place)), 0n),
  );
  return dependencies(columns).flatMap((sources, column) =>
    sources ? [[...sources, column].reduce((vector, bit) => vector | (1n << BigInt(bit)), 0n)] : [],
  );
}
