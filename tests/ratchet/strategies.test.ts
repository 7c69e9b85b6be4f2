import { describe, expect, test } from 'vitest';
import { DEFAULT_RECIPE, fingerprintOf } from '../../src/protocols/index.js';
import { nearestAlternatives } from '../../src/ratchet/rung/start.js';
import { describeMutation } from '../../src/ratchet/space.js';
import { runStrategies } from '../../src/ratchet/strategies/index.js';
import { indexTrials } from '../../src/ratchet/strategies/trial-index.js';
import { DIMENSIONS, configOf, runMadeUp, scored, trialOf } from './made-up.js';

const incumbent = trialOf('start', scored(1));
const rule = (dimension, action, value, confidence = 0.8) => ({ dimension, action, value, confidence, reason: '' });
const changed = (spec) => Object.keys(spec).filter((field) => spec[field] !== DEFAULT_RECIPE[field]);
const origins = (candidates) => candidates.reduce((n, { origin }) => ({ ...n, [origin]: (n[origin] ?? 0) + 1 }), {});

function propose(input = {}) {
  const base = {
    config: configOf({}, { dimensions: input.dimensions ?? DIMENSIONS }),
    dimensions: DIMENSIONS,
    incumbent,
    trials: [incumbent],
    rules: [],
  };
  return runStrategies({ ...base, count: 10, seed: 0, step: 1, mayRun: () => true, ...input }).candidates;
}

describe('shares', () => {
  test('are 40/60 with no rules and 40/30/30 with some', () => {
    expect(origins(propose())).toEqual({ neighbour: 4, combination: 6 });
    const rules = [rule('verification', 'prefer', 'z_only')];
    expect(origins(propose({ rules }))).toEqual({ neighbour: 4, combination: 3, guided: 3 });
  });

  test('pass on what a strategy leaves', () => {
    expect(origins(propose({ count: 50 }))).toEqual({ neighbour: 10, combination: 40 });
  });
});

test('neighbour changes one field, and goes on through the dimensions in the next step', () => {
  const first = propose();
  const trials = [incumbent, ...first.map((each, i) => ({ ...trialOf(`${i}`, scored(0)), ...each }))];
  const all = [...first, ...propose({ trials, step: 2, count: 5 })].filter(({ origin }) => origin === 'neighbour');
  const combined = first.filter(({ origin }) => origin === 'combination').map(({ spec }) => changed(spec).join());
  expect(combined).not.toContain('ancilla_strategy');
  expect(all.map(({ spec }) => changed(spec).join())).toEqual(Object.keys(DIMENSIONS));
});

test('combination changes one to three fields', () => {
  const drawn = [0, 1, 2, 3].flatMap((seed) => propose({ seed })).filter(({ origin }) => origin === 'combination');
  expect(new Set(drawn.map(({ spec }) => changed(spec).length))).toEqual(new Set([1, 2, 3]));
});

test('guided applies fix, draws prefer by confidence and shuns avoid', () => {
  const rules = [
    rule('encoder_style', 'fix', 'line'),
    rule('verification', 'avoid', 'both'),
    rule('seed_style', 'prefer', 'ry_rz', 0.9),
    rule('seed_style', 'prefer', 'u_magic', 0.3),
    rule('verification+postselection', 'avoid', ['x_only', 'all_measured']),
  ];
  const specs = Array.from({ length: 100 }, (_, seed) => propose({ rules, seed }))
    .flat()
    .flatMap(({ origin, spec }) => (origin === 'guided' ? [spec] : []));
  const share = (style) => specs.filter((spec) => spec.seed_style === style).length / specs.length;
  expect(specs).toHaveLength(300);
  expect(specs.every((spec) => spec.encoder_style === 'line' && spec.verification !== 'both')).toBe(true);
  expect(specs.some((spec) => spec.verification === 'x_only' && spec.postselection === 'all_measured')).toBe(false);
  expect(share('ry_rz')).toBeGreaterThan(2 * share('u_magic'));
  expect(share('u_magic')).toBeGreaterThan(2 * share('h_p'));
});

test('the seed decides the draws, and the order of the keys does not', () => {
  const reversed = Object.fromEntries(Object.entries(DIMENSIONS).reverse());
  expect(propose({ dimensions: reversed })).toEqual(propose());
  expect(propose({ seed: 1 })).not.toEqual(propose());
});

describe.each(['auto', 'classic', 'model', 'exhaustive'])('%s', (strategy) => {
  const file = { step_budget: 100, patience: 100 };

  test('tries every recipe once, in full steps', async () => {
    const { trials, steps } = await runMadeUp(configOf(file, { strategy }), (spec) => spec.optimization_level);
    expect(new Set(trials.map(({ spec }) => fingerprintOf(spec))).size).toBe(324);
    expect(trials).toHaveLength(324);
    expect(steps).toHaveLength(41);
  });

  test('covers the space from an incumbent outside it', async () => {
    const config = configOf(
      { ...file, bootstrap_incumbent: { verification: 'none', optimization_level: 0 } },
      { strategy },
    );
    const { trials } = await runMadeUp(config, () => 1);
    expect(trials.filter(({ spec }) => spec.verification !== 'none' && spec.optimization_level > 0)).toHaveLength(324);
  });

  test('proposes the same from trials that were stored and read back', async () => {
    const config = configOf({ step_budget: 39, patience: 39 }, { strategy });
    const { trials, winner } = await runMadeUp(config, (spec) => spec.optimization_level);
    const input = { config, incumbent: winner, step: 40 };
    expect(propose({ ...input, trials: structuredClone(trials) })).toEqual(propose({ ...input, trials }));
    const earlier = trials.slice(0, 20);
    expect(propose({ ...input, trials: earlier })).toEqual(propose({ ...input, trials: structuredClone(earlier) }));
  });

  test('finds nothing in an empty space', () => {
    expect(propose({ config: configOf({}, { strategy, dimensions: {} }), dimensions: {} })).toEqual([]);
  });
});

test('exhaustive outlasts step_budget and patience', async () => {
  const config = configOf({ step_budget: 1, patience: 1 }, { strategy: 'exhaustive' });
  expect((await runMadeUp(config, () => 1)).trials).toHaveLength(324);
});

test('infeasible recipes are returned and use none of the budget', () => {
  const mayRun = (spec) => spec.verification === 'both' && spec.seed_style === 'h_p';
  const candidates = propose({ mayRun });
  expect(candidates.filter(({ spec }) => mayRun(spec))).toHaveLength(10);
  expect(candidates.length).toBeGreaterThan(10);
});

test('nothing is spent on notes, nor on backends under transfer_backends', () => {
  const dimensions = { target_backend: ['fake_fez', 'fake_perth'], notes: ['a', 'b'], shots: [1] };
  const config = configOf({ transfer_backends: ['fake_fez'] }, { dimensions });
  expect(propose({ config, dimensions }).map(({ mutation }) => mutation)).toEqual(['shots: 2048 -> 1']);
});

test('starting alternatives come by the fewest fields changed, and lazily', () => {
  const sizes = [...nearestAlternatives(DEFAULT_RECIPE, DIMENSIONS, () => true)].map((spec) => changed(spec).length);
  expect(sizes).toHaveLength(323);
  expect(sizes).toEqual([...sizes].sort());
  const many = Array.from({ length: 1000 }, (_, i) => i + 1);
  const [first] = nearestAlternatives(DEFAULT_RECIPE, { ...DIMENSIONS, shots: many, repeats: many }, () => true);
  expect(describeMutation(DEFAULT_RECIPE, first)).toBe('seed_style: h_p -> ry_rz');
});

test('the index of trials is extended, also when the newest are read back as other objects', async () => {
  const { trials } = await runMadeUp(configOf({ step_budget: 1 }), (spec) => spec.optimization_level);
  const index = indexTrials(trials);
  expect(indexTrials([trials[0], ...structuredClone(trials.slice(1))])).toBe(index);
  expect(indexTrials([trials[0], ...trials.slice(2)])).not.toBe(index);
});
