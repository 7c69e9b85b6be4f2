// What the four data qubits hold, against what they should hold.
import { type PauliVector, overlap, pauliIndex, toPauliVector } from '../../circuit/pauli.js';
import { basisState } from '../../circuit/state-vector.js';
import { clamp } from '../../common/statistics.js';

export interface StateQuality {
  state_fidelity: number;
  codespace_rate: number;
  logical_infidelity: number;
}

/** The projector onto the code space is the mean of these. */
const STABILIZER_GROUP = ['IIII', 'XXXX', 'YYYY', 'ZZZZ'].map(pauliIndex);

let target: PauliVector | undefined;

/** (|0000> + |1111> + e^(i pi/4) (|0101> + |1010>)) / 2 */
export function encodedMagicState(): PauliVector {
  const state = basisState(4);
  for (const index of [0b0000, 0b1111]) state.re[index] = 0.5;
  for (const index of [0b0101, 0b1010]) state.re[index] = state.im[index] = Math.SQRT1_2 / 2;
  return toPauliVector(state);
}

/** `state` need not be normalised. One with no weight at all has the worst of every figure. */
export function stateQuality(state: PauliVector): StateQuality {
  const inCode = STABILIZER_GROUP.reduce((total, index) => total + state[index], 0) / STABILIZER_GROUP.length;
  if (inCode <= 0) return { state_fidelity: 0, codespace_rate: 0, logical_infidelity: 1 };
  const onTarget = overlap(state, (target ??= encodedMagicState()));
  return {
    state_fidelity: clamp(onTarget / state[0], 0, 1),
    codespace_rate: clamp(inCode / state[0], 0, 1),
    logical_infidelity: clamp(1 - onTarget / inCode, 0, 1),
  };
}
