import type { Outcomes } from '../circuit/circuit.js';
import type { Random } from '../common/random.js';

/** Below this mean, walking up the distribution is quicker than narrowing it. */
const SMALL_MEAN = 40;

/** Gamma with `shape` of 1 or more, by Marsaglia and Tsang's method. */
function gamma(shape: number, random: Random): number {
  const d = shape - 1 / 3;
  for (;;) {
    const x = random.normal();
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.uniform()) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

function binomialByInversion(trials: number, p: number, random: Random): number {
  let mass = Math.exp(trials * Math.log1p(-p));
  let left = random.uniform();
  let count = 0;
  while (left >= mass && mass > 0 && count < trials) {
    left -= mass;
    count++;
    mass *= ((trials - count + 1) / count) * (p / (1 - p));
  }
  return count;
}

/** An exact binomial draw. Each round takes about the square root of the mean, so any size needs only a few. */
export function binomial(trials: number, p: number, random: Random): number {
  if (p <= 0 || trials === 0) return 0;
  if (p > 0.5) return trials - binomial(trials, 1 - p, random);
  if (trials * p < SMALL_MEAN) return binomialByInversion(trials, p, random);
  // Count the uniform numbers below p. The one of this rank is Beta-distributed, and settles all on one side of it.
  const rank = Math.floor(trials * p);
  const below = gamma(rank, random);
  const pivot = below / (below + gamma(trials + 1 - rank, random));
  if (pivot > p) return binomial(rank - 1, p / pivot, random);
  return rank + binomial(trials - rank, (p - pivot) / (1 - pivot), random);
}

/** How many of `shots` fall on each of `weights`. */
export function multinomial(weights: ArrayLike<number>, shots: number, random: Random): number[] {
  // Summed from the far end, so that the last outcome with any weight takes exactly all that is left.
  const tails = new Array<number>(weights.length + 1).fill(0);
  for (let i = weights.length - 1; i >= 0; i--) tails[i] = tails[i + 1] + weights[i];
  const counts: number[] = [];
  for (let i = 0, left = shots; i < weights.length; left -= counts[i++]) {
    counts.push(weights[i] > 0 ? binomial(left, weights[i] / tails[i], random) : 0);
  }
  return counts;
}

/** Seeded counts, without the outcomes that never came up. The cost does not grow with `shots`. */
export function sampleCounts(probabilities: Outcomes, shots: number, random: Random): Outcomes {
  const strings = Object.keys(probabilities).sort();
  const counts = multinomial(
    strings.map((bits) => probabilities[bits]),
    shots,
    random,
  );
  return Object.fromEntries(strings.map((bits, i) => [bits, counts[i]] as const).filter(([, count]) => count > 0));
}
