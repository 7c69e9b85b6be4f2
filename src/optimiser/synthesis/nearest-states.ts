// Stabilizer states near a magic state. Measuring a gate may project one of them onto it: the CZ state is what
// measuring CZ leaves of |++>.
import { applyPauliAt, commutes, pauliAt } from '../../circuit/pauli.js';
import { normalisedState, weightOf } from '../../circuit/state-vector.js';
import type { Random } from '../../common/random.js';
import { EncodedState } from '../../experiment/code/encoded-state.js';

const DRAWS = 24;

/** Each draw projects onto commuting logical Paulis, those with the largest means first. */
export function drawNearestStates(state: EncodedState, random: Random): EncodedState[] {
  const { code, logical: means } = state;
  const sizeOf = (index: number): number => Math.round(1000 * Math.abs(means[index]));
  const found = new Map<string, EncodedState>();
  for (let draw = 0; draw < DRAWS; draw++) {
    let vector = normalisedState(state.amplitudes);
    const chosen: string[] = [];
    let group = new Set([0]);
    for (const index of random.shuffled([...means.keys()]).sort((a, b) => sizeOf(b) - sizeOf(a))) {
      if (chosen.length === code.logicalQubitCount) break;
      const pauli = pauliAt(index, code.logicalQubitCount);
      if (group.has(index) || !chosen.every((each) => commutes(each, pauli))) continue;
      const image = applyPauliAt(vector, index);
      const [plus, minus] = [1, -1].map((sign) => ({
        re: vector.re.map((value, at) => value + sign * image.re[at]),
        im: vector.im.map((value, at) => value + sign * image.im[at]),
      }));
      vector = normalisedState(weightOf(plus) >= weightOf(minus) ? plus : minus);
      chosen.push(pauli);
      group = new Set([...group, ...[...group].map((each) => each ^ index)]);
    }
    const amplitudes = [...vector.re].map((re, at) => [re, vector.im[at]] as const);
    found.set([...group].sort().join(), new EncodedState(code, amplitudes));
  }
  return [...found.values()];
}
