import { expect, it } from 'vitest';
import { Random } from '../../src/common/random.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { findParetoFront } from '../../src/ratchet/front.js';
import type { ScoredTrial } from '../../src/ratchet/trial.js';

const trialsAt = (points: number[][]) =>
  points.map(([logical_infidelity, acceptance_rate], i) => ({
    experiment_id: `t${i}`,
    spec: { ...DEFAULT_RECIPE, shots: i + 1 },
    cheap: { metrics: { logical_infidelity, acceptance_rate, codespace_rate: 0.5 } },
  })) as ScoredTrial[];

it('lists exactly the recipes that no other beats on both counts', () => {
  const random = new Random('front');
  const points = Array.from({ length: 200 }, () => [random.uniform(), random.uniform()]);
  const unbeaten = points.filter(([e, y]) => !points.some(([error, kept]) => error < e && kept > y));
  const trials = trialsAt(points);
  const { recipes } = findParetoFront([...trials, { ...trials[1], cheap: null }], trials[0]);
  expect(recipes.map((each) => [each.logical_infidelity, 2 * each.yield])).toEqual(
    unbeaten.sort((a, b) => a[0] - b[0]),
  );
  expect(Object.keys(recipes[0].changes)).toEqual(['shots']);
});

it('lets the winner stand for its equals', () => {
  const trials = trialsAt([[0.1, 0.9], [0.1, 0.9], [0.1, 0.8]]); // prettier-ignore
  expect(findParetoFront(trials, trials[1])).toMatchObject({
    size: 1,
    recipes: [{ experiment_id: 't1', changes: {} }],
  });
});

it('thins a long front, keeping its ends and the winner', () => {
  const trials = trialsAt(Array.from({ length: 50 }, (_, i) => [i / 100, i / 50]));
  for (const winner of trials) {
    const { size, recipes } = findParetoFront(trials, winner);
    const ids = new Set(recipes.map(({ experiment_id }) => experiment_id));
    expect([size, ids.size]).toEqual([50, 12]);
    expect([...ids]).toEqual(expect.arrayContaining(['t0', 't49', winner.experiment_id]));
  }
});
