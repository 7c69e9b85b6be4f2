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

  /** One that is shorter than a block holds zeros, and another any finite numbers. */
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

/** A term within one block: entry i is at `base ^ pattern[i]`. */
interface Reading {
  values: Float64Array;
  residues: Float64Array | null;
  strides: readonly number[];
  pattern: Int32Array;
  base: number;
}

const patterns: Int32Array[] = [];

/** The product so far, over a block. */
const partial: Reading = {
  values: new Float64Array(BLOCK),
  residues: new Float64Array(BLOCK),
  strides: [],
  pattern: Int32Array.from({ length: BLOCK }, (_, i) => i),
  base: 0,
};

const ONE: Reading = { ...partial, values: Float64Array.of(1), pattern: new Int32Array(BLOCK) };

function readingOf({ table, masks }: Term, place: number, rank: number): Reading {
  const strides = stridesOf(masks, rank);
  const pattern = (patterns[place] ??= new Int32Array(BLOCK));
  for (let bit = 0; bit < Math.min(rank, BLOCK_BITS); bit++)
    for (let i = 0; i < 1 << bit; i++) pattern[(1 << bit) + i] = pattern[i] ^ strides[bit];
  return { values: table.values, residues: table.residues, strides, pattern, base: 0 };
}

/** Entry `(start + i) & mask` of `out` becomes `keep` times itself, plus the product of three terms. */
function addProducts(
  out: Float64Array,
  start: number,
  size: number,
  keep: number,
  a: Reading,
  b: Reading,
  c: Reading,
): void {
  const mask = out.length - 1;
  const { values: valuesA, pattern: patternA, base: baseA } = a;
  const { values: valuesB, pattern: patternB, base: baseB } = b;
  const { values: valuesC, pattern: patternC, base: baseC } = c;
  if (size < 4 || mask < 3) {
    for (let i = 0; i < size; i++) {
      const product = valuesA[baseA ^ patternA[i]] * valuesB[baseB ^ patternB[i]] * valuesC[baseC ^ patternC[i]];
      out[(start + i) & mask] = keep * out[(start + i) & mask] + product;
    }
    return;
  }
  // A pattern is linear, so one look-up in it serves four entries. That nearly halves the time.
  const { 1: a1, 2: a2, 3: a3 } = patternA;
  const { 1: b1, 2: b2, 3: b3 } = patternB;
  const { 1: c1, 2: c2, 3: c3 } = patternC;
  for (let i = 0; i < size; i += 4) {
    const at = (start + i) & mask;
    const atA = baseA ^ patternA[i];
    const atB = baseB ^ patternB[i];
    const atC = baseC ^ patternC[i];
    out[at] = keep * out[at] + valuesA[atA] * valuesB[atB] * valuesC[atC];
    out[at | 1] = keep * out[at | 1] + valuesA[atA ^ a1] * valuesB[atB ^ b1] * valuesC[atC ^ c1];
    out[at | 2] = keep * out[at | 2] + valuesA[atA ^ a2] * valuesB[atB ^ b2] * valuesC[atC ^ c2];
    out[at | 3] = keep * out[at | 3] + valuesA[atA ^ a3] * valuesB[atB ^ b3] * valuesC[atC ^ c3];
  }
}

/** The first block for its place in the result replaces what was there, as in `addBlockPrecisely`. */
function addBlock({ values }: Table, start: number, size: number, readings: readonly Reading[]): void {
  let first = readings[0] ?? ONE;
  let next = 1;
  for (; readings.length - next > 2; next += 2) {
    addProducts(partial.values, 0, size, 0, first, readings[next], readings[next + 1]);
    first = partial;
  }
  const keep = start + size <= values.length ? 0 : 1;
  addProducts(values, start, size, keep, first, readings[next] ?? ONE, readings[next + 1] ?? ONE);
}

function addBlockPrecisely(result: Table, start: number, size: number, readings: readonly Reading[]): void {
  const products = partial.values.fill(1, 0, size);
  const lost = partial.residues!.fill(0, 0, size);
  for (const { values, residues, pattern, base } of readings) {
    for (let i = 0; i < size; i++) {
      const value = values[base ^ pattern[i]];
      const before = products[i];
      products[i] = before * value;
      lost[i] = productResidue(before, value, before * value) + before * residues![base ^ pattern[i]] + lost[i] * value;
    }
  }
  const { values } = result;
  const residues = result.residues!;
  if (start + size <= values.length) {
    values.fill(0, start, start + size);
    residues.fill(0, start, start + size);
  }
  for (let i = 0; i < size; i++) {
    const at = (start + i) & (values.length - 1);
    const sum = values[at] + products[i];
    const residue = residues[at] + lost[i] + sumResidue(values[at], products[i], sum);
    values[at] = sum + residue;
    residues[at] = sumResidue(sum, residue, sum + residue);
  }
}

/** Moves a power of two to the exponent, so that a long circuit neither overflows nor underflows. */
function rescaled(table: Table): Table {
  const { values, residues } = table;
  // The first block is guide enough, with hundreds of powers of two to spare.
  let largest = 0;
  for (let i = 0; i < Math.min(BLOCK, values.length); i++) largest = Math.max(largest, Math.abs(values[i]));
  if (largest < 2 ** -500 || (largest > 2 ** -16 && largest < 2 ** 16)) return table;
  const bits = Math.round(Math.log2(largest));
  const scale = 2 ** -bits;
  for (const entries of residues ? [values, residues] : [values])
    for (let i = 0; i < entries.length; i++) entries[i] *= scale;
  return { values, residues, exponent: table.exponent + bits };
}

/** A product of more terms is rescaled on the way, if its tables are small. */
const MAX_TERMS = 24;

/** The product of the terms over `kept` low coordinates, summed over the `summed` ones above them. */
export function sumOfProducts(terms: readonly Term[], kept: number, summed: number, tables: TablePool): Table {
  const rank = kept + summed;
  if (terms.length > MAX_TERMS && 1 << rank < LARGE) {
    const masks = Array.from({ length: rank }, (_, bit) => 1 << bit);
    const halves = [terms.slice(0, terms.length >> 1), terms.slice(terms.length >> 1)];
    const products = halves.map((half) => ({ table: sumOfProducts(half, rank, 0, tables), masks }));
    return sumOfProducts(products, kept, summed, tables);
  }
  const size = Math.min(1 << rank, BLOCK);
  const readings = terms.map((term, place) => readingOf(term, place, rank));
  const exponent = terms.reduce((total, { table }) => total + table.exponent, 0);
  const result = tables.take(1 << kept, exponent);
  const period = Math.max(size, 1 << kept);
  for (let first = 0; first < period; first += size) {
    for (let start = first; start < 1 << rank; start += period) {
      for (const reading of readings) reading.base = indexAt(reading.strides, start);
      (tables.isPrecise ? addBlockPrecisely : addBlock)(result, start, size, readings);
    }
  }
  return rescaled(result);
}
