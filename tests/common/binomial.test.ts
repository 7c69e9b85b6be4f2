import { expect, test } from 'vitest';
import { binomialInterval } from '../../src/common/binomial.js';

// The ends are SciPy's, from binomtest(hits, trials).proportion_ci().
test.each([
  [1, 2, 0.012579117, 0.98742088],
  [3, 10, 0.066739511, 0.65245285],
  [3999, 4000, 0.99860788, 0.99999367],
  [700, 2000, 0.32907894, 0.37136173],
  [5, 1000000000, 1.6234864e-9, 1.1668332e-8],
  [20000, 1000000, 0.019726496, 0.020276289],
])("%i of %i has Clopper and Pearson's interval", (hits, trials, low, high) => {
  const ends = binomialInterval(hits, trials);
  const tolerance = (hits > 10_000 ? 0.01 : 1e-4) * (high - low);
  expect(Math.max(Math.abs(ends[0] - low), Math.abs(ends[1] - high))).toBeLessThan(tolerance);
});
