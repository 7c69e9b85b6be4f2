// What each qubit of a circuit holds when it is measured. Routing moves qubits, so a placement does not tell this.
import { type Circuit, bitCountOf } from '../../../src/circuit/circuit.js';
import { distinct } from '../../../src/common/collections.js';

export interface QubitRoles {
  /** The qubit that is read into each bit of the last register. */
  data: number[];
  /** The qubits that are read into any other bit. One may hold data later. */
  checks: number[];
  /** In use, and never measured. */
  unmeasured: number[];
}

export function qubitRoles(circuit: Circuit): QubitRoles {
  const firstReadout = bitCountOf(circuit) - circuit.registers.at(-1)!.size;
  const data: number[] = [];
  const checks: number[] = [];
  for (const operation of circuit.operations) {
    if (operation.kind !== 'measure') continue;
    if (operation.bit >= firstReadout) data[operation.bit - firstReadout] = operation.qubits[0];
    else checks.push(operation.qubits[0]);
  }
  const used = circuit.operations.flatMap(({ kind, qubits }) => (kind === 'barrier' || kind === 'delay' ? [] : qubits));
  const unmeasured = distinct(used).filter((qubit) => !data.includes(qubit) && !checks.includes(qubit));
  return { data, checks: distinct(checks), unmeasured };
}

/** The data first, as a drawing lists its wires. */
export function qubitsInOrder({ data, checks, unmeasured }: QubitRoles): number[] {
  return distinct([...data, ...checks, ...unmeasured]);
}
