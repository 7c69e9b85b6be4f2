// The magic bound of a state: the greatest fidelity that any stabilizer state has with it. A preparation whose
// fidelity exceeds the bound has made something that Clifford gates alone cannot.
import {
  type PauliVector,
  type SignedPauli,
  commutes,
  multiplySigned,
  pauliAt,
  signedMean,
  toPauliVector,
} from '../../circuit/pauli.js';
import type { StateVector } from '../../circuit/state-vector.js';
import { countBits, mean, sum } from '../../common/statistics.js';
import { factorsOf, isStabilizerState } from './factors.js';

/** Four qubits have 2,295 stabilizer groups to try. Five have 75,735, which takes minutes. */
const MAX_QUBITS = 4;

/** One commuting group for each basis of stabilizer states, as its members in the order of their generators' bits. */
function enumerateStabilizerGroups(width: number): SignedPauli[][] {
  const paulis = Array.from({ length: 4 ** width }, (_, index) => pauliAt(index, width));
  const commuting = paulis.map((a) => paulis.map((b) => commutes(a, b)));
  // Up to its sign, the product of two Paulis is the exclusive or of their indices.
  let groups = [[0]];
  for (let rank = 0; rank < width; rank++) {
    const larger = new Map<string, number[]>();
    for (const group of groups) {
      for (const next of paulis.keys()) {
        if (!group.every((member) => member !== next && commuting[member][next])) continue;
        const members = [...group, ...group.map((member) => member ^ next)];
        larger.set(members.toSorted((a, b) => a - b).join(), members);
      }
    }
    groups = [...larger.values()];
  }
  return groups.map((members) =>
    Array.from({ length: width }, (_, bit) => paulis[members[1 << bit]]).reduce(
      (group, generator) => [...group, ...group.map((member) => multiplySigned(member, generator))],
      [paulis[0]],
    ),
  );
}

function searchStabilizerStates(state: PauliVector): number {
  const width = Math.log2(state.length) / 2;
  let best = 0;
  for (const group of enumerateStabilizerGroups(width)) {
    const means = group.map((member) => signedMean(state, member));
    // Each choice of the generators' signs is one stabilizer state, whose projector is the mean of its signed group.
    for (let negated = 0; negated < group.length; negated++) {
      const signed = means.map((value, member) => (countBits(member & negated) % 2 ? -value : value));
      best = Math.max(best, sum(signed) / group.length);
    }
  }
  return best;
}

/** A stabilizer state's fidelity is the mean of 2^n of the state's signed Paulis, so at most that of the largest 2^n. */
function upperBound(state: PauliVector): number {
  const size = Math.sqrt(state.length);
  return sum([...state.map(Math.abs).sort().slice(-size)]) / size;
}

/**
 * The most that a stabilizer state gets from any of the fidelity's terms, with any signs. Outside the code, settings
 * drop some terms and negate others. It equals the magic bound for one qubit, and for the shipped states.
 */
export function computeUnsignedBound(state: PauliVector): number {
  const width = Math.log2(state.length) / 2;
  if (width >= MAX_QUBITS) return upperBound(state);
  const reach = (group: SignedPauli[]): number => mean(group.map((member) => Math.abs(signedMean(state, member))));
  return Math.max(...enumerateStabilizerGroups(width).map(reach));
}

/**
 * Exact for up to four qubits, and for a product of states of up to three each, whose bounds multiply (Bravyi et al.,
 * Quantum 3, 181, 2019). Otherwise it may be too high, which can only hide magic. `state` is normalised.
 */
export function computeMagicBound(state: StateVector): number {
  const isSmall = ({ re }: StateVector, qubits: number): boolean => re.length <= 2 ** qubits;
  if (isSmall(state, MAX_QUBITS)) return searchStabilizerStates(toPauliVector(state));
  const magic = factorsOf(state)
    .map((factor) => factor.state)
    .filter((factor) => !isStabilizerState(factor));
  if (!magic.every((factor) => isSmall(factor, magic.length > 1 ? 3 : MAX_QUBITS)))
    return upperBound(toPauliVector(state));
  return magic.reduce((bound, factor) => bound * searchStabilizerStates(toPauliVector(factor)), 1);
}
