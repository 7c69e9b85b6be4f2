// How a qubit's reading depends on its state. Mitigation is a fit that knows this.
import { BASES, type Basis } from '../../circuit/pauli.js';
import { InputError } from '../../common/errors.js';
import type { Random } from '../../common/random.js';
import type { Channel } from '../../sim/noise.js';
import { binomial } from '../../sim/sample.js';

/** The noise of a change of basis, which turns the mean m of a Pauli into `shrink` x m + `shift`. */
export interface Distortion {
  shrink: number;
  shift: number;
}

export interface QubitReadout {
  /** The chance of reading 1 for a true 0, and 0 for a true 1. */
  flip0: number;
  flip1: number;
  /** The shots from which each of the two was estimated, if they were. */
  shots?: number;
  /** The noise of the change to each basis. */
  turns?: Record<Basis, Distortion>;
}

export const PERFECT_READOUT: QubitReadout = { flip0: 0, flip1: 0 };

/** A 2 x 2 matrix, row by row. */
export type Square = readonly [number, number, number, number];

/** Below this, a reading says next to nothing about the state. */
const LEAST_CONTRAST = 0.01;

export function checkReadable({ flip0, flip1 }: QubitReadout, qubit: number): void {
  if (Math.abs(1 - flip0 - flip1) >= LEAST_CONTRAST) return;
  throw new InputError(
    `Qubit ${qubit} reads alike for 0 and 1, so its readout cannot be mitigated. Leave it out, or add --no-mitigate.`,
  );
}

/** For each of `BASES`, what takes the trace and the Pauli's mean to the chances of reading 0 and 1. */
export function responsesOf({ flip0, flip1, turns }: QubitReadout): Square[] {
  return BASES.map((basis) => {
    const { shrink, shift } = turns?.[basis] ?? { shrink: 1, shift: 0 };
    const contrast = 1 - flip0 - flip1;
    const slope = contrast * shrink;
    const offset = contrast * shift + flip1 - flip0;
    return [(1 + offset) / 2, slope / 2, (1 - offset) / 2, -slope / 2];
  });
}

/** What another calibration of as many shots might have found. */
export function resampledReadout(readout: QubitReadout, random: Random): QubitReadout {
  const { flip0, flip1, shots } = readout;
  if (shots === undefined) return readout;
  return { ...readout, flip0: binomial(shots, flip0, random) / shots, flip1: binomial(shots, flip1, random) / shots };
}

/** What the noise among these channels does to the mean of Z on their one qubit. */
export function distortionOf(channels: readonly Channel[]): Distortion {
  let shrink = 1;
  let shift = 0;
  for (const channel of channels) {
    const kept = channel.kind === 'gate' ? 1 - channel.depolarizing : channel.kind === 'relax' ? channel.population : 1;
    shrink *= kept;
    shift = kept * shift + (channel.kind === 'relax' ? 1 - kept : 0);
  }
  return { shrink, shift };
}
