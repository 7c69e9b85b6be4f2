// Ideal correction of a state that is held whole.
import { type PauliVector, commutes, multiplySigned, pauliAt, pauliIndex, splitSign } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import { clamp, countBits } from '../../common/statistics.js';
import { correctionsOf } from './corrections.js';
import type { EncodedState } from './encoded-state.js';

/** The projector onto the states that correction takes to the target: each is the target with one correctable error. */
const projectorOf = memoised(({ code, logical }: EncodedState): { index: number; weight: number }[] => {
  const width = code.logicalQubitCount;
  // Bit i of a member's place says whether check i is one of its factors.
  const members = code.checks.reduce(
    (group, check) => [...group, ...group.map((member) => multiplySigned(member, check))],
    ['I'.repeat(code.dataQubits.length)],
  );
  const logicalErrorOf = correctionsOf(code);
  const errors = [...members.keys()].flatMap((syndrome) => {
    const error = logicalErrorOf(BigInt(syndrome));
    return error === null ? [] : { syndrome, pauli: pauliAt(Number(error), width) };
  });
  return [...logical].flatMap((mean, term) => {
    if (Math.abs(mean) < 1e-14) return [];
    const operator = code.logicalOperator(pauliAt(term, width));
    const flips = errors.map(({ pauli }) => Number(!commutes(pauli, pauliAt(term, width))));
    return members.map((member, place) => {
      const total = errors.reduce((sum, { syndrome }, k) => sum + (-1) ** (flips[k] + countBits(syndrome & place)), 0);
      const { sign, pauli } = splitSign(multiplySigned(operator, member));
      return { index: pauliIndex(pauli), weight: (sign * mean * total) / 2 ** code.dataQubits.length };
    });
  });
});

/** The chance that the data qubits are wrong after `final_check: correct`. `held` need not be normalised. */
export function correctedError(state: EncodedState, held: PauliVector): number {
  const right = projectorOf(state).reduce((total, { index, weight }) => total + weight * held[index], 0);
  return held[0] > 0 ? clamp(1 - right / held[0], 0, 1) : 1;
}
