// A circuit under Pauli noise, with what decides whether a shot is kept and whether it is right, in Stim's terms.
import type { PauliVector } from '../circuit/pauli.js';
import type { Channel } from './channels.js';

/** The exclusive or of some recorded bits, and of 1 if `isInverted`. */
export interface Parity {
  bits: readonly number[];
  isInverted?: boolean;
}

export interface DetectorCircuit {
  /**
   * Gates, `pauli` channels, resets, measurements with `flip0` equal to `flip1`, and `if`s on one bit whose branches
   * hold noiseless Pauli gates. `twirled` puts any channels in this form. Each bit is measured once at most.
   */
  channels: readonly Channel[];
  /** A shot is kept if each of these is 0. With no noise they need not be: a circuit may postselect. */
  detectors: readonly Parity[];
  /** With no `correct`, a kept shot is wrong if any of these is 1. */
  observables: readonly Parity[];
  /** Qubits that are left unmeasured, such as decoded logical qubits, and the pure state that they should hold. */
  output?: { qubits: readonly number[]; target: PauliVector };
  /**
   * Ideal correction. Bit i of its argument is observable i. It gives the `pauliIndex` of the Pauli to apply to the
   * output's qubits (0 where there are none), or null for a shot that is wrong whatever they hold.
   */
  correct?(observables: bigint): number | null;
}

/** What a circuit delivers, and how that is known. Its keys are a stored format. */
export interface Delivered {
  yield: number;
  /** The share of kept shots that are wrong. */
  logical_infidelity: number;
  /** `sampled`: sets of a few faults were counted, and larger sets sampled. */
  method: 'exact' | 'sampled';
  /** At 95%; absent where the figures are exact. */
  interval?: [low: number, high: number];
  yield_interval?: [low: number, high: number];
}
