import { expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { deviation, mean } from '../../src/common/statistics.js';

test('a key decides the stream', () => {
  expect(new Random(7, 'a').uniform()).toBe(new Random(7, 'a').uniform());
  expect(new Random(7, 'a').uniform()).not.toBe(new Random(7, 'b').uniform());
});

test('the first draws of neighbouring keys are uniform', () => {
  const draws = Array.from({ length: 20_000 }, (_, seed) => new Random(seed).uniform());
  expect(mean(draws)).toBeCloseTo(0.5, 2);
  expect(deviation(draws)).toBeCloseTo(Math.sqrt(1 / 12), 2);
});

test('normal draws have mean 0 and deviation 1', () => {
  const random = new Random(1);
  const draws = Array.from({ length: 200_000 }, () => random.normal());
  expect(Math.abs(mean(draws))).toBeLessThan(0.01);
  expect(Math.abs(deviation(draws) - 1)).toBeLessThan(0.01);
});
