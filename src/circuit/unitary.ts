// Small unitary matrices: that of a list of gates, its eigenvectors, and its powers.
import type { Matrix } from './gates.js';

export type Complex = readonly [re: number, im: number];

export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const conjugate = ([re, im]: Complex): Complex => [re, -im];
export const polar = (length: number, angle: number): Complex => [length * Math.cos(angle), length * Math.sin(angle)];
export const argument = ([re, im]: Complex): number => Math.atan2(im, re);

export function entryOf({ size, re, im }: Matrix, row: number, column: number): Complex {
  return [re[row * size + column], im[row * size + column]];
}

export function matrixFrom(size: number, entry: (row: number, column: number) => Complex): Matrix {
  const entries = Array.from({ length: size * size }, (_, i) => entry(Math.floor(i / size), i % size));
  return { size, re: entries.map(([re]) => re), im: entries.map(([, im]) => im) };
}

export const identity = (size: number): Matrix => matrixFrom(size, (row, column) => [Number(row === column), 0]);

export const adjoint = (matrix: Matrix): Matrix =>
  matrixFrom(matrix.size, (row, column) => conjugate(entryOf(matrix, column, row)));

export function product(a: Matrix, b: Matrix): Matrix {
  return matrixFrom(a.size, (row, column) => {
    let re = 0;
    let im = 0;
    for (let k = 0; k < a.size; k++) {
      const term = times(entryOf(a, row, k), entryOf(b, k, column));
      re += term[0];
      im += term[1];
    }
    return [re, im];
  });
}

/** Multiplies rows `first` and `second` by a 2 x 2 matrix, in place. */
export function mixRows({ size, re, im }: Matrix, first: number, second: number, by: Matrix): void {
  const { re: x, im: y } = by;
  for (let a = first * size, b = second * size; a < (first + 1) * size; a++, b++) {
    const p = re[a];
    const q = im[a];
    const r = re[b];
    const s = im[b];
    re[a] = x[0] * p - y[0] * q + x[1] * r - y[1] * s;
    im[a] = x[0] * q + y[0] * p + x[1] * s + y[1] * r;
    re[b] = x[2] * p - y[2] * q + x[3] * r - y[3] * s;
    im[b] = x[2] * q + y[2] * p + x[3] * s + y[3] * r;
  }
}

export function isUnitary(matrix: Matrix, tolerance: number): boolean {
  const { re, im } = product(adjoint(matrix), matrix);
  return re.every((value, i) => Math.hypot(value - Number(i % (matrix.size + 1) === 0), im[i]) < tolerance);
}

/** Any angle that is not the mean of two eigenphases will do, and no common gate has this one. */
const UNCOMMON_ANGLE = 1.2345678;
const MAX_SWEEPS = 30;

/** The unitary is `vectors` diag(e^(i phases)) `vectors`†. Phases lie in (-π, π]. */
export function diagonalise(unitary: Matrix): { vectors: Matrix; phases: number[] } {
  const { size } = unitary;
  // Jacobi's method, on a Hermitian matrix with the same eigenvectors.
  const turned = matrixFrom(size, (row, column) => times(entryOf(unitary, row, column), polar(1, -UNCOMMON_ANGLE)));
  const back = adjoint(turned);
  const hermitian = { size, re: turned.re.map((x, i) => x + back.re[i]), im: turned.im.map((x, i) => x + back.im[i]) };
  const rows = identity(size);
  for (let sweep = 0, isDone = false; !isDone && sweep < MAX_SWEEPS; sweep++) {
    isDone = true;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const off = entryOf(hermitian, p, q);
        if (Math.hypot(...off) < 1e-15) continue;
        isDone = false;
        const gap = entryOf(hermitian, p, p)[0] - entryOf(hermitian, q, q)[0];
        const angle = Math.atan((2 * Math.hypot(...off)) / gap) / 2;
        const c = Math.cos(angle);
        const [x, y] = polar(Math.sin(angle), argument(off));
        const rotation = { size: 2, re: [c, x, -x, c], im: [0, y, y, 0] };
        mixRows(rows, p, q, rotation);
        mixRows(hermitian, p, q, rotation);
        takeAdjoint(hermitian);
        mixRows(hermitian, p, q, rotation);
      }
    }
  }
  const vectors = adjoint(rows);
  const diagonal = product(rows, product(unitary, vectors));
  const phases = Array.from({ length: size }, (_, i) => argument(entryOf(diagonal, i, i)));
  return { vectors, phases: phases.map((phase) => (phase < -Math.PI + 1e-12 ? Math.PI : phase)) };
}

function takeAdjoint({ size, re, im }: Matrix): void {
  for (let row = 0; row < size; row++) {
    for (let column = row; column < size; column++) {
      const a = row * size + column;
      const b = column * size + row;
      [re[a], re[b], im[a], im[b]] = [re[b], re[a], -im[b], -im[a]];
    }
  }
}

/** The principal power. */
export function matrixPower(unitary: Matrix, exponent: number): Matrix {
  const { vectors, phases } = diagonalise(unitary);
  const scaled = matrixFrom(unitary.size, (row, column) =>
    times(entryOf(vectors, row, column), polar(1, exponent * phases[column])),
  );
  return product(scaled, adjoint(vectors));
}

/** A one-qubit unitary is e^(i phase) times the gate `u` with these angles. */
export function eulerAngles(unitary: Matrix): { angles: number[]; phase: number } {
  const [a, b, c, d] = [0, 1, 2, 3].map((i) => entryOf(unitary, i >> 1, i & 1));
  const cos = Math.hypot(...a);
  const sin = Math.hypot(...c);
  const phase = argument(a);
  const phi = argument(c) - phase;
  // From the larger entries, whose arguments rounding cannot spoil.
  const lambda = cos > sin ? argument(d) - phase - phi : argument(b) + Math.PI - phase;
  return { angles: [2 * Math.atan2(sin, cos), phi, lambda], phase };
}
