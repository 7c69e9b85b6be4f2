// The states that a protocol would mean if its writer numbered qubits from the other end.
import { EncodedState } from '../code/encoded-state.js';
import { type CodeOperators, StabilizerCode, mapOperators, reversedPauli } from '../code/stabilizer-code.js';

const PAULIS =
  'with each Pauli of the protocol reversed. Qubit 0 is rightmost in a Pauli, unless the protocol has "pauli_order: stim" or a "_". Add or remove that key, or reverse the order of the data qubits';
const LOGICALS =
  "with the logical qubits in the other order. Logical qubit 0 is the first of logical_x and logical_z, and the lowest bit of an amplitude's place. Reverse both lists";

function withLogicalsReversed({ stabilizers, logical_x, logical_z }: CodeOperators): CodeOperators {
  return { stabilizers, logical_x: logical_x.toReversed(), logical_z: logical_z.toReversed() };
}

/** A sentence on the other order in which `isValid` holds, if there is one. */
export function describeValidOrder(state: EncodedState, isValid: (other: EncodedState) => boolean): string[] {
  const { operators, logicalQubitCount } = state.code;
  const logical = state.names ?? Array.from(state.amplitudes.re, (re, k) => [re, state.amplitudes.im[k]] as const);
  const holdsFor = (other: CodeOperators): boolean => isValid(new EncodedState(new StabilizerCode(other), logical));
  const mirrored = mapOperators(operators, reversedPauli);
  if (holdsFor(mirrored)) return [`It is valid ${PAULIS}.`];
  if (logicalQubitCount < 2) return [];
  if (holdsFor(withLogicalsReversed(operators))) return [`It is valid ${LOGICALS}.`];
  return holdsFor(withLogicalsReversed(mirrored))
    ? [`It is valid with two changes. One is ${PAULIS}. The other is ${LOGICALS}.`]
    : [];
}
