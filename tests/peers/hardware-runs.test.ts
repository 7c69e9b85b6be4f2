// `realistic` against public runs on IBM's devices.
import { expect, test } from 'vitest';
import { FREE_FIELDS, MODELS, fitDefaults, isInRange, summariseRuns, tallyEvents } from '../../bench/hardware-runs.js';
import { RUN_FOLDERS, readPublicRuns } from '../../bench/public-runs.js';
import { DEFAULT_FIGURES } from '../../src/devices/assumptions.js';

const plain = readPublicRuns(RUN_FOLDERS.plain);
const detecting = readPublicRuns(RUN_FOLDERS.detecting);

test('on runs that detect no errors it is nearer than scheduled, and no kind is worse for its fitted effects', () => {
  expect(summariseRuns(plain, MODELS.realistic).distance).toBeLessThan(0.0607);
  for (const kind of new Set(plain.map((run) => run.kind))) {
    const some = plain.filter((run) => run.kind === kind);
    const { distance, shotNoise } = summariseRuns(some, MODELS.realistic);
    expect(distance, kind).toBeLessThan(summariseRuns(some, MODELS.scheduled).distance + shotNoise);
    expect(distance, kind).toBeLessThan(summariseRuns(some, MODELS['no fitted effects']).distance + 1e-4);
  }
});

test('wrong shots, those that pass the checks, and those that need two faults come within 1.15 of the prediction', () => {
  const ratios = (model) => tallyEvents(detecting, MODELS[model]).map(({ seen, expected }) => seen / expected);
  for (const ratio of ratios('realistic')) expect(Math.max(ratio, 1 / ratio)).toBeLessThan(1.15);
  expect(
    ratios('no fitted effects')
      .slice(0, 3)
      .map((ratio) => ratio.toFixed(2)),
  ).toEqual(['1.22', '1.25', '1.91']);
});

test('the defaults are what a fit gives', () => {
  const { values } = fitDefaults([...detecting, ...plain]);
  FREE_FIELDS.forEach((field, k) => expect(values[k] / DEFAULT_FIGURES[field], field).toBeCloseTo(1, 1));
});

test('the range holds four runs in five', () => {
  const runs = [...detecting, ...plain];
  expect(runs.filter(isInRange).length / runs.length).toBeGreaterThanOrEqual(0.8);
});
