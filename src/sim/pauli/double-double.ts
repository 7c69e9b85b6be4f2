// What rounding drops from a sum or a product. A number and its residue together have about 32 digits.

/** a + b - sum, exactly, where sum is a + b as rounded. */
export function sumResidue(a: number, b: number, sum: number): number {
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

/** Splits a double into halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** a b - product, exactly, where product is a b as rounded. */
export function productResidue(a: number, b: number, product: number): number {
  const highA = SPLITTER * a - (SPLITTER * a - a);
  const highB = SPLITTER * b - (SPLITTER * b - b);
  const lowA = a - highA;
  const lowB = b - highB;
  return highA * highB - product + highA * lowB + lowA * highB + lowA * lowB;
}

export class PreciseSum {
  value = 0;
  residue = 0;

  /** Adds (value + residue) x weight. */
  add(value: number, residue: number, weight: number): this {
    const term = value * weight;
    const sum = this.value + term;
    this.residue += sumResidue(this.value, term, sum) + productResidue(value, weight, term) + residue * weight;
    this.value = sum;
    return this;
  }

  get total(): number {
    return this.value + this.residue;
  }
}
