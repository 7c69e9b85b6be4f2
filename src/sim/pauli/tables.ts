// The multiplying and summing of tables, where nearly all the time of a large circuit goes.
import { productResidue, sumResidue } from './double-double.js';
import { indexAt, stridesOf } from './forms.js';

/** Each entry is (value + residue) x 2^exponent. There are residues only in double-double arithmetic. */
export interface Table {
  values: Float64Array;
  residues: Float64Array | null;
  exponent: number;
}

/** Bit j of the table's index is the sum of the coordinates in `masks[j]`. */
export interface Term {
  table: Table;
  masks: readonly number[];
}

/** Entries are worked out in blocks, within which each table's indices differ in one fixed pattern. */
const BLOCK_BITS = 9;
const BLOCK = 1 << BLOCK_BITS;

/** From this length on, an array is used again: a new one costs as much as filling it, and an old one is freed late. */
const LARGE = 2 ** 14;

export class TablePool {
  private readonly spare: ArrayBufferLike[] = [];

  /** `isPrecise` keeps about 30 digits, at several times the cost. */
  constructor(readonly isPrecise: boolean) {}

  /** Its entries may hold anything. */
  take(length: number, exponent: number): Table {
    return { values: this.array(length), residues: this.isPrecise ? this.array(length) : null, exponent };
  }

  release({ values, residues }: Table): void {
    if (values.length < LARGE) return;
    this.spare.push(values.buffer, ...(residues ? [residues.buffer] : []));
    this.spare.sort((a, b) => a.byteLength - b.byteLength);
  }

  private array(length: number): Float64Array {
    const place = this.spare.findIndex(({ byteLength }) => byteLength >= 8 * length && byteLength <= 16 * length);
    return place < 0 ? new Float64Array(length) : new Float64Array(this.spare.splice(place, 1)[0], 0, length);
  }
}

const products = new Float64Array(BLOCK);
const productResidues = new Float64Array(BLOCK);

function multiplyByOne(size: number, patterns: Int32Array, at: number, a: Float64Array, baseA: number): void {
  for (let i = 0; i < size; i++) products[i] *= a[baseA ^ patterns[at + i]];
}

function multiplyByTwo(
  size: number,
  patterns: Int32Array,
  at: number,
  a: Float64Array,
  baseA: number,
  b: Float64Array,
  baseB: number,
): void {
  for (let i = 0; i < size; i++) products[i] *= a[baseA ^ patterns[at + i]] * b[baseB ^ patterns[at + size + i]];
}

function multiplyPrecisely(size: number, patterns: Int32Array, at: number, table: Table, base: number): void {
  const { values } = table;
  const residues = table.residues!;
  for (let i = 0; i < size; i++) {
    const index = base ^ patterns[at + i];
    const product = products[i] * values[index];
    productResidues[i] =
      productResidue(products[i], values[index], product) +
      products[i] * residues[index] +
      productResidues[i] * values[index];
    products[i] = product;
  }
}

/** Adds the block to the result. Gives the largest size of an entry that it wrote. */
function accumulate(size: number, { values, residues }: Table, start: number): number {
  const mask = values.length - 1;
  let largest = 0;
  for (let i = 0; i < size; i++) {
    const index = (start + i) & mask;
    let sum = values[index] + products[i];
    if (residues) {
      const residue = residues[index] + productResidues[i] + sumResidue(values[index], products[i], sum);
      residues[index] = sumResidue(sum, residue, sum + residue);
      sum += residue;
    }
    values[index] = sum;
    if (Math.abs(sum) > largest) largest = Math.abs(sum);
  }
  return largest;
}

let sharedPatterns = new Int32Array(16 * BLOCK);

/** The product of the terms over `kept` low coordinates, summed over the `summed` ones above them. */
export function sumOfProducts(terms: readonly Term[], kept: number, summed: number, tables: TablePool): Table {
  const { isPrecise } = tables;
  const rank = kept + summed;
  const blockBits = Math.min(rank, BLOCK_BITS);
  const size = 1 << blockBits;
  if (sharedPatterns.length < terms.length * size) sharedPatterns = new Int32Array(terms.length * size);
  const patterns = sharedPatterns;
  const strides = terms.map(({ masks }) => stridesOf(masks, rank));
  strides.forEach((ofTerm, term) => {
    const at = term * size;
    patterns[at] = 0;
    for (let bit = 0; bit < blockBits; bit++)
      for (let i = 0; i < 1 << bit; i++) patterns[at + (1 << bit) + i] = patterns[at + i] ^ ofTerm[bit];
  });
  const exponent = terms.reduce((total, { table }) => total + table.exponent, 0);
  const result = tables.take(1 << kept, exponent);
  const period = Math.max(size, 1 << kept);
  let largest = 0;
  for (let first = 0; first < period; first += size) {
    result.values.fill(0, first, first + size);
    result.residues?.fill(0, first, first + size);
    for (let start = first; start < 1 << rank; start += period) {
      products.fill(1, 0, size);
      if (isPrecise) productResidues.fill(0, 0, size);
      for (let term = 0; term < terms.length; term++) {
        const { table } = terms[term];
        const at = term * size;
        const base = indexAt(strides[term], start);
        if (isPrecise) multiplyPrecisely(size, patterns, at, table, base);
        else if (++term === terms.length) multiplyByOne(size, patterns, at, table.values, base);
        else
          multiplyByTwo(
            size,
            patterns,
            at,
            table.values,
            base,
            terms[term].table.values,
            indexAt(strides[term], start),
          );
      }
      largest = Math.max(largest, accumulate(size, result, start));
    }
  }
  return largest > 2 ** 16 || (largest > 0 && largest < 2 ** -16)
    ? rescaled(result, Math.round(Math.log2(largest)))
    : result;
}

/** Moves a power of two to the exponent, so that a long circuit neither overflows nor underflows. */
function rescaled(table: Table, bits: number): Table {
  const scale = 2 ** -bits;
  for (const entries of [table.values, table.residues ?? []])
    for (let i = 0; i < entries.length; i++) entries[i] *= scale;
  table.exponent += bits;
  return table;
}
