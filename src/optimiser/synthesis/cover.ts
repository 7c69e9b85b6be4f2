// Few and light stabilizers that between them detect each of some errors: a set cover, found greedily.
import type { Random } from '../../common/random.js';
import { countBits, sum } from '../../common/statistics.js';
import type { Stabilizer } from './operators.js';

/** What an ancilla's reset and measurement cost, in two-qubit gates. */
const ANCILLA_COST = 2;
const TRIES = 4;

const costOf = ({ weight }: Stabilizer): number => weight + ANCILLA_COST;

/** `syndromes` are masks of the generators that each error flips, and none is 0. `pool` generates the group. */
export function drawCover(syndromes: readonly bigint[], pool: readonly Stabilizer[], random: Random): Stabilizer[] {
  const words = Math.ceil(syndromes.length / 32);
  const byGenerator: Int32Array[] = [];
  const all = new Int32Array(words);
  syndromes.forEach((syndrome, error) => {
    all[error >> 5] |= 1 << error;
    const digits = syndrome.toString(2);
    for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1))
      (byGenerator[digits.length - 1 - at] ??= new Int32Array(words))[error >> 5] |= 1 << error;
  });
  // The errors that each stabilizer detects, `words` words for each.
  const detected = new Int32Array(words * pool.length);
  pool.forEach(({ sources }, index) => {
    for (const source of sources) {
      const own = byGenerator.at(source);
      for (let word = 0; own && word < words; word++) detected[words * index + word] ^= own[word];
    }
  });
  const missedBy = (chosen: readonly number[]): Int32Array =>
    all.map((bits, word) => chosen.reduce((left, index) => left & ~detected[words * index + word], bits));

  const draw = (): Stabilizer[] => {
    let chosen: number[] = [];
    // A high power favours few stabilizers, and a low one light ones.
    const power = 1 + 2 * random.uniform();
    for (let missed: Int32Array = all; missed.some(Boolean); missed = missedBy(chosen)) {
      let best = 0;
      let bestScore = 0;
      for (let index = 0; index < pool.length; index++) {
        let count = 0;
        for (let word = 0; word < words; word++) count += countBits(missed[word] & detected[words * index + word]);
        const score = count === 0 ? 0 : count ** power / costOf(pool[index]);
        if (1.3 * score <= bestScore) continue;
        const drawn = score * (1 + 0.3 * random.uniform());
        if (drawn <= bestScore) continue;
        best = index;
        bestScore = drawn;
      }
      chosen.push(best);
    }
    for (const index of [...chosen]) {
      const others = chosen.filter((each) => each !== index);
      if (!missedBy(others).some(Boolean)) chosen = others;
    }
    return chosen.map((index) => pool[index]);
  };
  return Array.from({ length: TRIES }, draw).reduce((a, b) => (sum(b.map(costOf)) < sum(a.map(costOf)) ? b : a));
}
