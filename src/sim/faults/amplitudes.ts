// The state of a reduced circuit's active qubits.
import type { ActivePauli } from './reduce.js';

function parityOf(bits: number): number {
  let folded = bits ^ (bits >>> 16);
  folded ^= folded >>> 8;
  return (0x6996 >>> ((folded ^ (folded >>> 4)) & 15)) & 1;
}

/** The real and imaginary parts of i^phase. */
const REAL = [1, 0, -1, 0];
const IMAGINARY = [0, 1, 0, -1];

/** Not normalised: its squared norm is the chance of the readings so far. */
export class Amplitudes {
  private size = 1;
  /** Each amplitude's real part, and then its imaginary part. */
  private readonly values: Float64Array;

  constructor(mostQubits: number) {
    this.values = new Float64Array(2 * 2 ** mostQubits);
    this.restart();
  }

  get length(): number {
    return this.size;
  }

  restart(): void {
    this.size = 1;
    this.values[0] = 1;
    this.values[1] = 0;
  }

  copy(): Amplitudes {
    const copy = new Amplitudes(Math.log2(this.size));
    copy.size = this.size;
    copy.values.set(this.values.subarray(0, 2 * this.size));
    return copy;
  }

  /** Adds a qubit, the highest, turned about X from |0>. */
  addQubit(angle: number): void {
    const { values, size } = this;
    const cos = Math.cos(angle / 2);
    const sin = Math.sin(angle / 2);
    for (let i = 0; i < 2 * size; i += 2) {
      values[2 * size + i] = sin * values[i + 1];
      values[2 * size + i + 1] = -sin * values[i];
      values[i] *= cos;
      values[i + 1] *= cos;
    }
    this.size *= 2;
  }

  rotate({ x, z, phase }: ActivePauli, angle: number): void {
    const { values, size } = this;
    const cos = Math.cos(angle / 2);
    const re = Math.sin(angle / 2) * REAL[(phase + 3) & 3];
    const im = Math.sin(angle / 2) * IMAGINARY[(phase + 3) & 3];
    const lowest = x & -x;
    const partnerSign = 1 - 2 * parityOf(x & z);
    for (let i = 0; i < size; i = ((i | lowest) + 1) & ~lowest) {
      const own = 2 * i;
      const partner = 2 * (i ^ x);
      const sign = 1 - 2 * parityOf(i & z);
      const ownRe = values[own];
      const ownIm = values[own + 1];
      const partnerRe = values[partner];
      const partnerIm = values[partner + 1];
      values[own] = cos * ownRe + sign * partnerSign * (re * partnerRe - im * partnerIm);
      values[own + 1] = cos * ownIm + sign * partnerSign * (re * partnerIm + im * partnerRe);
      values[partner] = cos * partnerRe + sign * (re * ownRe - im * ownIm);
      values[partner + 1] = cos * partnerIm + sign * (re * ownIm + im * ownRe);
    }
  }

  /** Keeps the part in which the Pauli reads `reading`, and removes the qubit `pivot`. Returns the squared norm. */
  project({ x, z, phase }: ActivePauli, pivot: number, reading: number): number {
    const { values } = this;
    const bit = 1 << pivot;
    const turned = (phase + 2 * reading) & 3;
    const re = REAL[turned] * Math.SQRT1_2;
    const im = IMAGINARY[turned] * Math.SQRT1_2;
    let weight = 0;
    this.size /= 2;
    // No source lies below the entry that it fills, so this works in place.
    for (let to = 0, from = 0; to < this.size; to++, from = ((from | bit) + 1) & ~bit) {
      let real: number;
      let imaginary: number;
      if (x === 0) {
        const source = 2 * (parityOf(from & z) === turned >> 1 ? from : from | bit);
        real = values[source];
        imaginary = values[source + 1];
      } else {
        const partner = 2 * (from ^ x);
        const sign = 1 - 2 * parityOf((from ^ x) & z);
        real = Math.SQRT1_2 * values[2 * from] + sign * (re * values[partner] - im * values[partner + 1]);
        imaginary = Math.SQRT1_2 * values[2 * from + 1] + sign * (re * values[partner + 1] + im * values[partner]);
      }
      values[2 * to] = real;
      values[2 * to + 1] = imaginary;
      weight += real * real + imaginary * imaginary;
    }
    return weight;
  }

  meanOf({ x, z, phase }: ActivePauli): number {
    const { values, size } = this;
    let re = 0;
    let im = 0;
    for (let i = 0; i < size; i++) {
      const partner = 2 * (i ^ x);
      const sign = 1 - 2 * parityOf(i & z);
      re += sign * (values[partner] * values[2 * i] + values[partner + 1] * values[2 * i + 1]);
      im += sign * (values[partner] * values[2 * i + 1] - values[partner + 1] * values[2 * i]);
    }
    return REAL[phase] * re - IMAGINARY[phase] * im;
  }
}
