import { expect, test, vi } from 'vitest';
import { Random } from '../../src/common/random.js';
import { sum } from '../../src/common/statistics.js';
import { binomial, sampleCounts } from '../../src/sim/sample.js';

test.each([
  [1, 0.5],
  [12, 0.3],
  [90, 0.5],
  [2048, 0.93],
  [100_000, 0.0002],
  [100_000, 0.4],
])('draws of %i trials at %f follow the binomial distribution', (trials, p) => {
  const [random, draws] = [new Random('binomial', trials), 20_000];
  const seen = new Array(trials + 1).fill(0);
  for (let i = 0; i < draws; i++) seen[binomial(trials, p, random)]++;
  let [logMass, gap, widest] = [trials * Math.log(1 - p), 0, 0];
  for (let k = 0; k <= trials; k++) {
    gap += seen[k] / draws - Math.exp(logMass);
    widest = Math.max(widest, Math.abs(gap));
    logMass += Math.log(((trials - k) / (k + 1)) * (p / (1 - p)));
  }
  // Kolmogorov's bound, which a right sampler passes 999 times in 1000.
  expect(widest).toBeLessThan(1.95 / Math.sqrt(draws));
});

test('a trillion shots take a few hundred random numbers, and all land on possible outcomes', () => {
  const random = new Random('many');
  const uniform = vi.spyOn(random, 'uniform');
  const counts = sampleCounts({ '00': 0.5, '01': 0.2, '10': 0.3, '11': 0 }, 1e12, random);
  expect(uniform.mock.calls.length).toBeLessThan(300);
  expect(sum(Object.values(counts))).toBe(1e12);
  expect(counts).not.toHaveProperty('11');
  expect(counts['01'] / 1e12).toBeCloseTo(0.2, 5);
});

test('the seed decides the counts', () => {
  const draw = (seed) => sampleCounts({ '0': 0.5, '1': 0.5 }, 1e6, new Random(seed));
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
});
