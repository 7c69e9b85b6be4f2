/** The most qubits that a circuit may have. */
export const MAX_QUBITS = 100;

/** The most for the beam search, which holds sets of qubits as 30-bit masks. A wider circuit has a plainer search. */
export const MAX_BEAM_QUBITS = 24;

/** Up to this many qubits, a device's connected regions are few enough to list. */
export const SMALL_CIRCUIT_QUBITS = 8;

/** How many qubits a circuit may touch, counting those that join the parts of a given layout. */
export function mostQubitsTouched(width: number): number {
  return width <= SMALL_CIRCUIT_QUBITS ? SMALL_CIRCUIT_QUBITS : width + 3;
}
