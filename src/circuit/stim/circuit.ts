// A Stim file in the project's own operations.
import type { Operation } from '../circuit.js';
import type { Factor } from './gates.js';

/** One of several Paulis, or none. `chances` is by `pauliIndex` over `qubits`, the first of which is the lowest digit. */
export interface PauliNoise {
  qubits: readonly number[];
  chances: readonly number[];
}

/** An instruction on one target, pair or product. */
export interface StimStep {
  /**
   * `product` measures a Pauli product (MPP, MXX and kin). `feedback` is a Pauli that a record controls. `pad` records a
   * constant. `measure` is also a measurement with a reset, whose name starts with MR.
   */
  kind: 'gate' | 'measure' | 'reset' | 'product' | 'feedback' | 'pad' | 'noise' | 'tick';
  /** Stim's name, never an alias. */
  name: string;
  line: number;
  /** The file's qubits that it acts on. */
  qubits: readonly number[];
  /** What it does without noise. MX is `h`, `measure`, `h`. A `pad` and a herald are read from the `spareQubit`. */
  operations: readonly Operation[];
  /** It comes before the operations. */
  noise?: PauliNoise;
  /** The Pauli that is measured or reset. */
  factors?: readonly Factor[];
  /** Records count from 0, in the order measured. `isInverted` is in the operations already. */
  record?: { bit: number; misread: number; isInverted: boolean };
}

/** A parity of records. As in Stim, it fires when it differs from its value without noise, which may be 0 or 1. */
export interface RecordParity {
  bits: readonly number[];
  /** For an observable, of its last OBSERVABLE_INCLUDE. */
  line: number;
}

export interface StimCircuit {
  /** The file's name, for refusals. */
  source: string;
  steps: readonly StimStep[];
  bitCount: number;
  /** Those that an instruction other than noise acts on, in rising order. */
  qubits: readonly number[];
  /** One past the file's highest qubit. */
  spareQubit: number;
  coordinates: ReadonlyMap<number, readonly number[]>;
  detectors: readonly (RecordParity & { coordinates: readonly number[] })[];
  /** In rising order of `index`, which is the file's number for it. */
  observables: readonly (RecordParity & { index: number })[];
  warnings: readonly string[];
}

/** The steps without their noise. */
export function operationsOfSteps(steps: readonly StimStep[]): Operation[] {
  return steps.flatMap((step) => step.operations);
}

/** The place of the step after the last TICK; 0 if there is none. */
export function startOfLastLayer({ steps }: StimCircuit): number {
  return steps.findLastIndex(({ kind }) => kind === 'tick') + 1;
}
