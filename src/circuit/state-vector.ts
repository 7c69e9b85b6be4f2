import type { Gate } from './circuit.js';
import { type Matrix, gateMatrix } from './gates.js';

/** Amplitudes. Bit q of an index is qubit q. */
export interface StateVector {
  re: Float64Array;
  im: Float64Array;
}

/** The basis state |index> of `qubitCount` qubits. */
export function basisState(qubitCount: number, index = 0): StateVector {
  const state = { re: new Float64Array(2 ** qubitCount), im: new Float64Array(2 ** qubitCount) };
  state.re[index] = 1;
  return state;
}

/** `matrix`, which need not be unitary, applied to `qubits` of a state. */
export function applyMatrixInPlace({ re, im }: StateVector, matrix: Matrix, qubits: readonly number[]): void {
  const { size, re: x, im: y } = matrix;
  const offsets = qubits.reduce((known, qubit) => known.concat(known.map((offset) => offset | (1 << qubit))), [0]);
  const mask = offsets[size - 1];
  const before = new Float64Array(2 * size);
  // Counts through the indices whose bits for `qubits` are 0.
  for (let base = 0; base < re.length; base = ((base | mask) + 1) & ~mask) {
    for (let column = 0; column < size; column++) {
      before[column] = re[base | offsets[column]];
      before[column + size] = im[base | offsets[column]];
    }
    for (let row = 0, entry = 0; row < size; row++) {
      let real = 0;
      let imaginary = 0;
      for (let column = 0; column < size; column++, entry++) {
        real += x[entry] * before[column] - y[entry] * before[column + size];
        imaginary += x[entry] * before[column + size] + y[entry] * before[column];
      }
      re[base | offsets[row]] = real;
      im[base | offsets[row]] = imaginary;
    }
  }
}

export function applyMatrix(state: StateVector, matrix: Matrix, qubits: readonly number[]): StateVector {
  const copy = { re: state.re.slice(), im: state.im.slice() };
  applyMatrixInPlace(copy, matrix, qubits);
  return copy;
}

export function applyGates(state: StateVector, gates: readonly Gate[]): StateVector {
  return gates.reduce((now, { name, params, qubits }) => applyMatrix(now, gateMatrix(name, params), qubits), state);
}

/** <a|b> */
export function innerProduct(a: StateVector, b: StateVector): { re: number; im: number } {
  const total = { re: 0, im: 0 };
  for (let i = 0; i < a.re.length; i++) {
    total.re += a.re[i] * b.re[i] + a.im[i] * b.im[i];
    total.im += a.re[i] * b.im[i] - a.im[i] * b.re[i];
  }
  return total;
}

export function normalisedState(state: StateVector): StateVector {
  const norm = Math.sqrt(weightOf(state));
  return { re: state.re.map((value) => value / norm), im: state.im.map((value) => value / norm) };
}

/** |<a|b>|^2 */
export function fidelity(a: StateVector, b: StateVector): number {
  const { re, im } = innerProduct(a, b);
  return re * re + im * im;
}

/** The squared norm: the probability of a state that is not normalised. */
export function weightOf(state: StateVector): number {
  return innerProduct(state, state).re;
}
