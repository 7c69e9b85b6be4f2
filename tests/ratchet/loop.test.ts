// The rung loop, and the one fallback for a starting recipe that cannot run.
import { expect, test } from 'vitest';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { runRungInMemory } from '../../src/ratchet/rung/in-memory.js';
import { configOf, runMadeUp, scored } from './made-up.js';

const scoreIf = (canRun) => (spec) =>
  canRun(spec)
    ? { cheap: scored(spec.optimization_level), infeasible_reason: null }
    : { cheap: null, infeasible_reason: 'no room' };

test.each([
  ['budget', { step_budget: 2, patience: 9 }, 2],
  ['patience', { step_budget: 9, patience: 3 }, 3],
  ['space', { step_budget: 99, patience: 99 }, 41],
])('a rung with nothing to gain ends by %s', async (ended_by, file, steps) => {
  const result = await runMadeUp(configOf(file), () => 1);
  expect([result.ended_by, result.steps.length]).toEqual([ended_by, steps]);
});

test("challengers that prove infeasible only when compiled use none of a step's budget", async () => {
  const { steps } = await runRungInMemory({
    config: configOf({ step_budget: 1 }),
    score: scoreIf((spec) => spec.seed_style === 'h_p'),
  });
  expect(steps[0].challengers_tested).toHaveLength(8);
  expect(steps[0].infeasible_challengers.length).toBeGreaterThan(0);
});

test('an infeasible start gives way to the nearest recipe that runs, and both are on record', async () => {
  const score = scoreIf((spec) => spec.verification === 'x_only');
  const { trials, warnings } = await runRungInMemory({ config: configOf({ step_budget: 0 }), score });
  expect(trials.map(({ position, mutation, infeasible_reason }) => [position, mutation, infeasible_reason])).toEqual([
    [0, "the rung's starting recipe", 'no room'],
    [1, 'verification: both -> x_only', null],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/infeasible \(no room\), so it gives way .* both -> x_only/)]);
});

test('a rung in which nothing runs says why', async () => {
  await expect(runRungInMemory({ config: configOf(), score: scoreIf(() => false) })).rejects.toThrow(
    /\(no room\), and so is every recipe/,
  );
});

test('a rung starts from the winner that it inherits, and its own starting recipe challenges that', async () => {
  const inheritance = { winner: { ...DEFAULT_RECIPE, optimization_level: 1 }, rules: [] };
  const { trials } = await runRungInMemory({
    config: configOf({ step_budget: 1 }),
    score: scoreIf(() => true),
    inheritance,
  });
  expect(trials.slice(0, 2).map(({ origin, spec }) => [origin, spec.optimization_level])).toEqual([
    ['propagated', 1],
    ['start', 2],
  ]);
});
