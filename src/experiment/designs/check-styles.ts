import { DATA_QUBITS } from '../code.js';

/**
 * `walk_2_3`: the ZZZZ ancilla starts beside data qubit 2, and the XXXX ancilla beside qubit 3. In `walk_2_z` the
 * second starts behind the first, and in `walk_x_2` the first behind the second.
 */
export type WalkStyle = `walk_${string}`;

export const WALK_STYLES: readonly WalkStyle[] = DATA_QUBITS.flatMap((qubit): WalkStyle[] => [
  ...DATA_QUBITS.map((other): WalkStyle => `walk_${qubit}_${other}`),
  `walk_${qubit}_z`,
  `walk_x_${qubit}`,
]);

/** For each ancilla in use, the qubit that it starts beside. A lone ancilla takes the place of `first`'s. */
export function anchorsOf(style: WalkStyle, ancillas: number, first: 'Z' | 'X'): number[] {
  const [z, x] = style.split('_').slice(1).map(Number);
  if (ancillas === 2) return [Number.isNaN(z) ? DATA_QUBITS.length + 1 : z, Number.isNaN(x) ? DATA_QUBITS.length : x];
  return (first === 'Z' ? [z, x] : [x, z]).filter((anchor) => !Number.isNaN(anchor)).slice(0, 1);
}
