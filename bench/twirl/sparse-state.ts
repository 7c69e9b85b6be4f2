// A state vector of which few amplitudes matter.
import type { Pauli } from './rotations.js';

/** The squared size below which an amplitude is dropped. */
const NEGLIGIBLE = 1e-8;

function signOf(mask: number): number {
  let bits = mask ^ (mask >>> 16);
  bits ^= bits >>> 8;
  return 1 - 2 * ((0x6996 >>> ((bits ^ (bits >>> 4)) & 15)) & 1);
}

const POWERS_OF_I = [1, 0, -1, 0, 1];

export class SparseState {
  /** Real and imaginary parts in turn. */
  private readonly parts: Float64Array;
  private readonly isListed: Uint8Array;
  private listed: number[] = [];

  constructor(qubitCount: number) {
    this.parts = new Float64Array(2 << qubitCount);
    this.isListed = new Uint8Array(1 << qubitCount);
  }

  /** To |0...0>. */
  reset(): this {
    for (const index of this.listed) this.set(index, 0, 0);
    this.listed = [0];
    this.set(0, 1, 0);
    return this;
  }

  rotate(pauli: Pauli, angle: number): void {
    this.apply(Math.cos(angle / 2), Math.sin(angle / 2), { ...pauli, phase: pauli.phase + 3 });
  }

  /** Multiplies it by `kept` + `added` x `pauli`. */
  apply(kept: number, added: number, { x, z, phase }: Pauli): void {
    const { parts, isListed } = this;
    const re = added * POWERS_OF_I[phase % 4];
    const im = -added * POWERS_OF_I[(phase % 4) + 1];
    const pairs = this.listed.filter((index) => !isListed[index ^ x] || index <= (index ^ x));
    const update = (index: number, fromRe: number, fromIm: number): void => {
      const sign = signOf((index ^ x) & z);
      const newRe = kept * parts[2 * index] + sign * (re * fromRe - im * fromIm);
      const newIm = kept * parts[2 * index + 1] + sign * (re * fromIm + im * fromRe);
      if (this.set(index, newRe, newIm)) this.listed.push(index);
    };
    this.listed = [];
    for (const index of pairs) {
      const ownRe = parts[2 * index];
      const ownIm = parts[2 * index + 1];
      update(index, parts[2 * (index ^ x)], parts[2 * (index ^ x) + 1]);
      if (x !== 0) update(index ^ x, ownRe, ownIm);
    }
  }

  /** <bra| `pauli` |this>, but for the Pauli's phase. */
  overlap(bra: SparseState, { x, z }: Pauli): [re: number, im: number] {
    const { parts } = this;
    let re = 0;
    let im = 0;
    for (const index of this.listed) {
      if (!bra.isListed[index ^ x]) continue;
      const sign = signOf(index & z);
      const at = 2 * (index ^ x);
      re += sign * (bra.parts[at] * parts[2 * index] + bra.parts[at + 1] * parts[2 * index + 1]);
      im += sign * (bra.parts[at] * parts[2 * index + 1] - bra.parts[at + 1] * parts[2 * index]);
    }
    return [re, im];
  }

  private set(index: number, re: number, im: number): boolean {
    const isKept = re * re + im * im > NEGLIGIBLE;
    this.parts[2 * index] = isKept ? re : 0;
    this.parts[2 * index + 1] = isKept ? im : 0;
    this.isListed[index] = Number(isKept);
    return isKept;
  }
}
