// `--set` and `--device`, and what the shipped rungs may not reward.
import { expect, test } from 'vitest';
import { buildRequest } from '../../src/campaign/request.js';
import { describeOverrides } from '../../src/cli/campaign/render-overrides.js';
import { loadConfigsWithDevices } from '../../src/config/files/rung-checks.js';
import { SHIPPED_CONFIGS, loadConfig, loadLocatedConfigs } from '../../src/config/files/rung-files.js';
import { backendsOf } from '../../src/ratchet/rung/config.js';
import { scoreMetrics } from '../../src/ratchet/scores/scoring.js';
import { METRICS } from '../ratchet/made-up.js';

const T_STATE_RUNGS = SHIPPED_CONFIGS.slice(0, 5);
const load = (set, device?) => loadLocatedConfigs(T_STATE_RUNGS, { set, device });
const configsWith = (set, device?) => load(set, device).map(({ config }) => config);

test.each([
  ['step_budget=1_0', { step_budget: 10 }],
  ['strategy=model', { search_space: { strategy: 'model' } }],
  ['score=delivered_quality', { score: { name: 'delivered_quality' } }],
  ['Score.Min-Yield=0.25', { score: { min_yield: 0.25 } }],
  ['tier_policy.enable_hardware=yes', { tier_policy: { enable_hardware: true } }],
  ['cost_weights.depth=2', { score: { cost_weights: { depth: 2, shot_count: 0 } } }],
  ['name=Mine', { name: 'Mine' }],
  ['dimensions.verification=none,both', { search_space: { dimensions: { verification: ['none', 'both'] } } }],
  [
    'dimensions.initial_layout=[[0,1,2,3], null]',
    { search_space: { dimensions: { initial_layout: [[0, 1, 2, 3], null] } } },
  ],
  ['transfer_backends=FakeFez', { transfer_backends: ['fake_fez'] }],
  ['target_backend=fake_kingston', { bootstrap_incumbent: { target_backend: 'fake_kingston' } }],
  ['bootstrap_incumbent.shots=5', { bootstrap_incumbent: { shots: 5 } }],
])('--set %s reaches every rung', (set, expected) => {
  for (const config of configsWith([set])) expect(config).toMatchObject(expected);
});

test('a prefix holds --set to one rung, and a dimension can be dropped', () => {
  const [first, second] = configsWith(['rung2.patience=77', 'dimensions.verification=null']);
  expect([first.patience === 77, second.patience]).toEqual([false, 77]);
  expect(first.search_space.dimensions).not.toHaveProperty('verification');
});

test.each([
  ['stratgy=model', /--set: stratgy: unknown key. Did you mean "strategy"/],
  ['step_budget=many', /^--set: step_budget: expected a whole number/],
  [
    'codespace_rate=1',
    /say which is meant: score.cheap_quality.codespace_rate or score.expensive_quality.codespace_rate/,
  ],
  ['rung9.patience=1', /no file has "rung: 9"/],
])('--set %s is refused', (set, message) => {
  expect(() => load([set])).toThrow(message);
});

test('it says which rungs changed, and which still search the field', () => {
  expect(describeOverrides(load(['target_backend=fake_sherbrooke', 'rung3.cheap_margin=1']), undefined)).toEqual([
    '--set target_backend=fake_sherbrooke changed rungs 1, 2, 4 and 5. Other values are still tried in rungs 2, 3 and 5; --device holds all to one.',
    '--set rung3.cheap_margin=1 changed rung 3.',
  ]);
});

test('--device leaves no other device in any rung', () => {
  expect(configsWith([], 'FakeTorino').flatMap(backendsOf)).toEqual(Array(5).fill('fake_torino'));
  expect(buildRequest('ratchet', { configs: T_STATE_RUNGS, device: 'fake_torino' }).configs).toEqual(
    configsWith([], 'fake_torino'),
  );
  expect(() => load(['target_backend=fake_fez'], 'fake_torino')).toThrow(/--device sets that already/);
  expect(() => loadConfigsWithDevices(['rung1'], { device: 'fake_mars' })).toThrow(
    /^--device: .*To bring your own, name IBM's/,
  );
});

test.each(SHIPPED_CONFIGS)('%s neither searches nor pays for ignored checks, fewer shots or other noise', (name) => {
  const config = loadConfig(name);
  expect(config.bootstrap_incumbent.postselection ?? 'all_measured').toBe('all_measured');
  for (const field of ['postselection', 'shots', 'repeats', 'noise_model', 'noise_backend'])
    expect(config.search_space.dimensions).not.toHaveProperty(field);
  const scoreWith = (shot_count) =>
    scoreMetrics(config, 'cheap', { metrics: { ...METRICS, shot_count }, standard_errors: {} }).score;
  expect(scoreWith(4)).toBe(scoreWith(4000));
});
