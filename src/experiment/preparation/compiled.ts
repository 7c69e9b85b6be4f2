import type { Circuit, Operation, Register } from '../../circuit/circuit.js';
import type { CircuitName } from '../metrics.js';

/** A recipe in a device's gates, on physical qubits. Each of its four circuits is `body`, then one of `endings`. */
export interface CompiledPreparation {
  /** `syndrome` (absent with no check), then `readout`. */
  registers: readonly Register[];
  /** Encoding and checks, with every syndrome measurement. It leaves the delivered state on `dataQubits`. */
  body: readonly Operation[];
  /** A change of basis, where one is needed, and the four readouts. */
  endings: Record<CircuitName, readonly Operation[]>;
  /** The physical qubits that the data and then the ancillas start on. */
  placement: number[];
  /** The physical qubit that each data qubit ends on. */
  dataQubits: number[];
  /** The encoder alone, with the body's placement and routing, and where it leaves each data qubit. */
  encoder: { operations: readonly Operation[]; dataQubits: number[] };
}

export function circuitOf(compiled: CompiledPreparation, name: CircuitName): Circuit {
  return { registers: compiled.registers, operations: [...compiled.body, ...compiled.endings[name]] };
}
