import type { Operation } from './circuit.js';

export interface CircuitCost {
  /** The longest chain of operations. As in Qiskit, a barrier lines its qubits up but is not counted. */
  depth: number;
  /** Operations other than barriers. */
  size: number;
  twoQubitGates: number;
  resets: number;
}

export function costOf(operations: readonly Operation[]): CircuitCost {
  const cost = { depth: 0, size: 0, twoQubitGates: 0, resets: 0 };
  const levels = new Map<number, number>();
  for (const { kind, qubits } of operations) {
    let level = 0;
    for (const qubit of qubits) level = Math.max(level, levels.get(qubit) ?? 0);
    if (kind !== 'barrier') {
      level++;
      cost.size++;
    }
    for (const qubit of qubits) levels.set(qubit, level);
    cost.depth = Math.max(cost.depth, level);
    if (kind === 'gate' && qubits.length === 2) cost.twoQubitGates++;
    if (kind === 'reset') cost.resets++;
  }
  return cost;
}
