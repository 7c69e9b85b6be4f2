/**
 * Where the WebAssembly kernels find their arguments, in doubles from the start of their memory: the two transfers, each
 * Pauli's factor, the turn about ZZ, and two tables of 16 four-byte offsets. The states come after `size`.
 */
export const HEADER = { a: 0, b: 16, factors: 32, cos: 48, sin: 49, from: 56, to: 64, size: 72 } as const;
