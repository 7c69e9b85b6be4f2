// `realistic` against public runs on IBM's devices.
import { expect, test } from 'vitest';
import { FREE_FIELDS, MODELS, fitDefaults, isInRange, summariseRuns, tallyEvents } from '../../bench/hardware-runs.js';
import { RUN_FOLDERS, readPublicRuns } from '../../bench/public-runs.js';
import { DEFAULT_FIGURES } from '../../src/devices/assumptions.js';
import { bitOrdersOf, doubtOfBitOrder, reordered } from '../../src/sim/bit-order.js';
import { totalVariation } from '../../src/sim/compare.js';
import { simulate } from '../../src/sim/simulate.js';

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

test('no real run is doubted for its bit order, and each is once reversed, if that moves three tenths of its prediction', () => {
  let reversible = 0;
  for (const { name, circuit, device, counts } of [...detecting, ...plain]) {
    const { registers } = circuit;
    const predicted = simulate(circuit, device, 'aer');
    expect.soft(doubtOfBitOrder([{ counts, predicted }], registers), name).toBeNull();
    const places = bitOrdersOf(registers)[1]?.places;
    if (!places || totalVariation(predicted, reordered(predicted, places)) < 0.3) continue;
    expect.soft(doubtOfBitOrder([{ counts: reordered(counts, places), predicted }], registers), name).not.toBeNull();
    reversible++;
  }
  // Most of these circuits give nearly the same outcomes reversed.
  expect(reversible).toBe(2);
});

test('the range holds four runs in five', () => {
  const runs = [...detecting, ...plain];
  expect(runs.filter(isInRange).length / runs.length).toBeGreaterThanOrEqual(0.8);
});
