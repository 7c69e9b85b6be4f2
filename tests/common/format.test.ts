import { expect, test } from 'vitest';
import { table } from '../../src/cli/output.js';
import { formatFixed, formatNumber, formatPercent } from '../../src/common/format.js';
import { withoutRoundoff } from '../../src/common/statistics.js';

test('a column has one notation for its small numbers', () => {
  const rows = [0.0000014, 6e-7, 0, 0.5].map((value) => [formatNumber(value), formatNumber(1000 * value)]);
  expect(table([], rows).match(/\d[\d.e-]*/g)).toEqual(['1.4e-6', '0.0014', '6e-7', '0.0006', '0', '0', '0.5', '500']);
});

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
