// Carries out a plan: the multiplying and summing of tables, where nearly all the time of a large circuit goes.
import { productResidue, sumResidue } from './double-double.js';
import { indexAt, stridesOf } from './forms.js';
import type { Plan } from './plan.js';

/** Each entry is (value + residue) x 2^exponent. There are residues only in double-double arithmetic. */
export interface Table {
  values: Float64Array;
  residues: Float64Array | null;
  exponent: number;
}

/** Bit j of the table's index is the sum of the coordinates in `masks[j]`. */
interface Term {
  table: Table;
  masks: readonly number[];
}

/** Entries are worked out in blocks, within which each table's indices differ in one fixed pattern. */
const BLOCK_BITS = 9;
const BLOCK = 1 << BLOCK_BITS;

/** A group of small tables is multiplied beforehand into one that stays in the processor's cache. */
const MAX_GROUP_BITS = 13;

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
function sumOfProducts(terms: readonly Term[], kept: number, summed: number, isPrecise: boolean): Table {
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
  const result: Table = {
    values: new Float64Array(1 << kept),
    residues: isPrecise ? new Float64Array(1 << kept) : null,
    exponent: terms.reduce((total, { table }) => total + table.exponent, 0),
  };
  const period = Math.max(size, 1 << kept);
  let largest = 0;
  for (let first = 0; first < period; first += size) {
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

/** Adds masks to a basis in echelon form. Gives the coordinates of each in that basis. */
function extend(basis: number[], masks: readonly number[]): number[] {
  return masks.map((mask) => {
    let rest = mask;
    let coordinates = 0;
    for (let row = 0; row < basis.length; row++) {
      if ((rest & basis[row] & -basis[row]) === 0) continue;
      rest ^= basis[row];
      coordinates |= 1 << row;
    }
    return rest === 0 ? coordinates : coordinates | (1 << (basis.push(rest) - 1));
  });
}

/** Fewer terms with the same product: small ones are multiplied in groups, each of a much lower rank than the step. */
function grouped(terms: readonly Term[], rank: number, isPrecise: boolean): readonly Term[] {
  const limit = Math.min(MAX_GROUP_BITS, rank - 2);
  if (terms.length <= 2 || limit < 5) return terms;
  const groups: { basis: number[]; members: Term[]; first: Term }[] = [];
  const large: Term[] = [];
  for (const term of terms) {
    if (term.masks.length > limit) {
      large.push(term);
      continue;
    }
    // It joins the recent group that it widens least.
    let best: (typeof groups)[number] | undefined;
    let leastGrowth = Infinity;
    for (const group of groups.slice(-8)) {
      const { length } = group.basis;
      extend(group.basis, term.masks);
      if (group.basis.length <= limit && group.basis.length - length < leastGrowth) {
        best = group;
        leastGrowth = group.basis.length - length;
      }
      group.basis.length = length;
    }
    if (!best) groups.push((best = { basis: [], members: [], first: term }));
    best.members.push({ table: term.table, masks: extend(best.basis, term.masks) });
  }
  return [
    ...large,
    ...groups.map(({ basis, members, first }) =>
      members.length === 1
        ? first
        : { table: sumOfProducts(grouped(members, basis.length, isPrecise), basis.length, 0, isPrecise), masks: basis },
    ),
  ];
}

/** The result of the plan's last step. `isPrecise` keeps about 30 digits, at several times the cost. */
export function contract({ factors, steps, unseen }: Plan, isPrecise: boolean): Table {
  const results = new Map<number, Table>();
  const take = (id: number): Table => {
    const result = results.get(id);
    results.delete(id);
    if (result) return result;
    const { values, residues } = factors[id];
    return { values: new Float64Array(values), residues: isPrecise ? new Float64Array(residues) : null, exponent: 0 };
  };
  steps.forEach(({ operands, kept, summed }, index) => {
    const terms = operands.map(({ table, masks }) => ({ table: take(table), masks }));
    results.set(
      factors.length + index,
      sumOfProducts(grouped(terms, kept + summed, isPrecise), kept, summed, isPrecise),
    );
  });
  const last = take(factors.length + steps.length - 1);
  return { ...last, exponent: last.exponent + unseen };
}
