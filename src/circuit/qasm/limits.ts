/** What the OpenQASM reader takes. Each is far above real use. */
export const QASM_LIMITS = {
  characters: 20_000_000,
  /** Declared, or named as `$n`. The simulator's own limit is on the qubits entangled at once. */
  qubits: 10_000,
  bits: 1024,
  /** Once gate definitions, loops and whole registers are written out. */
  operations: 500_000,
  /** Statements run and terms worked out, beyond one for each character of the file. */
  steps: 3_000_000,
  /** The product of the lengths of nested loops, which refuses them before they have used up the steps. */
  passes: 100_000_000,
  /** Of brackets, of blocks, and of definitions that call each other. */
  nesting: 64,
  /** Numbers and names in one expression. */
  terms: 500,
  /** Characters in one name or number. */
  word: 1000,
  /** Of a gate that is worked out from its matrix: a fractional power, or Braket's `unitary`. */
  matrixQubits: 4,
  /** Of a condition that does more than compare a register with a number. */
  conditionBits: 10,
};
