// A state as a product of states on fewer qubits.
import { type SignedPauli, pauliAt, toPauliVector } from '../../circuit/pauli.js';
import { type StateVector, normalisedState } from '../../circuit/state-vector.js';
import { countBits } from '../../common/statistics.js';
import { independentPaulis } from './binary.js';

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
    const row = (index & mask) | (at & ~mask);
    const column = (at & mask) | (index & ~mask);
    const real = re[index] * re[at] - im[index] * im[at] - (re[row] * re[column] - im[row] * im[column]);
    const imaginary = re[index] * im[at] + im[index] * re[at] - (re[row] * im[column] + im[row] * re[column]);
    return Math.hypot(real, imaginary) < 1e-9;
  });
}

/** The state of some qubits that are not entangled with the others. Bit i of an amplitude's index is `qubits[i]`. */
export interface Factor {
  qubits: number[];
  state: StateVector;
}

/** The smallest groups of qubits that are not entangled with the others. `qubits` names those of `state`. */
export function factorsOf(state: StateVector, qubits = [...Array(Math.log2(state.re.length)).keys()]): Factor[] {
  const sizes = state.re.map((re, index) => Math.hypot(re, state.im[index]));
  const at = sizes.indexOf(Math.max(...sizes));
  const whole = state.re.length - 1;
  const masks = [...state.re.keys()].filter((mask) => mask & 1).sort((a, b) => countBits(a) - countBits(b));
  const mask = masks.find((each) => separates(state, each, at))!;
  if (mask === whole) return [{ qubits, state }];
  const within = (part: number): number[] => qubits.filter((_, place) => (part >> place) & 1);
  return [
    { qubits: within(mask), state: slice(state, mask, at) },
    ...factorsOf(slice(state, whole & ~mask, at), within(~mask)),
  ];
}

/** States side by side. The first has the lowest bits of an index. */
export function productState(states: readonly StateVector[]): StateVector {
  return states.reduce((low, high) => {
    const product = {
      re: new Float64Array(low.re.length * high.re.length),
      im: new Float64Array(low.re.length * high.re.length),
    };
    for (let index = 0; index < product.re.length; index++) {
      const i = index % low.re.length;
      const j = (index - i) / low.re.length;
      product.re[index] = low.re[i] * high.re[j] - low.im[i] * high.im[j];
      product.im[index] = low.re[i] * high.im[j] + low.im[i] * high.re[j];
    }
    return product;
  });
}

/** Independent Paulis that fix a state with no magic. */
export function stabilizersOfState(state: StateVector): SignedPauli[] {
  const width = Math.log2(state.re.length);
  const fixing = [...toPauliVector(state)].flatMap((mean, index) =>
    Math.abs(mean) > 1 - 1e-9 ? (mean < 0 ? '-' : '') + pauliAt(index, width) : [],
  );
  return independentPaulis(fixing);
}

/** Whether a pure state has no magic: then as many Paulis fix it, up to their signs, as it has amplitudes. */
export function isStabilizerState(state: StateVector): boolean {
  return toPauliVector(state).filter((mean) => Math.abs(mean) > 1 - 1e-9).length === state.re.length;
}
