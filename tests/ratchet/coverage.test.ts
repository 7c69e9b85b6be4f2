// What a rung tries before it ends, and what it says was left.
import { describe, expect, test } from 'vitest';
import { evaluateExactly } from '../../src/client/library/simulation.js';
import { Random } from '../../src/common/random.js';
import { DEFAULT_RECIPE, fingerprintOf } from '../../src/protocols/index.js';
import { extractLesson } from '../../src/ratchet/lessons/index.js';
import { chooseChallengers } from '../../src/ratchet/rung/challengers.js';
import { describeCoverage } from '../../src/ratchet/rung/coverage.js';
import { runRungInMemory } from '../../src/ratchet/rung/in-memory.js';
import { decideStep } from '../../src/ratchet/rung/verdict.js';
import { changedFields } from '../../src/ratchet/space.js';
import { createTrial } from '../../src/ratchet/trial.js';
import { DIMENSIONS, configOf, runMadeUp, scored } from './made-up.js';

const seeds = [...Array(10).keys()];
const rule = (action, dimension, value) => ({ action, dimension, value, confidence: 0.9, reason: '' });
const inherit = (changes, rules = []) => ({ inheritance: { winner: { ...DEFAULT_RECIPE, ...changes }, rules } });

describe('what a rung inherits', () => {
  test.each(seeds)('is challenged, also in a field that the rung does not search (seed %i)', async (seed) => {
    // The inherited layout halves every score, and the inherited recipe still beats the rung's own start.
    const score = (spec) => (spec.layout_method === 'dense' ? 0.5 : 1) * (spec.encoder_style === 'line' ? 3 : 1);
    const options = { seed, ...inherit({ layout_method: 'dense', encoder_style: 'line' }) };
    const { winner } = await runMadeUp(configOf(), score, options);
    expect(winner.spec).toMatchObject({ layout_method: 'sabre', encoder_style: 'line' });
  });

  test.each(seeds)('shuts no value out (seed %i)', async (seed) => {
    const rules = [rule('fix', 'optimization_level', 2), rule('avoid', 'verification', 'x_only')];
    const score = (spec) => 1 + Number(spec.optimization_level === 1) + Number(spec.verification === 'x_only');
    const { winner, trials } = await runMadeUp(configOf({ step_budget: 8 }), score, { seed, rules });
    expect(winner.cheap.score).toBe(3);
    expect(trials.filter(({ step, spec }) => step === 1 && spec.optimization_level !== 2)).toEqual([]);
  });
});

test.each(seeds)("a rung tries its winner's neighbours before its patience ends it (seed %i)", async (seed) => {
  const isNeedle = (spec) =>
    changedFields(DEFAULT_RECIPE, spec).join() === 'optimization_level' && spec.optimization_level === 3;
  const config = configOf({ step_budget: 30, patience: 1 }, { max_challengers_per_step: 2 });
  const found = await runMadeUp(config, (spec) => 1 + Number(isNeedle(spec)), { seed });
  expect([found.winner.cheap.score, found.ended_by]).toEqual([2, 'patience']);
  const { coverage } = extractLesson(found).summary;
  expect(coverage).toMatchObject({ untried: 324 - found.trials.length, untried_neighbour_count: 0, is_best: false });
  expect(describeCoverage(coverage)).toBe(
    `Tried ${found.trials.length} of its 324 recipes, among them each single change to the winner.`,
  );
});

test('recipes outside the space are counted apart, and the sentence says where they came from', async () => {
  const score = (spec) => (spec.layout_method === 'dense' ? 2 : 1);
  const found = await runMadeUp(configOf(), score, inherit({ layout_method: 'dense' }));
  const outside = found.trials.filter(({ spec }) => spec.layout_method === 'dense').length;
  const sentence = describeCoverage(extractLesson(found).summary.coverage);
  expect(sentence).toContain(`Tried ${found.trials.length - outside} of its 324 recipes`);
  expect(sentence).toContain(`, and ${outside} others with a choice from an earlier rung or a proposal.`);
});

test('neighbours that the budget left untried are suggested', async () => {
  const { lesson, summary } = extractLesson(await runMadeUp(configOf({ step_budget: 0 }), () => 1));
  expect(summary.coverage.untried_neighbour_count).toBe(10);
  expect(lesson.what_should_be_tested_next[0]).toMatch(
    /^Try the winner with one change: seed_style=ry_rz, encoder_style=line, /,
  );
});

test.each(seeds)(
  'a space that fits the budget is tried whole, whatever the patience and the inheritance (seed %i)',
  async (seed) => {
    const config = configOf(
      { step_budget: 18, patience: 1, tier_policy: { cheap_margin: 0 } },
      { max_challengers_per_step: 18 },
    );
    const score = (spec) => new Random(fingerprintOf(spec)).uniform() + Number(spec.layout_method === 'dense');
    const found = await runMadeUp(config, score, {
      seed,
      ...inherit({ layout_method: 'dense' }, [rule('fix', 'seed_style', 'h_p')]),
    });
    expect(found.trials.filter(({ spec }) => spec.layout_method === 'sabre')).toHaveLength(324);
    expect(extractLesson(found).lesson.narrative).toContain(
      'All 324 recipes were tried, so the winner is the best there is',
    );
  },
);

test('a winner that the margin kept below another is not called the best', async () => {
  const config = configOf({ tier_policy: { cheap_margin: 1 } }, { dimensions: { optimization_level: [1, 2, 3] } });
  const { coverage } = extractLesson(await runMadeUp(config, (spec) => spec.optimization_level / 10)).summary;
  expect(describeCoverage(coverage)).toMatch(/^All 3 recipes were tried. 1 scored above the winner/);
});

test('a recipe that compiles to circuits already judged uses no budget, and cannot win by luck', async () => {
  const random = new Random('luck');
  const score = ({ seed_style, ancilla_strategy, ...rest }) => ({
    cheap: scored(1 + random.uniform(), 1e-6),
    infeasible_reason: null,
    circuit_hash: JSON.stringify(rest),
  });
  const { steps, trials } = await runRungInMemory({ config: configOf({ patience: 3 }), score });
  expect(steps.map((step) => step.challengers_tested.length)).toEqual([8, 8, 8]);
  expect(new Set(trials.map((trial) => trial.circuit_hash)).size).toBe(25);
  const duplicates = trials.filter((trial) => trial.duplicate_of);
  expect(duplicates.length).toBeGreaterThan(3);
  expect(steps.flatMap((step) => step.duplicate_challengers)).toEqual(duplicates.map((trial) => trial.experiment_id));
  expect(
    steps
      .flatMap((step) => step.promoted_challengers)
      .filter((id) => duplicates.some((each) => each.experiment_id === id)),
  ).toEqual([]);
});

test('recipes have one circuit hash exactly when their circuits, postselection and judging are equal', () => {
  const hash = (changes) =>
    evaluateExactly({ verification: 'z_only', target_backend: 'fake_fez', ...changes }).circuit_hash;
  const same = [{}, { seed_style: 'ry_rz' }, { ancilla_strategy: 'reused_single' }, { postselection: 'z_only' }];
  const other = [{ postselection: 'none' }, { encoder_style: 'line' }, { shots: 9 }, { noise_model: 'scheduled' }];
  expect(new Set(same.map(hash)).size).toBe(1);
  expect(new Set([{}, ...other].map(hash)).size).toBe(5);
});

describe('a proposal', () => {
  const verdictOn = async (changes, dimensions = { encoder_style: DIMENSIONS.encoder_style }) => {
    const config = configOf({}, { dimensions });
    const found = await runMadeUp({ ...config, step_budget: 0 }, () => 1);
    const progress = { step: 0, stale_steps: 0, trial_count: 1, incumbent_id: found.winner.experiment_id };
    const round = { progress, count: 0, earlier: [], proposals: [{ changes, by: null, reason: null }] };
    const [candidate] = (await chooseChallengers(found, found.trials, round, () => true)).candidates;
    const challengers = [
      createTrial(
        1,
        candidate,
        { step: 1, role: 'challenger', parent_id: null },
        { cheap: scored(9), infeasible_reason: null },
      ),
    ];
    const step = decideStep({
      policy: config.tier_policy,
      rung: 1,
      step: 1,
      incumbent: found.winner,
      challengers,
      hardware: null,
    });
    const { rules } = extractLesson({ ...found, trials: [...found.trials, ...challengers] });
    return { verdict: Object.values(step.verdicts)[0], rules };
  };

  test.each([
    [{ noise_model: 'none' }, /changes how recipes are judged/],
    [{ noise_backend: 'fake_sherbrooke' }, /changes how recipes are judged/],
    [{ postselection: 'none' }, /measures a check and then ignores it/],
  ])('of %j cannot win, and teaches nothing', async (changes, reason) => {
    expect(await verdictOn(changes)).toEqual({ verdict: expect.stringMatching(reason), rules: [] });
  });

  test('wins with any other change, and with one that the file itself offers', async () => {
    expect((await verdictOn({ optimization_level: 3 })).verdict).toMatch(/^Won/);
    expect((await verdictOn({ postselection: 'none' }, DIMENSIONS)).verdict).toMatch(/^Won/);
    expect(await verdictOn({ noise_model: 'none' }, { noise_model: ['aer', 'none'] })).toEqual({
      verdict: expect.stringMatching(/^Won/),
      rules: [],
    });
  });
});
