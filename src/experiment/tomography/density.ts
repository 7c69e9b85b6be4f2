// Between the Pauli expectations that the fits work in and the matrices that people read.
import type { PauliVector } from '../../circuit/pauli.js';

/** Rows of a complex matrix. Bit q of a row's or column's index is qubit q. */
export interface DensityMatrix {
  real: number[][];
  imag: number[][];
}

export function widthOf(state: PauliVector): number {
  return Math.log2(state.length) / 2;
}

/** Visits every entry that a Pauli has. It is i^phase, in the row that the Pauli's X and Y flip `column` to. */
function forEachEntry(size: number, visit: (pauli: number, row: number, column: number, phase: number) => void): void {
  const descend = (bit: number, pauli: number, row: number, column: number, phase: number): void => {
    if (bit === size) return visit(pauli, row, column, phase & 3);
    for (let one = 0; one < 2; one++) {
      const same = row + one * bit;
      const flipped = row + (1 - one) * bit;
      const from = column + one * bit;
      descend(2 * bit, pauli, same, from, phase);
      descend(2 * bit, pauli + bit * bit, flipped, from, phase);
      descend(2 * bit, pauli + 2 * bit * bit, flipped, from, phase + 1 + 2 * one);
      descend(2 * bit, pauli + 3 * bit * bit, same, from, phase + 2 * one);
    }
  };
  descend(1, 0, 0, 0, 0);
}

export function toDensityMatrix(state: PauliVector): DensityMatrix {
  const size = Math.sqrt(state.length);
  const [real, imag] = [0, 1].map(() => Array.from({ length: size }, () => new Array<number>(size).fill(0)));
  forEachEntry(size, (pauli, row, column, phase) => {
    (phase & 1 ? imag : real)[row][column] += (phase & 2 ? -state[pauli] : state[pauli]) / size;
  });
  return { real, imag };
}

/** Of the matrix's Hermitian part. */
export function toExpectations({ real, imag }: DensityMatrix): PauliVector {
  const state = new Float64Array(real.length ** 2);
  forEachEntry(real.length, (pauli, row, column, phase) => {
    state[pauli] += (phase & 2 ? -1 : 1) * (phase & 1 ? imag : real)[row][column];
  });
  return state;
}

/** The state of some qubits, of which the first becomes qubit 0. */
export function reduced(state: PauliVector, qubits: readonly number[]): PauliVector {
  return new Float64Array(4 ** qubits.length).map(
    (_, pauli) => state[qubits.reduce((index, qubit, i) => index + ((pauli >> (2 * i)) & 3) * 4 ** qubit, 0)],
  );
}

export function normalised(state: PauliVector): PauliVector {
  return state.map((value) => value / state[0]);
}
