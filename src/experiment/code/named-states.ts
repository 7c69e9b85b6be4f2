// The states of one logical qubit that a protocol may give by name.
const R = Math.SQRT1_2;

/** The amplitudes of |0> and |1>, each as [re, im]. */
export const NAMED_STATES = {
  zero: [[1, 0], [0, 0]],
  one: [[0, 0], [1, 0]],
  plus: [[R, 0], [R, 0]],
  minus: [[R, 0], [-R, 0]],
  plus_i: [[R, 0], [0, R]],
  minus_i: [[R, 0], [0, -R]],
  T: [[R, 0], [0.5, 0.5]],
  T_dag: [[R, 0], [0.5, -0.5]],
  H: [[Math.cos(Math.PI / 8), 0], [Math.sin(Math.PI / 8), 0]],
} as const; // prettier-ignore

export type StateName = keyof typeof NAMED_STATES;
