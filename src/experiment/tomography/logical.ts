// The two logical qubits inside the four data qubits.
import { type Pauli, type PauliVector, multiplyPaulis, pauliIndex } from '../../circuit/pauli.js';

const STABILIZERS = ['IIII', 'XXXX', 'YYYY', 'ZZZZ'];

/** Logical I, X, Y and Z. Each Y is i X Z. */
const MAGIC = ['IIII', 'IXIX', 'IXZY', 'IIZZ'];
const SPECTATOR = ['IIII', 'IIXX', 'ZIYX', 'ZIZI'];

/** The signed Paulis whose mean is a product of two logical operators and the projector onto the code. */
function termsOf(magic: Pauli, spectator: Pauli): { index: number; sign: number }[] {
  const logical = multiplyPaulis(magic, spectator);
  return STABILIZERS.map((stabilizer) => {
    const { phase, pauli } = multiplyPaulis(logical.pauli, stabilizer);
    return { index: pauliIndex(pauli), sign: (logical.phase + phase) % 4 === 0 ? 1 : -1 };
  });
}

const TERMS = SPECTATOR.flatMap((spectator) => MAGIC.map((magic) => termsOf(magic, spectator)));

/** The magic qubit is qubit 0 and the spectator qubit 1. It is not normalised: entry 0 is the weight in the code. */
export function projectedOntoCode(state: PauliVector): PauliVector {
  return Float64Array.from(
    TERMS,
    (terms) => terms.reduce((total, { index, sign }) => total + sign * state[index], 0) / terms.length,
  );
}
