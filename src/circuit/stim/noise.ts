// Stim's noise instructions as chances of Paulis.
import { pauliIndex } from '../pauli.js';
import type { PauliNoise } from './circuit.js';
import type { Factor } from './gates.js';

/** Stim lists two-qubit Paulis with the first qubit as the high digit. */
function swapDigits(index: number): number {
  return (index >> 2) | ((index & 3) << 2);
}

/** The chances of each instruction, by `pauliIndex`. A herald is an X on a second qubit. */
export const NOISE_CHANCES: Readonly<Record<string, (args: readonly number[]) => number[]>> = {
  X_ERROR: ([p]) => [0, p, 0, 0],
  Y_ERROR: ([p]) => [0, 0, p, 0],
  Z_ERROR: ([p]) => [0, 0, 0, p],
  DEPOLARIZE1: ([p]) => [0, p / 3, p / 3, p / 3],
  DEPOLARIZE2: ([p]) => [0, ...Array<number>(15).fill(p / 15)],
  PAULI_CHANNEL_1: (args) => [0, ...args],
  PAULI_CHANNEL_2: (args) => [0, ...args.map((_, index) => args[swapDigits(index + 1) - 1])],
  HERALDED_ERASE: ([p]) => NOISE_CHANCES.HERALDED_PAULI_CHANNEL_1([p / 4, p / 4, p / 4, p / 4]),
  HERALDED_PAULI_CHANNEL_1: (args) => [0, 0, 0, 0, ...args, ...Array<number>(8).fill(0)],
};

/** An E and the ELSE_CORRELATED_ERRORs that follow it. Each happens with its chance if none before it did. */
export function correlatedNoise(errors: readonly { chance: number; factors: readonly Factor[] }[]): PauliNoise {
  const qubits = [...new Set(errors.flatMap(({ factors }) => factors.map(({ qubit }) => qubit)))];
  const chances = Array<number>(4 ** qubits.length).fill(0);
  let left = 1;
  for (const { chance, factors } of errors) {
    let index = 0;
    for (const { basis, qubit } of factors) index ^= pauliIndex(basis) << (2 * qubits.indexOf(qubit));
    if (index > 0) chances[index] += left * chance;
    left *= 1 - chance;
  }
  return { qubits, chances };
}
