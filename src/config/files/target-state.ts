// The state that a reconstruction is compared with.
import { type PauliVector, toPauliVector } from '../../circuit/pauli.js';
import { InputError, withFileName } from '../../common/errors.js';
import { MAX_SUBSET } from '../../experiment/tomography/bases.js';
import { type DensityMatrix, normalised, toExpectations } from '../../experiment/tomography/density.js';
import { simulateState } from '../../experiment/tomography/simulated.js';
import { computeEigenvalues, nearestState } from '../../experiment/tomography/spectrum.js';
import { parseJsonOrYaml } from '../input/json.js';
import { isSection } from '../input/sections.js';
import { parseCircuit, readCircuitText, stateCircuitOf } from './circuits.js';
import { readTextFile } from './text.js';

const MAX_BYTES = 4 * 2 ** 20;
/** Allows for a matrix whose entries were rounded. */
const TOLERANCE = 1e-3;

const FORM = `Give {"real": [...], "imag": [...]} with the amplitudes, or the rows of a density matrix, of 1 to ${MAX_SUBSET} qubits.`;

function numbersIn(list: unknown, length: number): number[] {
  if (Array.isArray(list) && list.length === length) {
    const numbers = list.map((text) => (typeof text === 'string' && text.trim() !== '' ? Number(text) : NaN));
    if (numbers.every(Number.isFinite)) return numbers;
  }
  throw new InputError(`"real" and "imag" must hold lists of ${length} numbers. ${FORM}`);
}

function stateOfMatrix(matrix: DensityMatrix): PauliVector {
  const { real, imag } = matrix;
  const isHermitian = real.every((row, i) =>
    row.every((value, k) => Math.hypot(value - real[k][i], imag[i][k] + imag[k][i]) < TOLERANCE),
  );
  const state = toExpectations(matrix);
  if (isHermitian && Math.abs(state[0] - 1) < 10 * TOLERANCE && computeEigenvalues(state).at(-1)! > -TOLERANCE) {
    return nearestState(state);
  }
  throw new InputError('this is no density matrix. Give one that is Hermitian and positive, with trace 1.');
}

/** Amplitudes need not be normalised, and `imag` may be left out. */
function stateIn(value: unknown): PauliVector {
  const { real, imag } = isSection(value) ? (isSection(value.state) ? value.state : value) : { real: null, imag: null };
  const size = Array.isArray(real) ? real.length : 0;
  if (!Array.isArray(real) || size < 2 || size > 2 ** MAX_SUBSET || size & (size - 1)) {
    throw new InputError(`it holds no state. ${FORM}`);
  }
  const zeros = new Array<string>(size).fill('0');
  if (Array.isArray(real[0])) {
    const rowsIn = (rows: unknown): number[][] =>
      zeros.map((_, i) => numbersIn(Array.isArray(rows) && rows.length === size ? rows[i] : null, size));
    return stateOfMatrix({ real: rowsIn(real), imag: rowsIn(imag ?? zeros.map(() => zeros)) });
  }
  const [re, im] = [real, imag ?? zeros].map((list) => Float64Array.from(numbersIn(list, size)));
  const state = toPauliVector({ re, im });
  if (state[0] > 0 && state[0] < Infinity) return normalised(state);
  throw new InputError('these amplitudes cannot be normalised. Give some that are not 0.');
}

/** From a circuit in OpenQASM or Stim, run with no noise; or from JSON, which may be an earlier result of `tomography`. */
export function loadTargetState(path: string): PauliVector {
  const text = readTextFile(path, MAX_BYTES);
  if (!/\.(qasm[23]?|stim)$/i.test(path) && !/^[ \t]*(OPENQASM|qubit|qreg|include)\b/m.test(text)) {
    const { value } = parseJsonOrYaml(text, path);
    return withFileName(path, () => stateIn(value));
  }
  const whole = readCircuitText(path);
  const preparation = stateCircuitOf(whole, path, parseCircuit(whole, path));
  const width = preparation.qubits.length;
  if (width >= 1 && width <= MAX_SUBSET) return withFileName(path, () => simulateState(preparation, null));
  throw new InputError(`${path}: a target has 1 to ${MAX_SUBSET} qubits, not ${width}. Measure the ones that hold it.`);
}
