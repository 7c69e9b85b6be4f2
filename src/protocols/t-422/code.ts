import type { CircuitName } from '../../experiment/metrics.js';

/** Qubits 0 to 3 hold the [[4,2,2]] code. Ancillas follow them. */
export const DATA_QUBITS: readonly number[] = [0, 1, 2, 3];

/** The order along a line in which each pair of equal qubits is coupled, and one gate can join the pairs. */
export const DATA_LINE: readonly number[] = [2, 0, 1, 3];

export type Basis = 'X' | 'Y' | 'Z';

/** A stabilizer, named by the Pauli that it applies to all four data qubits. */
export type Check = 'Z' | 'X';

/** The operator that each circuit reads, by data qubit. A qubit that it does not name is read in Z. */
export const OPERATORS: Record<CircuitName, Partial<Record<number, Basis>>> = {
  acceptance: {},
  logical_x: { 0: 'X', 2: 'X' },
  logical_y: { 0: 'Y', 1: 'Z', 2: 'X' },
  spectator_z: { 1: 'Z', 3: 'Z' },
};
