// 15-to-1 distillation with perfect Clifford gates.

/** [weight, count] of the odd words of the [15,11] Hamming code: the input errors that pass and spoil the output. */
const HARMFUL_ERRORS = [
  [3, 35],
  [5, 168],
  [7, 435],
  [9, 280],
  [11, 105],
  [15, 1],
];

/** Far more than any input that lies measurably below the threshold needs. */
const MAX_ROUNDS = 60;

/** One round on inputs of error `p`. Summing the errors keeps the digits that the closed form loses at small `p`. */
export function distillOnce(p: number): { error: number; acceptance: number } {
  const acceptance = (1 + 15 * (1 - 2 * p) ** 8) / 16;
  const harmful = HARMFUL_ERRORS.reduce((total, [w, count]) => total + count * p ** w * (1 - p) ** (15 - w), 0);
  return { error: harmful / acceptance, acceptance };
}

export interface Distilled {
  rounds: number;
  error: number;
  /** Output states for each input state. */
  share: number;
}

/** The fewest rounds that reach `target`, which is also the most output. Null at or above the threshold of 0.1415. */
export function distill(inputError: number, target: number): Distilled | null {
  let state: Distilled = { rounds: 0, error: inputError, share: 1 };
  while (state.error > target) {
    const { error, acceptance } = distillOnce(state.error);
    if (error >= state.error || state.error > 0.5 || state.rounds === MAX_ROUNDS) return null;
    state = { rounds: state.rounds + 1, error, share: (state.share * acceptance) / 15 };
  }
  return state;
}
