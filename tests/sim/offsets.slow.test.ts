import { expect, test } from 'vitest';
import { czState, errorBothWays } from '../../bench/noise.js';

test.each([
  ['unitary', 'heralded=true'],
  ['recorded', 'heralded=false'],
  ['adaptive', 'heralded=true'],
])('the logical error of the %s design, %s, is within 1%% of that on a full grid of offsets', (design, heralded) => {
  const { ours, plain } = errorBothWays(czState(design, heralded));
  expect(Math.abs(ours / plain - 1)).toBeLessThan(0.01);
});
