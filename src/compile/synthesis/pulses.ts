import { type Gate, gate } from '../../circuit/circuit.js';
import { type Rotation, TOLERANCE } from '../rotation.js';

const QUARTER = Math.PI / 2;

/** Where a rotation about Z does nothing: on a qubit known to be |0> or |1>, and just before a measurement or reset. */
export interface FreePhases {
  freeStart: boolean;
  freeEnd: boolean;
}

export const NO_FREE_PHASES: FreePhases = { freeStart: false, freeEnd: false };

/** The angle in (-pi, pi], made exact if it is a multiple of pi/4. */
function tidyAngle(angle: number): number {
  const eighths = Math.round(angle / (Math.PI / 4));
  if (Math.abs(angle - (eighths * Math.PI) / 4) < TOLERANCE) return ((((eighths + 3) & 7) - 3) * Math.PI) / 4;
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/** The nearest tilt that takes fewer pulses, if the error of changing to it is below `allowance` for each one saved. */
function roundedTilt(tilt: number, allowance: number): number {
  const nearest = Math.round(tilt / QUARTER) * QUARTER;
  const saved = nearest === 0 ? 2 : 1;
  const error = (2 / 3) * Math.sin((tilt - nearest) / 2) ** 2;
  return Math.abs(tilt - nearest) < TOLERANCE || error < saved * allowance ? nearest : tilt;
}

/** A one-qubit gate in the fewest `sx` and `x` pulses, with `rz` around them. */
export function synthesizePulses(qubit: number, rotation: Rotation, ends: FreePhases, allowance = 0): Gate[] {
  const { first, tilt: exactTilt, last } = rotation.euler();
  const tilt = roundedTilt(exactTilt, allowance);
  const gates: Gate[] = [];
  const phase = (angle: number, free: boolean): void => {
    if (!free && tidyAngle(angle) !== 0) gates.push(gate('rz', [qubit], [tidyAngle(angle)]));
  };
  const pulse = (name: 'sx' | 'x'): void => void gates.push(gate(name, [qubit]));

  if (tilt === 0) {
    phase(first + last, ends.freeStart || ends.freeEnd);
  } else if (tilt === Math.PI) {
    pulse('x');
    phase(last - first, ends.freeStart || ends.freeEnd);
  } else if (tilt === QUARTER) {
    phase(first, ends.freeStart);
    pulse('sx');
    phase(last, ends.freeEnd);
  } else {
    phase(first + QUARTER, ends.freeStart);
    pulse('sx');
    phase(tilt + Math.PI, false);
    pulse('sx');
    phase(last + QUARTER, ends.freeEnd);
  }
  return gates;
}

/** What `synthesizePulses` would write, without writing it: 1 for each pulse, and a little for each `rz`, which adds depth. */
export function pulseCost(rotation: Rotation, { freeStart, freeEnd }: FreePhases): number {
  const RZ = 0.1;
  const { w, x, y, z } = rotation;
  if (rotation.isDiagonal) return freeStart || freeEnd || Math.abs(z) < TOLERANCE ? 0 : RZ;
  if (rotation.isFlip) return freeStart || freeEnd || Math.abs(y) < TOLERANCE ? 1 : 1 + RZ;
  if (!rotation.isHalfFlip) return 2 + 3 * RZ;
  // The two terms are half the cosines of the rotations before and after the `sx`.
  const first = freeStart || w * x + z * y > 0.5 - TOLERANCE ? 0 : RZ;
  const last = freeEnd || w * x - z * y > 0.5 - TOLERANCE ? 0 : RZ;
  return 1 + first + last;
}
