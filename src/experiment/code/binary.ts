// Linear algebra over bits, for Paulis too wide for a number. A vector is a bigint.
import { AXIS } from '../../circuit/pauli-gates.js';
import { type Pauli, type SignedPauli, multiplySigned, pauliOf, splitSign } from '../../circuit/pauli.js';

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

export function pauliOfBits(x: bigint, z: bigint, width: number): Pauli {
  return pauliOf(Array.from({ length: width }, (_, qubit) => (AXIS.X * bitAt(x, qubit)) ^ (AXIS.Z * bitAt(z, qubit))));
}

export const bitAt = (vector: bigint, place: number): number => Number((vector >> BigInt(place)) & 1n);

/** The first is the lowest. */
export function vectorOfBits(bits: readonly (boolean | number)[]): bigint {
  return bits.reduceRight((high: bigint, bit) => 2n * high + BigInt(bit), 0n);
}

/** With as much of the basis taken out as lowers it. It is 0 for a sum of the basis, if each of those was reduced so. */
export function reducedBy(basis: readonly bigint[], vector: bigint): bigint {
  return basis.reduce((left, each) => ((left ^ each) < left ? left ^ each : left), vector);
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

/** The places of some vectors that add up to `wanted`; null if none do. */
export function solve(vectors: readonly bigint[], wanted: bigint): number[] | null {
  return dependencies([...vectors, wanted]).at(-1)!;
}

/** The places of each of a basis of the sets of vectors that add up to 0. */
export function cancellingSets(vectors: readonly bigint[]): number[][] {
  return dependencies(vectors).flatMap((sources, place) => (sources ? [[...sources, place]] : []));
}

/** Generators of the products of commuting Paulis that have no X or Y, for the part "x"; or no Z or Y. */
export function productsWithout(part: 'x' | 'z', operators: readonly SignedPauli[]): SignedPauli[] {
  return cancellingSets(operators.map((each) => bitsOfPauli(each)[part])).map((places) =>
    places.map((place) => operators[place]).reduce((a, b) => multiplySigned(a, b)),
  );
}

/** The Paulis that are no product of those before them, up to a sign. */
export function independentPaulis(operators: readonly SignedPauli[]): SignedPauli[] {
  const found = dependencies(operators.map(vectorOfPauli));
  return operators.filter((_, place) => found[place] === null);
}

/** A basis of the vectors of `width` bits that have an even overlap with every row. */
export function nullSpace(rows: readonly bigint[], width: number): bigint[] {
  const columns = Array.from({ length: width }, (_, column) => vectorOfBits(rows.map((row) => bitAt(row, column))));
  return cancellingSets(columns).map((set) => set.reduce((vector, bit) => vector | (1n << BigInt(bit)), 0n));
}

/** Generators of the Paulis that commute with all of these. */
export function commutingWith(operators: readonly SignedPauli[], width: number): Pauli[] {
  // X meets Z, so the two halves change places.
  return nullSpace(operators.map(vectorOfPauli), 2 * width).map((vector) =>
    pauliOfBits(vector >> BigInt(width), vector, width),
  );
}
