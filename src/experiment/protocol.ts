// A protocol is all that is particular to one experiment: the state to make, the recipe fields that choose a circuit
// for it, and the measurements that judge it. src/protocols/ holds them; docs/architecture.md shows how to add one.
import type { Operation, Register } from '../circuit/circuit.js';
import type { SignedPauli } from '../circuit/pauli.js';
import type { Estimate } from '../common/statistics.js';
import type { EncodedState } from './code/encoded-state.js';
import type { Metrics, StandardErrors, Tier } from './metrics.js';
import { type WrittenCircuit, syndromeSizeIn } from './preparation/written.js';
import type { Dimensions, ProtocolFields, Recipe } from './recipe.js';

export interface Protocol extends ProtocolFields {
  /** What is to be made. The code space, fidelities, magic bound and bare baseline are derived from it. */
  state: EncodedState;
  /** The circuit of a recipe that names no `circuit`. It is called often, so it should be quick. */
  prepare(recipe: Recipe): Preparation;
  /**
   * Its measurement settings: for each circuit beside `acceptance`, by name, the operator that it reads on the data
   * qubits. A qubit with an I is read in Z, as all are in `acceptance`.
   */
  settings: Record<string, SignedPauli>;
  /** Its own metrics, beside those that every protocol has. */
  metrics: Record<string, ProtocolMetric>;
  /** Its own metrics and then the witness, from the means of operators over accepted shots. By default, see `estimateFidelity`. */
  estimate?(mean: MeanOfOperator): Estimates;
  /** The scheme that distils its states into fewer and better ones.  `distilled_throughput` needs it. */
  distillation?: Distillation;
  /** The circuits that it generates. `discover` needs them. */
  designs?: GeneratedDesigns;
}

/** A circuit that makes the state, before compiling. The data qubits come first, and then the ancillas. */
export interface Preparation {
  /** Gates that take the data qubits from |0...0> to the encoded state. */
  encoder: readonly Operation[];
  /** Measures checks into the syndrome: bits 0, 1..., which all read 0 when there is no error. It may be empty, and has no barrier. */
  checks: readonly Operation[];
  /** The qubit that each data qubit ends on. */
  outputQubits: readonly number[];
  /** A mask of the syndrome bits that must be 0 for a shot to be accepted. By default, all of them. */
  postselected?: number;
  /** Completes "the device has no reset, which...", to name the choice that needs one. */
  resetReason?: string;
  /** For a circuit that was read from a text. All of it is then in `checks`, which may hold any operation. */
  written?: WrittenCircuit;
  /** What reading it passed over, or may not mean what its author meant. */
  warnings?: readonly string[];
}

export type Estimates = Record<string, Estimate> & { logical_magic_witness: Estimate };

/** The mean of an operator that a circuit's readout reveals; by default, of that circuit's setting. */
export type MeanOfOperator = (circuit: string, operator?: SignedPauli) => Estimate;

export interface ProtocolMetric {
  /** As tables head it. */
  label: string;
  /** Makes it a term of a score's quality, under this key of `cheap_quality` and `expensive_quality`. */
  quality?: { key: string; defaultWeights: Record<Tier, number>; fromValue(value: number): number };
  /** The correlation of its error with the witness's, where the witness is computed from it. */
  witnessCorrelation?(metrics: Metrics, errors: StandardErrors): number;
}

export interface Distillation {
  /** Such as "15-to-1". */
  name: string;
  /** The states that one round consumes for each that it gives. */
  inputs: number;
  /** The input error below which a round helps. */
  threshold: number;
  /** The output's error, and the chance that the round succeeds. */
  runRound(inputError: number): { error: number; acceptance: number };
}

export interface GeneratedDesigns {
  /** The values worth searching for each field, given those that the user has pinned. */
  space(pinned: Partial<Recipe>): Dimensions;
  /** The field that chooses the checks. `discover` reports the best recipe for each of its values. */
  checkField: string;
}

/** The operator that each of a recipe's circuits reads, by the circuit's name. */
export function allSettings({ state, settings }: Protocol): Record<string, SignedPauli> {
  return { acceptance: 'I'.repeat(state.code.dataQubits.length), ...settings };
}

/** How many qubits it needs: data and ancillas. */
export function qubitCountOf({ encoder, checks, outputQubits }: Preparation): number {
  return Math.max(...outputQubits, ...[...encoder, ...checks].flatMap((operation) => operation.qubits)) + 1;
}

export function syndromeSizeOf({ checks, written }: Preparation): number {
  if (written) return syndromeSizeIn(written.registers);
  return checks.filter(({ kind }) => kind === 'measure').length;
}

/** `syndrome`, which is absent with no check, then any free registers, then `readout`. */
export function registersOf(preparation: Preparation): readonly Register[] {
  const syndrome = { name: 'syndrome', size: syndromeSizeOf(preparation) };
  const readout = { name: 'readout', size: preparation.outputQubits.length };
  return preparation.written?.registers ?? (syndrome.size > 0 ? [syndrome, readout] : [readout]);
}
