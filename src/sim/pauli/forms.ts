// Linear algebra over GF(2), on sparse vectors.

/** A sum of binary variables: their numbers, in rising order. */
export type Form = readonly number[];

export const ZERO: Form = [];

/** Thrown where a circuit would take more work or memory than is allowed. */
export class TooLarge extends Error {}

export function unlessTooLarge<Result>(make: () => Result): Result | null {
  try {
    return make();
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}

/** Bounds the work of planning, in list entries handled, so that equal circuits get equal plans on any machine. */
export class Budget {
  constructor(public left: number) {}

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw new TooLarge();
  }
}

export function addForms(a: Form, b: Form): Form {
  if (a.length === 0) return b;
  if (b.length === 0) return a;
  const sum: number[] = [];
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    if (a[i] < b[j]) sum.push(a[i++]);
    else if (b[j] < a[i]) sum.push(b[j++]);
    else {
      i++;
      j++;
    }
  }
  while (i < a.length) sum.push(a[i++]);
  while (j < b.length) sum.push(b[j++]);
  return sum;
}

export function holds(form: Form, variable: number): boolean {
  let low = 0;
  let high = form.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (form[middle] === variable) return true;
    if (form[middle] < variable) low = middle + 1;
    else high = middle;
  }
  return false;
}

/** For each of `count` variables, the places of the forms that hold it. */
export function transposed(forms: readonly Form[], count: number): Form[] {
  const columns = Array.from({ length: count }, (): number[] => []);
  forms.forEach((form, place) => {
    for (const variable of form) columns[variable].push(place);
  });
  return columns;
}

/** Coordinates are the bits of a 32-bit number. */
export const MAX_RANK = 30;

/** A basis for some forms. As few of its forms as can be hold a variable that `isMarked`. */
export class Span {
  readonly basis: Form[] = [];
  /** Bit i is set if form i of the basis holds a marked variable. */
  marked = 0;
  private readonly pivots: number[] = [];

  constructor(private readonly isMarked: (variable: number) => boolean = () => false) {}

  /** Gives the forms of the basis that sum to this one, as bits. They mean nothing past `MAX_RANK`. */
  add(form: Form): number {
    const { basis, pivots } = this;
    let rest = form;
    let coordinates = 0;
    for (let row = 0; row < basis.length && rest.length > 0; row++) {
      if (!holds(rest, pivots[row])) continue;
      rest = addForms(rest, basis[row]);
      coordinates |= 1 << row;
    }
    if (rest.length === 0) return coordinates;
    const pivot = rest.find(this.isMarked);
    const bit = 1 << basis.length;
    if (pivot !== undefined) this.marked |= bit;
    pivots.push(pivot ?? rest[0]);
    basis.push(rest);
    return coordinates | bit;
  }
}

/** Where bit j of an index is the sum of the `rank` coordinates in `masks[j]`: what each coordinate adds to the index. */
export function stridesOf(masks: readonly number[], rank: number): number[] {
  const strides: number[] = [];
  for (let bit = 0; bit < rank; bit++) {
    let stride = 0;
    for (let place = 0; place < masks.length; place++) stride |= ((masks[place] >> bit) & 1) << place;
    strides.push(stride);
  }
  return strides;
}

/** The sum of the strides that the bits of `coordinates` choose. */
export function indexAt(strides: readonly number[], coordinates: number): number {
  let index = 0;
  for (let rest = coordinates; rest !== 0; rest &= rest - 1) index ^= strides[31 - Math.clz32(rest & -rest)];
  return index;
}
