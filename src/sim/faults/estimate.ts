// The yield and logical error of a circuit that is too large to simulate exactly. Sets of a few faults are counted, and
// larger sets are sampled.
//
// A Pauli channel is the same as each Pauli striking a Poisson number of times, at its own rate. So faults that do the
// same thing add their rates, and the faults of a shot are a Poisson number of independent draws.
import { toSignedSums } from '../../circuit/pauli.js';
import { InputError } from '../../common/errors.js';
import { Random } from '../../common/random.js';
import { clamp, sum } from '../../common/statistics.js';
import type { Delivered, DetectorCircuit } from '../detector-circuit.js';
import { FaultSimulator } from './fault-simulator.js';
import { mechanismsOf } from './mechanisms.js';
import { FaultSampler, type Tally } from './sampler.js';
import { UndetectedSets, orderingsShare } from './undetected.js';

/** For counting each order, and again for sampling; some seconds each. */
const DEFAULT_WORK = 1e10;

/** It stops short of its work once the interval's half is about this share of the error. */
const PRECISION = 0.02;
const PILOT_SHOTS = 20_000;
const MAX_COUNTED_ORDER = 12;

/** The rates that make a channel. Where its Paulis are no group some are negative, at second order. */
function poissonRates(chances: readonly number[]): number[] {
  const logs = toSignedSums([0, ...chances.slice(1)]).map((signed, _, sums) => {
    const flipped = (sums[0] - signed) / 2;
    if (flipped <= 0.5) return Math.log1p(-2 * Math.min(flipped, 0.5 - 1e-13));
    throw new InputError(
      'The circuit is too large to simulate exactly, and it cannot be sampled, since some noise flips more than half of the shots.',
    );
  });
  const rounding = 1e-13 * Math.max(...logs.map(Math.abs));
  return toSignedSums(logs).map((signed) => {
    const rate = signed / chances.length;
    return Math.abs(rate) < rounding ? 0 : rate;
  });
}

/** Chernoff's bound on the mean of values from 0 to 1, on one side: it fails with a chance of at most `risk`. */
function boundOnMean(total: number, count: number, risk: number, side: 0 | 1): number {
  const mean = clamp(total / count, 0, 1);
  const term = (a: number, b: number): number => (a > 0 ? a * Math.log(a / b) : 0);
  let inside = mean;
  let outside: number = side;
  for (let step = 0; step < 100; step++) {
    const middle = (inside + outside) / 2;
    if (count * (term(mean, middle) + term(1 - mean, 1 - middle)) > -Math.log(risk)) outside = middle;
    else inside = middle;
  }
  return outside;
}

/** The chances of right and wrong kept shots with at most `order` faults, for the highest order within the work. */
function countSets(
  sets: UndetectedSets,
  sampler: FaultSampler,
  workLimit: number,
): { order: number; right: number; wrong: number } {
  const rates = sets.mechanisms.map(({ weight }) => weight);
  const none = Math.exp(-sum(rates));
  const { kept, wrong } = sets.simulator.faultless;
  const counted = { order: 0, right: none * (kept - wrong), wrong: none * wrong };
  while (counted.order < MAX_COUNTED_ORDER && sampler.chanceOfMoreThan(counted.order) > 1e-3 * counted.wrong) {
    const next = { ...counted, order: counted.order + 1 };
    const isComplete = sets.forEach(next.order, workLimit, (chosen, outcome) => {
      let chance = none * orderingsShare(chosen);
      for (const index of chosen) chance *= rates[index];
      next.right += chance * (outcome.kept - outcome.wrong);
      next.wrong += chance * outcome.wrong;
    });
    if (!isComplete) break;
    Object.assign(counted, next);
  }
  return counted;
}

/** Equal arguments give equal results. `workLimit` is in about nanoseconds. */
export function estimateDelivered(circuit: DetectorCircuit, seed: number, workLimit = DEFAULT_WORK): Delivered {
  const simulator = new FaultSimulator(circuit);
  const sets = new UndetectedSets(simulator, mechanismsOf(simulator, poissonRates));
  const sampler = new FaultSampler(sets, new Random(seed, 'faults'));
  const counted = countSets(sets, sampler, workLimit / 4);
  const rest = sampler.chanceOfMoreThan(counted.order);

  // The pilot only sets the number of shots, since stopping on what was seen would bias the interval.
  const pilot = sampler.sample(counted.order, PILOT_SHOTS, workLimit / 20);
  const seen = (pilot.wrong.plus + 1) / pilot.shots;
  const wanted = seen * ((2.8 * rest) / (PRECISION * (counted.wrong + (rest * pilot.wrong.plus) / pilot.shots))) ** 2;
  const affordable = (workLimit * pilot.shots) / (pilot.work + 1);
  const shots = Math.ceil(Math.min(affordable, Math.max(PILOT_SHOTS, wanted || 0)));
  const sampled = sampler.sample(counted.order, shots, Infinity);

  const estimate = (known: number, { plus, minus }: Tally, risk: number): number[] => {
    const bound = (side: 0 | 1): number =>
      sampler.hasNegativeRates
        ? boundOnMean(plus, shots, risk / 2, side) - boundOnMean(minus, shots, risk / 2, side ? 0 : 1)
        : boundOnMean(plus, shots, risk, side);
    return [(plus - minus) / shots, bound(0), bound(1)].map((mean) => clamp(known + rest * mean, 0, 1));
  };
  // Each end of an interval rests on one bound of each kind, so the risks add up to 5%.
  const [right, leastRight, mostRight] = estimate(counted.right, sampled.right, 0.005);
  const [wrong, leastWrong, mostWrong] = estimate(counted.wrong, sampled.wrong, 0.02);
  const share = (part: number, other: number): number => (part > 0 ? part / (part + other) : 0);
  return {
    yield: Math.min(1, right + wrong),
    logical_infidelity: share(wrong, right),
    method: 'sampled',
    interval: [share(leastWrong, mostRight), share(mostWrong, leastRight)],
    yield_interval: [Math.min(1, leastRight + leastWrong), Math.min(1, mostRight + mostWrong)],
  };
}
