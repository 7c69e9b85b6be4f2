/** What the OpenQASM reader takes. Each is far above real use. */
export const QASM_LIMITS = {
  characters: 5_000_000,
  /** Declared, or named as `$n`. The simulator's own limit is on the qubits entangled at once. */
  qubits: 10_000,
  bits: 1024,
  /** Once gate definitions and whole registers are written out. */
  operations: 200_000,
  /** Of brackets in an angle, and of gate definitions that call each other. */
  nesting: 64,
  /** Numbers and names in one angle. */
  terms: 256,
  /** Angles, and likewise qubits, of one gate definition. */
  arguments: 256,
  /** Characters in one name or number. */
  word: 1000,
};
