// The T state in the [[4,2,2]] code. Its operators are stated here alone; all else is derived from them.
import { EncodedState } from '../../experiment/code/encoded-state.js';
import { StabilizerCode } from '../../experiment/code/stabilizer-code.js';

/** Logical qubit 0 holds the magic. Logical qubit 1 is a spectator, which stays in |0>. */
export const CODE = new StabilizerCode({
  stabilizers: ['ZZZZ', 'XXXX'],
  logical_x: ['IXIX', 'IIXX'],
  logical_z: ['IIZZ', 'ZIZI'],
});

/** |T> = (|0> + e^(i T_ANGLE) |1>) / sqrt2 */
export const T_ANGLE = Math.PI / 4;

/** Its second amplitude is e^(i T_ANGLE), written so that both parts round alike. */
export const T_STATE = new EncodedState(CODE, [1, [Math.SQRT1_2, Math.SQRT1_2], 0, 0]);

export const DATA_QUBITS = CODE.dataQubits;

/** The order along a line in which each pair of equal qubits is coupled, and one gate can join the pairs. */
export const DATA_LINE: readonly number[] = [2, 0, 1, 3];

/** A stabilizer, named by the Pauli that it applies to all four data qubits. */
export type Check = 'Z' | 'X';
