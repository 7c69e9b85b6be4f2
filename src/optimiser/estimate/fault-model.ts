import type { ValidCircuit } from '../flips.js';
import type { Mechanisms } from './mechanisms.js';

/** What faults cost beside the logical error. */
export interface SideEffects {
  /** The chance that a shot is discarded, beyond what the mechanisms say. */
  lostShots: number;
  /** The summed readout error of the data. */
  readoutError: number;
  /** In layers: the one-qubit Clifford gates, which add no error where a qubit would wait. */
  cliffordGates: number;
}

/** A noise model as Pauli faults, which is all that the search knows of it. */
export interface FaultModel {
  /** Any Pauli on the qubits of one operation, and each misread: the faults that the fault distance counts. */
  addLocalFaults(circuit: ValidCircuit, mechanisms: Mechanisms): SideEffects;
  /** Those that reach further, in the circuit whose local faults were added last. */
  addCorrelatedFaults?(circuit: ValidCircuit, mechanisms: Mechanisms): void;
}
