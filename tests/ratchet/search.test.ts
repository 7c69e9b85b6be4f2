import { expect, test } from 'vitest';
import { compareStrategies } from '../../bench/search.js';
import { Random } from '../../src/common/random.js';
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

test('the default comes within 1% of the best in at most half the evaluations of random search', () => {
  const scoreOf = madeUpScore();
  const config = configOf({ tier_policy: { cheap_margin: 0 } }, { dimensions: LARGE });
  const { size, evaluations } = compareStrategies(config, (spec) => ({
    cheap: scored(scoreOf(spec)),
    infeasible_reason: null,
  }));
  expect(size).toBe(5832);
  expect(evaluations.auto).toBeLessThanOrEqual(evaluations.random / 2);
  expect(evaluations.auto).toBeLessThan(evaluations.classic);
});

test('a search that has stalled sweeps in place of the model', () => {
  const { trials } = runMadeUp(configOf({ step_budget: 7, patience: 7 }, { dimensions: LARGE }), () => 1);
  const first = (step) => trials.find((trial) => trial.step === step).origin;
  expect([first(6), first(7)]).toEqual(['model', 'sweep']);
});

test('in a large space the model takes three quarters of a step once it has results, unless classic is asked for', () => {
  const originsWith = (strategy, step) =>
    runMadeUp(
      configOf({ step_budget: 2 }, { dimensions: LARGE, strategy, max_challengers_per_step: 20 }),
      madeUpScore(),
    )
      .trials.filter((trial) => trial.step === step)
      .reduce((counts, { origin }) => ({ ...counts, [origin]: (counts[origin] ?? 0) + 1 }), {});
  expect(originsWith('auto', 1)).toEqual({ neighbour: 8, combination: 12 });
  expect(originsWith('auto', 2)).toEqual({ model: 15, neighbour: 2, combination: 3 });
  expect(originsWith('classic', 2)).toEqual({ neighbour: 8, combination: 12 });
});
