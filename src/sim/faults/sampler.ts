// Draws the shots that have more faults than were counted. A mechanism's weight is its Poisson rate.
import type { Random } from '../../common/random.js';
import { sum } from '../../common/statistics.js';
import { addFlips } from './fault-simulator.js';
import type { UndetectedSets } from './undetected.js';

/** Summed chances, apart for the shots that count against the total: those with an odd number of negative rates. */
export interface Tally {
  plus: number;
  minus: number;
}

export interface Sample {
  shots: number;
  right: Tally;
  wrong: Tally;
  work: number;
}

/** What drawing one fault costs, in the simulator's unit of work. */
const WORK_OF_A_DRAW = 40;

/** Draws indices in proportion to their weights, by a table of where each equal slice of the total starts. */
function drawerOf(weights: readonly number[], random: Random): () => number {
  const ends = new Float64Array(weights.length);
  const total = weights.reduce((before, weight, index) => (ends[index] = before + weight), 0);
  const starts = new Int32Array(2 * weights.length);
  for (let slice = 0, index = 0; slice < starts.length; starts[slice++] = index)
    while (ends[index] < (slice * total) / starts.length) index++;
  return () => {
    const share = random.uniform();
    let index = starts[Math.floor(share * starts.length)];
    while (index < ends.length - 1 && ends[index] <= share * total) index++;
    return index;
  };
}

export class FaultSampler {
  readonly hasNegativeRates: boolean;
  private readonly rates: number[];
  /** The weight of shots with 0, 1, 2... faults, with every rate taken as positive. */
  private readonly byCount: number[] = [];

  constructor(
    private readonly sets: UndetectedSets,
    private readonly random: Random,
  ) {
    this.rates = sets.mechanisms.map(({ weight }) => weight);
    this.hasNegativeRates = this.rates.some((rate) => rate < 0);
    const mean = sum(this.rates.map(Math.abs));
    for (let count = 0, log = -sum(this.rates); count < mean + 12 * Math.sqrt(mean) + 40; count++) {
      this.byCount.push(Math.exp(log));
      log += Math.log(mean / (count + 1));
    }
  }

  chanceOfMoreThan(order: number): number {
    return sum(this.byCount.slice(order + 1));
  }

  /** Up to `shots` shots with over `order` faults: fewer once `workLimit` is passed. */
  sample(order: number, shots: number, workLimit: number): Sample {
    const { rates, random } = this;
    const { simulator, mechanisms, hashes, keptHash } = this.sets;
    const sample = { shots, right: { plus: 0, minus: 0 }, wrong: { plus: 0, minus: 0 }, work: 0 };
    if (this.chanceOfMoreThan(order) === 0) return sample;
    const drawCount = drawerOf(this.byCount.slice(order + 1), random);
    const drawFault = drawerOf(rates.map(Math.abs), random);
    const chosen = new Int32Array(this.byCount.length);
    const flips = new Int32Array(simulator.words);
    for (sample.shots = 0; sample.shots < shots && sample.work <= workLimit; sample.shots++) {
      const count = order + 1 + drawCount();
      let hash = keptHash;
      for (let i = 0; i < count; i++) hash ^= hashes[(chosen[i] = drawFault())];
      sample.work += (count + 1) * WORK_OF_A_DRAW;
      if (hash !== 0) continue;
      let isNegative = false;
      flips.fill(0);
      for (let i = 0; i < count; i++) {
        addFlips(flips, mechanisms[chosen[i]].flips);
        if (rates[chosen[i]] < 0) isNegative = !isNegative;
      }
      const before = simulator.work;
      const { kept, wrong } = simulator.outcomeOf(flips);
      sample.work += simulator.work - before;
      sample.right[isNegative ? 'minus' : 'plus'] += kept - wrong;
      sample.wrong[isNegative ? 'minus' : 'plus'] += wrong;
    }
    return sample;
  }
}
