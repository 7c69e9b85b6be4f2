import { expect, test } from 'vitest';
import { formatFixed, formatNumber, formatPercent } from '../../src/common/format.js';
import { withoutRoundoff } from '../../src/common/statistics.js';

test('numbers read as people write them', () => {
  const numbers = [-0.123456, 0.952, 24576.4, 999.96, 3.2e-14, null, NaN];
  expect(numbers.map((value) => formatNumber(value))).toEqual([
    '-0.1235',
    '0.952',
    '24576',
    '1000',
    '3.2e-14',
    '-',
    '-',
  ]);
  expect([-1e-17, 1 - 1e-15].map((value) => formatNumber(withoutRoundoff(value)))).toEqual(['0', '1']);
  expect([0.125, 1.06, 0.000123456, null].map((share) => formatPercent(share))).toEqual([
    '12.5%',
    '106%',
    '0.0123%',
    '-',
  ]);
  expect([-1e-9, -0.5, 2].map((value) => formatFixed(value, 2))).toEqual(['0.00', '-0.50', '2.00']);
});
