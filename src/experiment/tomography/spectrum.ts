// Eigenvalues of Hermitian matrices. A + iB is held as the real [[A, -B], [B, A]], which has each of them twice.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { type PauliVector, overlap } from '../../circuit/pauli.js';
import { sum } from '../../common/statistics.js';
import { toDensityMatrix, toExpectations } from './density.js';

/** A smaller eigenvalue of a target is rounding. */
const NEGLIGIBLE = 1e-12;

function realFormOf(state: PauliVector): Matrix {
  const { real, imag } = toDensityMatrix(state);
  return new Matrix([
    ...real.map((row, i) => [...row, ...imag[i].map((value) => -value)]),
    ...real.map((row, i) => [...imag[i], ...row]),
  ]);
}

const decomposed = (matrix: Matrix): EigenvalueDecomposition =>
  new EigenvalueDecomposition(matrix, { assumeSymmetric: true });

const onceEach = (twice: readonly number[]): number[] => twice.filter((_, i) => i % 2 === 0).reverse();

/** The greatest first. */
export function computeEigenvalues(state: PauliVector): number[] {
  return onceEach(decomposed(realFormOf(state)).realEigenvalues);
}

/** W, such that W W^T is the matrix with `shift` taken from its eigenvalues, and those left below 0 dropped. */
function rootOf({ realEigenvalues, eigenvectorMatrix }: EigenvalueDecomposition, shift: number): Matrix {
  const kept = [...realEigenvalues.keys()].filter((i) => realEigenvalues[i] > shift);
  return eigenvectorMatrix.subMatrixColumn(kept).mulRowVector(kept.map((i) => Math.sqrt(realEigenvalues[i] - shift)));
}

/**
 * The nearest state in the Frobenius norm, by Smolin, Gambetta and Smith's method: all eigenvalues go down by one
 * amount, stopping at 0, until they add up to 1.
 */
export function nearestState(matrix: PauliVector): PauliVector {
  const spectrum = decomposed(realFormOf(matrix));
  let total = 0;
  let shift = -Infinity;
  onceEach(spectrum.realEigenvalues).forEach((value, i) => (shift = Math.max(shift, ((total += value) - 1) / (i + 1))));
  const root = rootOf(spectrum, shift);
  const size = root.rows / 2;
  const left = root.mmul(root.subMatrix(0, size - 1, 0, root.columns - 1).transpose()).to2DArray();
  return toExpectations({ real: left.slice(0, size), imag: left.slice(size) });
}

/** Uhlmann's fidelity, squared, to `target`. For a pure target it is linear, also in matrices that are not positive. */
export function fidelityTo(target: PauliVector): (state: PauliVector) => number {
  if (overlap(target, target) > 1 - NEGLIGIBLE) return (state) => overlap(target, state);
  const root = rootOf(decomposed(realFormOf(target)), NEGLIGIBLE);
  return (state) => {
    const { realEigenvalues } = decomposed(root.transpose().mmul(realFormOf(state)).mmul(root));
    return (sum(realEigenvalues.map((value) => Math.sqrt(Math.max(0, value)))) / 2) ** 2;
  };
}
