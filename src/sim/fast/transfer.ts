// Channels as they act on Pauli expectations, where every number is real and the noise is nearly diagonal.
import type { GateName } from '../../circuit/circuit.js';
import { gateMatrix } from '../../circuit/gates.js';
import { applyPauliAt, toSignedSums } from '../../circuit/pauli.js';
import { applyMatrix, basisState, innerProduct } from '../../circuit/state-vector.js';
import { getOrAdd, memoised } from '../../common/collections.js';
import type { NoisyGate, PauliChannel, Readout, Relaxation } from '../noise.js';

/** A one-qubit Pauli transfer matrix: 4 x 4, row by row, in the order I, X, Y, Z. */
export type TransferMatrix = number[];

export function identityTransfer(): TransferMatrix {
  // The -0 makes V8 store doubles from the start, so that every transfer has one shape.
  return [1, -0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
}

/** Entry (i, j) is the share of Pauli j that the gate turns into Pauli i. Derived from the gate's unitary. */
function transferOfUnitary(name: GateName, params: readonly number[]): number[] {
  const matrix = gateMatrix(name, params);
  const qubits = matrix.size === 2 ? [0] : [0, 1];
  // On half of a maximally entangled state, <pairs| A |pairs> is the normalised trace of A.
  const pairs = basisState(2 * qubits.length);
  for (let i = 0; i < matrix.size; i++) pairs.re[i * matrix.size + i] = 1;
  const paulis = [...Array(matrix.size ** 2).keys()];
  const turned = applyMatrix(pairs, matrix, qubits);
  const after = paulis.map((pauli) => applyPauliAt(turned, pauli));
  const before = paulis.map((pauli) => applyMatrix(applyPauliAt(pairs, pauli), matrix, qubits));
  return after.flatMap((row) => before.map((column) => innerProduct(row, column).re / matrix.size));
}

const fixedTransfers = new Map<GateName, TransferMatrix>();

function rotationOf(name: GateName, params: readonly number[]): TransferMatrix {
  if (params.length > 0) return transferOfUnitary(name, params);
  return getOrAdd(fixedTransfers, name, () => transferOfUnitary(name, params));
}

/** Follows `transfer`, in place, by a one-qubit gate and its depolarizing noise. */
export function thenGate(transfer: TransferMatrix, { gate, depolarizing }: NoisyGate): void {
  if (gate.name === 'rz' && depolarizing === 0) return thenRz(transfer, gate.params[0]);
  const r = rotationOf(gate.name, gate.params);
  const kept = 1 - depolarizing;
  for (let column = 0; column < 4; column++) {
    const x = kept * transfer[4 + column];
    const y = kept * transfer[8 + column];
    const z = kept * transfer[12 + column];
    transfer[4 + column] = r[5] * x + r[6] * y + r[7] * z;
    transfer[8 + column] = r[9] * x + r[10] * y + r[11] * z;
    transfer[12 + column] = r[13] * x + r[14] * y + r[15] * z;
  }
}

export function thenRz(transfer: TransferMatrix, angle: number): void {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (let column = 0; column < 4; column++) {
    const x = transfer[4 + column];
    const y = transfer[8 + column];
    transfer[4 + column] = cos * x - sin * y;
    transfer[8 + column] = sin * x + cos * y;
  }
}

/** Turns the qubit by `angle` about Z, and keeps this share of its coherence. */
export function thenDephasing(transfer: TransferMatrix, angle: number, coherence: number): void {
  if (angle !== 0) thenRz(transfer, angle);
  for (let i = 4; i < 12; i++) transfer[i] *= coherence;
}

export function thenBitFlip(transfer: TransferMatrix, probability: number): void {
  for (let i = 8; i < 16; i++) transfer[i] *= 1 - 2 * probability;
}

/** The share of each Pauli's expectation that a Pauli channel keeps, by `pauliIndex`. An average asks for it in each run. */
export const pauliFactors = memoised(({ qubits, chances }: PauliChannel): Float64Array => {
  const factors = new Float64Array(4 ** qubits.length);
  factors.set(chances);
  factors[0] = 0;
  toSignedSums(factors);
  const faultless = 1 - factors[0];
  return factors.map((factor) => factor + faultless);
});

export function thenFactors(transfer: TransferMatrix, factors: ArrayLike<number>): void {
  for (let i = 4; i < 16; i++) transfer[i] *= factors[i >> 2];
}

/** The operator of trace 1 that a channel turns into the fully mixed state, as its Paulis. Null if it erases too much. */
export function mixedBefore(t: TransferMatrix): number[] | null {
  if (t[4] === 0 && t[8] === 0 && t[12] === 0) return [1, 0, 0, 0];
  // Cramer's rule, by columns.
  const determinant = (a: number, b: number, c: number): number =>
    t[4 + a] * (t[8 + b] * t[12 + c] - t[8 + c] * t[12 + b]) -
    t[4 + b] * (t[8 + a] * t[12 + c] - t[8 + c] * t[12 + a]) +
    t[4 + c] * (t[8 + a] * t[12 + b] - t[8 + b] * t[12 + a]);
  const whole = determinant(1, 2, 3);
  if (Math.abs(whole) < 0.01) return null;
  return [1, -determinant(0, 2, 3) / whole, -determinant(1, 0, 3) / whole, -determinant(1, 2, 0) / whole];
}

export function isIdentity(transfer: TransferMatrix): boolean {
  return transfer.every((entry, i) => entry === (i % 5 === 0 ? 1 : 0));
}

export function thenRelaxation(transfer: TransferMatrix, { population, coherence }: Relaxation): void {
  for (let i = 4; i < 12; i++) transfer[i] *= coherence;
  for (let i = 0; i < 4; i++) transfer[12 + i] = population * transfer[12 + i] + (1 - population) * transfer[i];
}

/** `transfer` followed by a measurement that records `recorded`. Its first row gives that outcome's probability. */
export function thenReadout(transfer: TransferMatrix, { flip0, flip1 }: Readout, recorded: number): TransferMatrix {
  const if0 = recorded ? flip0 : 1 - flip0;
  const if1 = recorded ? 1 - flip1 : flip1;
  const result = identityTransfer().fill(0);
  for (let column = 0; column < 4; column++) {
    const zero = (if0 * (transfer[column] + transfer[12 + column])) / 2;
    const one = (if1 * (transfer[column] - transfer[12 + column])) / 2;
    result[column] = zero + one;
    result[12 + column] = zero - one;
  }
  return result;
}

/** Every two-qubit gate here is a Clifford: it sends Pauli j to `signs[j]` times Pauli `images[j]`. */
export interface Permutation {
  images: Int32Array;
  signs: Float64Array;
}

const permutations = new Map<GateName, Permutation>();

export function permutationOf(name: GateName): Permutation {
  return getOrAdd(permutations, name, () => {
    const permutation = { images: new Int32Array(16), signs: new Float64Array(16) };
    for (const [entry, value] of transferOfUnitary(name, []).entries()) {
      if (Math.abs(value) < 0.5) continue;
      permutation.images[entry & 15] = entry >> 4;
      permutation.signs[entry & 15] = Math.sign(value);
    }
    return permutation;
  });
}
