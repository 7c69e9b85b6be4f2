import { expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { mean } from '../../src/common/statistics.js';
import { compareWithModels, fitOf } from '../../src/sim/compare.js';
import { sampleCounts } from '../../src/sim/sample.js';

const PROBABILITIES = { '00': 0.9, '01': 0.07, '10': 0.0299, '11': 0.0001 };

test.each([3, 100, 5000, 1e9])(
  'the shot noise of %d shots is the mean distance of counts drawn from the model',
  (shots) => {
    const random = new Random('shot noise', shots);
    const fits = Array.from({ length: 4000 }, () => fitOf(PROBABILITIES, sampleCounts(PROBABILITIES, shots, random)));
    expect(mean(fits.map(({ distance }) => distance)) / fits[0].shot_noise_distance).toBeCloseTo(1, 1);
  },
);

test('an outcome that only one side has counts, and a model that cannot run says why', () => {
  const { models, refused } = compareWithModels({ '00': 6, '11': 4 }, (model) => {
    if (model === 'realistic') throw new InputError('Too wide.');
    return { '00': 0.75, '01': 0.25 };
  });
  expect(models.aer.distance).toBeCloseTo(0.4, 12);
  expect(models.aer.largest_differences.map(({ outcome }) => outcome)).toEqual(['11', '01', '00']);
  expect([models.realistic, refused]).toEqual([undefined, { realistic: 'Too wide.' }]);
});
