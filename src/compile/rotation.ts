import type { OneQubitGate } from '../circuit/circuit.js';

/** A one-qubit gate up to phase, as the unit quaternion of w - i(xX + yY + zZ). */
export class Rotation {
  constructor(
    readonly w: number,
    readonly x: number,
    readonly y: number,
    readonly z: number,
  ) {}

  /** This gate, and then `next`. */
  before(next: Rotation): Rotation {
    const { w, x, y, z } = this;
    return new Rotation(
      next.w * w - next.x * x - next.y * y - next.z * z,
      next.w * x + next.x * w + next.y * z - next.z * y,
      next.w * y - next.x * z + next.y * w + next.z * x,
      next.w * z + next.x * y - next.y * x + next.z * w,
    );
  }

  inverse(): Rotation {
    return new Rotation(this.w, -this.x, -this.y, -this.z);
  }

  /** The Z component of the Bloch vector that it makes of |0>: 1 for a diagonal gate, -1 for a flip. */
  get height(): number {
    return 1 - 2 * (this.x * this.x + this.y * this.y);
  }

  /** The X component of that vector. */
  get blochX(): number {
    return 2 * (this.x * this.z + this.w * this.y);
  }

  /** The Y component of that vector. */
  get blochY(): number {
    return 2 * (this.y * this.z - this.w * this.x);
  }

  get isDiagonal(): boolean {
    return Math.abs(this.x) + Math.abs(this.y) < TOLERANCE;
  }

  /** Whether it is X, up to rotations about Z. */
  get isFlip(): boolean {
    return Math.abs(this.w) + Math.abs(this.z) < TOLERANCE;
  }

  /** Whether it takes |0> to an equal mix of |0> and |1>, as H does. */
  get isHalfFlip(): boolean {
    return Math.abs(this.height) < TOLERANCE;
  }

  /** Angles for rz(first), rx(tilt), rz(last), with tilt in [0, pi]. Where only one rotation about Z matters, it is `last`. */
  euler(): { first: number; tilt: number; last: number } {
    const sum = Math.atan2(this.z, this.w);
    const difference = Math.atan2(this.y, this.x);
    if (this.isDiagonal) return { first: 0, tilt: 0, last: 2 * sum };
    if (this.isFlip) return { first: 0, tilt: Math.PI, last: 2 * difference };
    const tilt = 2 * Math.atan2(Math.sqrt(this.x ** 2 + this.y ** 2), Math.sqrt(this.w ** 2 + this.z ** 2));
    return { first: sum - difference, tilt, last: sum + difference };
  }
}

/** Angles and amplitudes closer than this are equal. */
export const TOLERANCE = 1e-10;

export function rx(angle: number): Rotation {
  return new Rotation(Math.cos(angle / 2), Math.sin(angle / 2), 0, 0);
}

function ry(angle: number): Rotation {
  return new Rotation(Math.cos(angle / 2), 0, Math.sin(angle / 2), 0);
}

export function rz(angle: number): Rotation {
  return new Rotation(Math.cos(angle / 2), 0, 0, Math.sin(angle / 2));
}

export const H = new Rotation(0, Math.SQRT1_2, 0, Math.SQRT1_2);
export const I = new Rotation(1, 0, 0, 0);
export const X = new Rotation(0, 1, 0, 0);
export const Y = new Rotation(0, 0, 1, 0);
export const Z = new Rotation(0, 0, 0, 1);

const ROTATIONS: Record<OneQubitGate, (...angles: number[]) => Rotation> = {
  id: () => I,
  x: () => X,
  y: () => Y,
  z: () => Z,
  h: () => H,
  s: () => rz(Math.PI / 2),
  sdg: () => rz(-Math.PI / 2),
  t: () => rz(Math.PI / 4),
  tdg: () => rz(-Math.PI / 4),
  sx: () => rx(Math.PI / 2),
  sxdg: () => rx(-Math.PI / 2),
  rx,
  ry,
  rz,
  p: rz,
  u: (theta, phi, lambda) => rz(lambda).before(ry(theta)).before(rz(phi)),
};

export function rotationOf(name: OneQubitGate, params: readonly number[] = []): Rotation {
  return ROTATIONS[name](...params);
}
