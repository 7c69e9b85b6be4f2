// Drives the propagation of faults through a list of Clifford gates.
import type { Gate } from '../../circuit/circuit.js';
import { asPauliGates, quarterTurnsOf } from '../../circuit/pauli-gates.js';
import { SignedPropagator } from '../../sim/faults/propagator.js';
import { type Letters, supportOf } from './letters.js';

/** Operator i has column i. */
export function propagatorOf(operators: readonly Letters[], qubitCount: number, columnCount: number): SignedPropagator {
  const propagator = new SignedPropagator(qubitCount, columnCount);
  operators.forEach((letters, column) => {
    for (const qubit of supportOf(letters)) propagator.include(column, qubit, letters[qubit]);
  });
  return propagator;
}

export function stepBack(propagator: SignedPropagator, clifford: Gate): void {
  for (const part of asPauliGates(clifford).reverse()) {
    if (part.kind === 'rotation') propagator.turn(part.qubit, part.axis, quarterTurnsOf(part.angle)!);
    else propagator.controlled(part.qubits[0], part.axes[0], part.qubits[1], part.axes[1]);
  }
}
