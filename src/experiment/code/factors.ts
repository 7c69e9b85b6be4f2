// A state as a product of states on fewer qubits.
import { toPauliVector } from '../../circuit/pauli.js';
import { type StateVector, normalisedState } from '../../circuit/state-vector.js';
import { countBits } from '../../common/statistics.js';

/** The amplitudes of the qubits in `mask`, with the others held as in the basis state `at`; normalised. */
function slice(state: StateVector, mask: number, at: number): StateVector {
  const indexes = [...state.re.keys()].filter((index) => (index & ~mask) === (at & ~mask));
  return normalisedState({
    re: Float64Array.from(indexes, (index) => state.re[index]),
    im: Float64Array.from(indexes, (index) => state.im[index]),
  });
}

/** Whether the amplitudes, as a matrix with the qubits of `mask` for rows, have rank one. `at` is the largest of them. */
function separates({ re, im }: StateVector, mask: number, at: number): boolean {
  return re.every((_, index) => {
    const [row, column] = [(index & mask) | (at & ~mask), (at & mask) | (index & ~mask)];
    const real = re[index] * re[at] - im[index] * im[at] - (re[row] * re[column] - im[row] * im[column]);
    const imaginary = re[index] * im[at] + im[index] * re[at] - (re[row] * im[column] + im[row] * re[column]);
    return Math.hypot(real, imaginary) < 1e-9;
  });
}

/** The smallest groups of qubits that are not entangled with the others, each as a state of its own. */
export function factorState(state: StateVector): StateVector[] {
  const sizes = state.re.map((re, index) => Math.hypot(re, state.im[index]));
  const at = sizes.indexOf(Math.max(...sizes));
  const whole = state.re.length - 1;
  const masks = [...state.re.keys()].filter((mask) => mask & 1).sort((a, b) => countBits(a) - countBits(b));
  const mask = masks.find((each) => separates(state, each, at))!;
  return mask === whole ? [state] : [slice(state, mask, at), ...factorState(slice(state, whole & ~mask, at))];
}

/** Whether a pure state has no magic: then as many Paulis fix it, up to their signs, as it has amplitudes. */
export function isStabilizerState(state: StateVector): boolean {
  return toPauliVector(state).filter((mean) => Math.abs(mean) > 1 - 1e-9).length === state.re.length;
}
