// Fixed points at which to evaluate a function of standard normal numbers, to find its mean.
import { countBits, sum } from '../../common/statistics.js';

export interface Node {
  value: number;
  weight: number;
}

/** The Gauss-Hermite rules, which are exact for polynomials of degree 3, 5 and 9. */
export const TWO_NODES: Node[] = [-1, 1].map((value) => ({ value, weight: 1 / 2 }));
const THREE_NODES: Node[] = [-1, 0, 1].map((side) => ({ value: side * Math.sqrt(3), weight: side ? 1 / 6 : 2 / 3 }));
const FIVE_NODES: Node[] = [
  { value: 0, weight: 8 / 15 },
  ...[-1, 1].flatMap((root) =>
    [-1, 1].map((side) => ({
      value: side * Math.sqrt(5 + root * Math.sqrt(10)),
      weight: (7 - 2 * root * Math.sqrt(10)) / 60,
    })),
  ),
];

/** Past this many radians a phase is random, and a finer grid would change nothing but a perfect echo's edges. */
const MAX_REACH = 100;

/** Nodes for a function that has no frequency above `reach`. They give the mean of cos(reach x) to 0.01, or if `isFine` to 5e-4. */
export function normalNodes(reach: number, isFine: boolean): Node[] {
  if (reach < (isFine ? 0.3 : 1.05)) return THREE_NODES;
  if (reach < (isFine ? 1.2 : 1.7)) return FIVE_NODES;
  // An even grid mistakes a frequency only for one that is 2 pi / step away, and the normal curve has damped that one.
  const step = (2 * Math.PI) / (Math.min(reach, MAX_REACH) + 5);
  const side = Math.ceil(4.5 / step);
  const values = Array.from({ length: 2 * side + 1 }, (_, i) => (i - side) * step);
  const heights = values.map((value) => Math.exp(-(value ** 2) / 2));
  const total = sum(heights);
  return values.map((value, i) => ({ value, weight: heights[i] / total }));
}

/** Rows of +1 and -1 in which any four columns take all their values equally often: an orthogonal array of strength 4. */
export function signPatterns(columns: number): number[][] {
  const masks: number[] = [];
  // Column k of row r is the parity of r & masks[k]. No mask may be the exclusive or of up to three others.
  const taken = [new Set([0]), new Set([0]), new Set([0]), new Set([0])];
  for (let mask = 1; masks.length < columns; mask++) {
    if (taken[3].has(mask)) continue;
    masks.push(mask);
    for (const count of [3, 2, 1]) for (const fewer of taken[count - 1]) taken[count].add(fewer ^ mask);
  }
  const rows = 2 ** (32 - Math.clz32(Math.max(...masks)));
  return Array.from({ length: rows }, (_, row) => masks.map((mask) => 1 - 2 * (countBits(row & mask) & 1)));
}

/** The digits of `index` in `base`, mirrored about the point: a Halton sequence. */
function radicalInverse(index: number, base: number): number {
  return index === 0 ? 0 : ((index % base) + radicalInverse(Math.floor(index / base), base)) / base;
}

function firstPrimes(count: number): number[] {
  const primes: number[] = [];
  for (let n = 2; primes.length < count; n++) if (primes.every((prime) => n % prime !== 0)) primes.push(n);
  return primes;
}

/** Equally weighted points in opposite pairs, whose means and covariances are exactly those of independent normals. */
export function jointNodes(dimensions: number, points: number): number[][] {
  const primes = firstPrimes(dimensions + 1);
  const half = points / 2;
  const columns: number[][] = [];
  for (let k = 0; k < dimensions; k++) {
    // Box and Muller's method makes two normal numbers of two uniform ones.
    const ofRadius = primes[k & ~1];
    const ofAngle = primes[k | 1];
    let column = Array.from({ length: half }, (_, i) => {
      const radius = Math.sqrt(-2 * Math.log(radicalInverse(i + 1, ofRadius)));
      return radius * Math.cos(2 * Math.PI * radicalInverse(i + 1, ofAngle) - ((k & 1) * Math.PI) / 2);
    });
    for (const earlier of columns) {
      const overlap = sum(column.map((value, i) => value * earlier[i])) / half;
      column = column.map((value, i) => value - overlap * earlier[i]);
    }
    const norm = Math.sqrt(sum(column.map((value) => value ** 2)) / half);
    columns.push(column.map((value) => value / norm));
  }
  return Array.from({ length: points }, (_, i) => columns.map((column) => (i & 1 ? -1 : 1) * column[i >> 1]));
}
