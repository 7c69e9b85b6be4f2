// 15-to-1 distillation with perfect Clifford gates.
import type { Distillation } from '../../experiment/protocol.js';

/** [weight, count] of the odd words of the [15,11] Hamming code: the input errors that pass and spoil the output. */
const HARMFUL_ERRORS = [
  [3, 35],
  [5, 168],
  [7, 435],
  [9, 280],
  [11, 105],
  [15, 1],
];

/** One round on inputs of error `p`. Summing the errors keeps the digits that the closed form loses at small `p`. */
function runRound(p: number): { error: number; acceptance: number } {
  const acceptance = (1 + 15 * (1 - 2 * p) ** 8) / 16;
  const harmful = HARMFUL_ERRORS.reduce((total, [w, count]) => total + count * p ** w * (1 - p) ** (15 - w), 0);
  return { error: harmful / acceptance, acceptance };
}

export const FIFTEEN_TO_ONE: Distillation = { name: '15-to-1', inputs: 15, threshold: 0.1415, runRound };
