// The KAK decomposition: any two-qubit gate as one interaction between one-qubit gates.
//
// Matrices are 4 x 4, row by row, in the magic basis. There a state is a complex quaternion q, one-qubit gates a and b
// are the real map from q to a q b^-1, and an interaction is diagonal.
import { Rotation } from '../rotation.js';
import { AXIS_CYCLES, type Angles, QUARTER_PI } from './interaction.js';

/** A one-qubit gate on the first qubit, and one on the second. */
export type LocalGates = readonly [Rotation, Rotation];

export interface Decomposition {
  before: LocalGates;
  angles: Angles;
  after: LocalGates;
}

type Real = number[];

const identity = (): Real => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const zero = (): Real => [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
const UNITS = [0, 1, 2, 3].map((index) => columnOf(identity(), index));

function columnOf(matrix: Real, index: number): Rotation {
  return new Rotation(matrix[index], matrix[4 + index], matrix[8 + index], matrix[12 + index]);
}

function product(a: Real, b: Real): Real {
  const out = zero();
  for (let row = 0; row < 16; row += 4) {
    for (let k = 0; k < 4; k++)
      out[row + k] = a[row] * b[k] + a[row + 1] * b[4 + k] + a[row + 2] * b[8 + k] + a[row + 3] * b[12 + k];
  }
  return out;
}

function transposed(matrix: Real): Real {
  const out = zero();
  for (let i = 0; i < 16; i++) out[i] = matrix[4 * (i & 3) + (i >> 2)];
  return out;
}

/** For an orthogonal matrix: whether its determinant is -1. A rotation keeps the quaternions' rule that i j = k. */
function isReflection(matrix: Real): boolean {
  const made = columnOf(matrix, 2).before(columnOf(matrix, 0).inverse()).before(columnOf(matrix, 1));
  return made.w * matrix[3] + made.x * matrix[7] + made.y * matrix[11] + made.z * matrix[15] < 0;
}

function negateFirstColumn(matrix: Real): void {
  for (let row = 0; row < 16; row += 4) matrix[row] = -matrix[row];
}

function matrixOf([a, b]: LocalGates): Real {
  const left = [a.w, -a.x, -a.y, -a.z, a.x, a.w, -a.z, a.y, a.y, a.z, a.w, -a.x, a.z, -a.y, a.x, a.w];
  const right = [b.w, b.x, b.y, b.z, -b.x, b.w, -b.z, b.y, -b.y, b.z, b.w, -b.x, -b.z, -b.y, b.x, b.w];
  return product(left, right);
}

/** The inverse of `matrixOf`. Over the units e, the sum of (a e b^-1) u e^-1 is a multiple of a, for any u. */
function localGatesOf(matrix: Real): LocalGates {
  for (let trial = 0; ; trial++) {
    const sum = [0, 0, 0, 0];
    for (let k = 0; k < 4; k++) {
      const { w, x, y, z } = UNITS[k].inverse().before(UNITS[trial]).before(columnOf(matrix, k));
      sum[0] += w;
      sum[1] += x;
      sum[2] += y;
      sum[3] += z;
    }
    // The squares of the four lengths add up to 16.
    const length = Math.sqrt(sum[0] ** 2 + sum[1] ** 2 + sum[2] ** 2 + sum[3] ** 2);
    if (length < 1 && trial < 3) continue;
    const a = new Rotation(sum[0] / length, sum[1] / length, sum[2] / length, sum[3] / length);
    return [a, a.before(columnOf(matrix, 0).inverse())];
  }
}

/** Turns the entries at i and j, and so on for three more strides. */
function turn(matrix: Real, i: number, j: number, stride: number, cos: number, sin: number): void {
  for (let k = 0; k < 4 * stride; k += stride) {
    const first = matrix[i + k];
    matrix[i + k] = cos * first - sin * matrix[j + k];
    matrix[j + k] = sin * first + cos * matrix[j + k];
  }
}

const MAX_SWEEPS = 20;

/** By Jacobi's method, as the columns of a rotation. It overwrites the matrix. */
function eigenvectors(symmetric: Real): Real {
  const vectors = identity();
  for (let sweep = 0, isDone = false; !isDone && sweep < MAX_SWEEPS; sweep++) {
    isDone = true;
    for (let p = 0; p < 3; p++) {
      for (let q = p + 1; q < 4; q++) {
        if (Math.abs(symmetric[4 * p + q]) < 1e-15) continue;
        isDone = false;
        const ratio = (symmetric[5 * q] - symmetric[5 * p]) / (2 * symmetric[4 * p + q]);
        const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
        const cos = 1 / Math.sqrt(tan * tan + 1);
        turn(symmetric, p, q, 4, cos, tan * cos);
        turn(symmetric, 4 * p, 4 * q, 1, cos, tan * cos);
        turn(vectors, p, q, 4, cos, tan * cos);
      }
    }
  }
  return vectors;
}

/** A mix of real and imaginary parts can make two unlike eigenvalues equal. Six pairs cannot spoil all seven of these. */
const MIXING_ANGLES = [0, 1, 2, 3, 4, 5, 6].map((index) => 0.3719 + (index * Math.PI) / 7);

/** The most that an entry of a decomposition may be off by. */
const MAX_RESIDUE = 1e-11;

/** A two-qubit gate, built up from its parts in the order in which they run. */
export class TwoQubitUnitary {
  private re = identity();
  private im = zero();

  rotate(gates: LocalGates): void {
    const matrix = matrixOf(gates);
    this.re = product(matrix, this.re);
    this.im = product(matrix, this.im);
  }

  interact([x, y, z]: Angles): void {
    const { re, im } = this;
    const phases = [-x - y - z, y + z - x, x + z - y, x + y - z];
    for (let row = 0; row < 4; row++) {
      const cos = Math.cos(phases[row]);
      const sin = Math.sin(phases[row]);
      for (let i = 4 * row; i < 4 * row + 4; i++) {
        const real = re[i];
        re[i] = cos * real - sin * im[i];
        im[i] = sin * real + cos * im[i];
      }
    }
  }

  /** Up to a global phase. A Clifford gate gets Clifford gates on both sides. */
  decompose(): Decomposition {
    // The first one-qubit gates are the real eigenvectors of U^T U, whose two parts commute.
    const reT = transposed(this.re);
    const squares = [product(reT, this.re), product(transposed(this.im), this.im)];
    const cross = product(reT, this.im);
    const crossT = transposed(cross);
    for (const angle of MIXING_ANGLES) {
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      const mixed = cross.map((entry, i) => cos * (squares[0][i] - squares[1][i]) + sin * (entry + crossT[i]));
      const found = this.startingWith(eigenvectors(mixed));
      if (found) return this.asClifford(found.angles) ?? found;
    }
    throw new RangeError('A two-qubit block has no KAK decomposition, so it is not unitary.');
  }

  /** Equal eigenvalues leave the eigenvectors open. For a Clifford gate, one of nine pairs of Clifford gates will do. */
  private asClifford(angles: Angles): Decomposition | null {
    if (angles.some((angle) => Math.abs(Math.sin(Math.PI * (angle / QUARTER_PI))) > 1e-9)) return null;
    for (const a of AXIS_CYCLES) {
      for (const b of AXIS_CYCLES) {
        const found = this.startingWith(matrixOf([a, b]));
        if (found) return found;
      }
    }
    return null;
  }

  /** The decomposition whose first gates undo the rotation `vectors`, if there is one. */
  private startingWith(vectors: Real): Decomposition | null {
    const re = product(this.re, vectors);
    const im = product(this.im, vectors);
    // Each column must now be a phase times a real vector.
    const phases = [0, 0, 0, 0];
    for (let column = 0; column < 4; column++) {
      let largest = column;
      while (largest < 12 && re[largest] ** 2 + im[largest] ** 2 < 0.2) largest += 4;
      phases[column] = Math.atan2(im[largest], re[largest]);
      const cos = Math.cos(phases[column]);
      const sin = Math.sin(phases[column]);
      for (let i = column; i < 16; i += 4) {
        if (!(Math.abs(cos * im[i] - sin * re[i]) < MAX_RESIDUE)) return null;
        re[i] = cos * re[i] + sin * im[i];
      }
    }
    if (isReflection(re)) {
      negateFirstColumn(re);
      phases[0] += Math.PI;
    }
    const [p, q, r, s] = phases;
    return {
      before: localGatesOf(transposed(vectors)),
      angles: [(r + s - p - q) / 4, (q + s - p - r) / 4, (q + r - p - s) / 4],
      after: localGatesOf(re),
    };
  }
}
