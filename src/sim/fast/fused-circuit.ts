// A circuit as the simulator plans it: operations that each carry the one-qubit channels before them.
import type { Leak, NoisyGate, PauliChannel, Readout, ZzPhase } from '../channels.js';
import type { TransferMatrix } from './transfer.js';

/** The life of a qubit from |0> until it is reset or the circuit ends. */
export interface Wire {
  qubit: number;
  /** What has happened to it since its last operation. */
  pending: TransferMatrix;
  /** The angle of a further `rz`. It is held back past what commutes with it, which keeps `pending` sparse. */
  heldRz: number;
  /** Its operations that can affect the result, the last first. */
  operations: FusedOperation[];
  /** Whether its final state is part of the result. */
  kept: boolean;
}

/** What one measurement writes to a bit. A bit that is written twice has two, so their order does not matter. */
export interface BitValue {
  bit: number;
  /** Numbers the values of a circuit from 0. Those of the bits that start with a given value come first. */
  slot: number;
  /** Null for a value that is given. */
  measurement: FusedOperation | null;
  /** A bit's last value is part of the result, or is decided by the detectors, or is summed over as its earlier values are. */
  use: 'result' | 'postselected' | 'summed';
  /** Of a postselected value: it must be the exclusive or of these earlier ones, and of 1 if `isInverted`. */
  equals?: { values: BitValue[]; isInverted: boolean };
  /** Whether an `if` that can affect the result reads it, or a detector. */
  isRead: boolean;
}

/** Holds where every one of `values` is as `expected`; or with `isElse`, where that is not so. */
export interface Condition {
  values: BitValue[];
  expected: number[];
  isElse: boolean;
}

/** Depolarizing on several qubits, which leaves what is pending on them pending. */
export interface Depolarizing {
  kind: 'depolarize';
  share: number;
  /** For each wire, the Paulis of the operator that what is pending turns into the fully mixed state. */
  mixed: number[][];
}

export interface FusedOperation {
  /** Null where the operation is only what comes `before`. */
  channel: NoisyGate | ZzPhase | PauliChannel | Depolarizing | Leak | Readout | null;
  /** Of a gate: the `pauliFactors` of a Pauli channel that comes straight after it. */
  factors: Float64Array | undefined;
  /** The last operations before a reset of its qubits, where a leak could outlast that. */
  follows: readonly FusedOperation[];
  /** What it writes, if it is a measurement. */
  value: BitValue | null;
  /** Unless this holds, the operation is skipped together with what comes `before`. */
  condition: Condition | null;
  wires: Wire[];
  /** For each wire, what happens to it just before. */
  before: TransferMatrix[];
}

export interface FusedCircuit {
  /** In the circuit's order, less those that cannot affect the result. */
  operations: FusedOperation[];
  /** The first wires of the qubits that start in a given state. */
  given: Wire[];
  /** The last wires of the kept qubits. */
  kept: Wire[];
  /** The last value of each bit that has one. */
  lastValues: BitValue[];
}

/** The outcome that a postselected value must have. `recorded` has each outcome so far, at its value's slot. */
export function requiredOutcome({ equals }: BitValue, recorded: ArrayLike<number>): number {
  return equals ? equals.values.reduce((total, { slot }) => total ^ recorded[slot], Number(equals.isInverted)) : 0;
}

/** The values that must be known before an operation runs. */
export function valuesReadBy({ condition, value }: FusedOperation): readonly BitValue[] {
  return condition?.values ?? value?.equals?.values ?? NONE;
}

export const NONE: readonly never[] = [];

/** Whether an operation is a measurement whose two outcomes must both be followed, apart. */
export function isBranching({ value }: FusedOperation): boolean {
  return value !== null && (value.use === 'result' || (value.use === 'summed' && value.isRead));
}

/** `recorded` has the outcome of each measurement, at its value's slot. */
export function conditionHolds({ values, expected, isElse }: Condition, recorded: ArrayLike<number>): boolean {
  return values.every(({ slot }, place) => recorded[slot] === expected[place]) !== isElse;
}

/** Goes backwards, keeping an operation only if its bit is used or something that is kept comes after it. */
export function operationsThatMatter(operations: readonly FusedOperation[]): FusedOperation[] {
  const needed: FusedOperation[] = [];
  const followed: FusedOperation[] = [];
  for (let i = operations.length - 1; i >= 0; i--) {
    const operation = operations[i];
    const { value, wires } = operation;
    const isUsed = value !== null && (value.use !== 'summed' || value.isRead);
    if (!isUsed && !wires.some((wire) => wire.kept || wire.operations.length > 0) && !followed.includes(operation))
      continue;
    for (const earlier of operation.follows) followed.push(earlier);
    for (const read of valuesReadBy(operation)) read.isRead = true;
    for (const wire of wires) wire.operations.push(operation);
    needed.push(operation);
  }
  return needed.reverse();
}
