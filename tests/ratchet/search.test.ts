import { expect, test } from 'vitest';
import { compareStrategies } from '../../bench/search.js';
import { Random } from '../../src/common/random.js';
import { mean } from '../../src/common/statistics.js';
import { runRungInMemory } from '../../src/ratchet/rung/in-memory.js';
import { DIMENSIONS, configOf, runMadeUp, scored } from './made-up.js';

/** 5,832 recipes. */
const LARGE = {
  ...DIMENSIONS,
  layout_method: ['sabre', 'dense', 'trivial'],
  routing_method: ['sabre', 'basic'],
  repeats: [3, 4, 5],
};

/** A seeded effect for each value of six fields, and for each pair of values of three pairs of them. */
function madeUpScore() {
  const terms = [
    'encoder_style',
    'verification',
    'postselection',
    'optimization_level',
    'layout_method',
    'routing_method',
    'verification+postselection',
    'encoder_style+layout_method',
    'optimization_level+routing_method',
  ].map((term) => term.split('+'));
  const effects = new Map();
  const effectOf = (key) => effects.get(key) ?? effects.set(key, 0.1 * new Random(key).normal()).get(key);
  return (spec) =>
    Math.exp(terms.reduce((total, fields) => total + effectOf(fields.map((f) => `${f}=${spec[f]}`).join()), 0));
}

test('the default comes within 1% of the best in at most half the evaluations of random search', async () => {
  const scoreOf = madeUpScore();
  const config = configOf({ tier_policy: { cheap_margin: 0 } }, { dimensions: LARGE });
  const { size, evaluations } = await compareStrategies(config, (spec) => ({
    cheap: scored(scoreOf(spec)),
    infeasible_reason: null,
  }));
  expect(size).toBe(5832);
  expect(evaluations.auto).toBeLessThanOrEqual(evaluations.random / 2);
  expect(evaluations.auto).toBeLessThan(evaluations.classic);
});

const originsIn = (trials, step) =>
  trials
    .filter((trial) => trial.step === step)
    .reduce((counts, { origin }) => ({ ...counts, [origin]: (counts[origin] ?? 0) + 1 }), {});
const run = async (steps, strategy, scoreOf, options) =>
  (
    await runMadeUp(
      configOf({ step_budget: steps, patience: steps }, { dimensions: LARGE, strategy }),
      scoreOf,
      options,
    )
  ).trials;

test('in a large space the model takes most of a step, unless classic is asked for', async () => {
  const rules = [{ dimension: 'verification', action: 'prefer', value: 'z_only', confidence: 0.8, reason: '' }];
  expect(originsIn(await run(9, 'auto', madeUpScore()), 4)).toEqual({ model: 7, neighbour: 1 });
  expect(originsIn(await run(9, 'auto', madeUpScore(), { rules }), 4)).toEqual({ model: 6, guided: 1, neighbour: 1 });
  expect(originsIn(await run(9, 'classic', madeUpScore()), 2)).toEqual({ neighbour: 3, combination: 5 });
});

test('a search that has stalled gives every other step to the classic strategies', async () => {
  const trials = await run(19, 'auto', () => 1);
  expect([16, 17, 18, 19].map((step) => originsIn(trials, step).model >= 7)).toEqual([true, true, false, true]);
});

test('the first step tries every value of every field', async () => {
  const trials = await run(1, 'auto', madeUpScore());
  for (const [field, values] of Object.entries(LARGE)) {
    expect(new Set(trials.map(({ spec }) => spec[field]))).toEqual(new Set(values));
  }
});

test('little is spent on recipes that differ only in fields that change nothing', async () => {
  // 81 outcomes, with no order among them. 49 random recipes would find 37.
  const outcomeOf = (spec) => [spec.verification, spec.postselection, spec.layout_method, spec.repeats].join();
  const found = await Promise.all(
    [0, 1, 2, 3, 4].map(async (seed) => {
      const trials = await run(6, 'model', (spec) => new Random(outcomeOf(spec)).uniform(), { seed });
      return new Set(trials.map(({ spec }) => outcomeOf(spec))).size;
    }),
  );
  // The mean of five random searches has a deviation of about 1.
  expect(mean(found)).toBeGreaterThan(40);
});

test('the model heeds the order of the scores, not their scale', async () => {
  const scoreOf = madeUpScore();
  const specsUnder = async (bend) => (await run(4, 'model', (spec) => bend(scoreOf(spec)))).map(({ spec }) => spec);
  expect(await specsUnder((score) => -(score ** -30))).toEqual(await specsUnder((score) => score));
});

test('the model learns what cannot run', async () => {
  const scoreOf = madeUpScore();
  const mayRun = (spec) => spec.layout_method === 'sabre';
  const score = (spec) =>
    mayRun(spec) ? { cheap: scored(scoreOf(spec)), infeasible_reason: null } : { cheap: null, infeasible_reason: 'no' };
  const config = configOf({ step_budget: 5, patience: 5 }, { dimensions: LARGE, strategy: 'model' });
  const runs = await Promise.all([0, 1, 2, 3, 4].map((seed) => runRungInMemory({ config, score, mayRun, seed })));
  const later = runs.flatMap(({ trials }) => trials).filter(({ step }) => step > 1);
  // Of random recipes a third would run.
  expect(later.filter(({ spec }) => mayRun(spec)).length / later.length).toBeGreaterThan(0.6);
});

test('with sampled scores the model still tries better recipes than the classic strategies', async () => {
  const scoreOf = madeUpScore();
  const bestTried = async (strategy) =>
    mean(
      await Promise.all(
        [0, 1, 2, 3, 4].map(async (seed) =>
          Math.max(...(await run(5, strategy, scoreOf, { error: 0.1, seed })).map(({ spec }) => scoreOf(spec))),
        ),
      ),
    );
  expect(await bestTried('auto')).toBeGreaterThan(await bestTried('classic'));
});
