import { describe, expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { deviation } from '../../src/common/statistics.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { FIFTEEN_TO_ONE } from '../../src/protocols/t-422/distillation.js';
import { distill } from '../../src/ratchet/scores/delivered.js';
import { SCORE_NAMES } from '../../src/ratchet/scores/index.js';
import { scoreMetrics } from '../../src/ratchet/scores/scoring.js';
import { scoreOnWorstDevice, summariseTransfer, transferVariants } from '../../src/ratchet/transfer.js';
import { METRICS, configOf } from './made-up.js';

function score(settings, metrics = {}, standard_errors = {}, tier = 'cheap') {
  return scoreMetrics(configOf({ score: settings }), tier, {
    metrics: { ...METRICS, ...metrics },
    standard_errors,
  });
}

test('weighted_acceptance_cost is quality x acceptance / cost', () => {
  const result = score({ cheap_quality: { noisy_fidelity: 3, spectator_alignment: 1 } });
  expect(result.quality).toBeCloseTo((3 * 0.92 + 0.95) / 4, 12);
  expect(result.cost).toBeCloseTo(1 + 3.2 + 0.5 + 0.6 + 6, 12);
  expect(result.score).toBeCloseTo((0.9275 * 0.8) / 11.3, 12);
  expect(result.sampled).toBe(false);
});

test("quality takes its tier's weights, leaves out what has no value and holds the rest to [0, 1]", () => {
  const settings = { expensive_quality: { noisy_fidelity: 5, logical_witness: 1, codespace_rate: 1 } };
  const metrics = { noisy_encoded_fidelity: null, logical_magic_witness: 1.02 };
  expect(score(settings, metrics, {}, 'expensive')).toMatchObject({ quality: 0.975, sampled: true });
});

test('factory_throughput weighs gates and depth 1.5 times', () => {
  expect(score({ name: 'factory_throughput' }).score).toBeCloseTo((0.8 * 0.9) / (1 + 1.5 * 3.7 + 6.6), 12);
});

test('delivered_quality is -log10 of the error, and ranks too low a yield below everything else', () => {
  const of = (metrics) => score({ name: 'delivered_quality' }, metrics).score;
  expect(of({})).toBeCloseTo(2, 12);
  expect(of({ logical_infidelity: 0 })).toBe(12);
  expect(of({ logical_infidelity: null })).toBeCloseTo(1, 12);
  expect(of({ acceptance_rate: 0.5, logical_infidelity: 1e-6 })).toBeLessThan(of({ logical_infidelity: 1 }));
  expect(of({ acceptance_rate: 0.2 })).toBeLessThan(of({ acceptance_rate: 0.5 }));
});

describe('distillation', () => {
  test('a round agrees with the closed form', () => {
    expect(FIFTEEN_TO_ONE.runRound(0.01).error).toBeCloseTo(3.609e-5, 8);
    expect(FIFTEEN_TO_ONE.runRound(0.01).acceptance).toBeCloseTo(0.8601, 4);
    for (const p of [0.001, 0.05, 0.14, 0.3, 0.5]) {
      const r = 1 - 2 * p;
      expect(FIFTEEN_TO_ONE.runRound(p).error).toBeCloseTo(
        (1 - 15 * r ** 7 + 15 * r ** 8 - r ** 15) / (2 * (1 + 15 * r ** 8)),
        13,
      );
    }
    expect(FIFTEEN_TO_ONE.runRound(1e-8).error / 35e-24).toBeCloseTo(1, 5);
  });

  test('the threshold is 0.1415', () => {
    expect(distill(FIFTEEN_TO_ONE, 0.1414, 1e-10)).not.toBeNull();
    for (const p of [0.1416, 0.5, 0.9, 1]) expect(distill(FIFTEEN_TO_ONE, p, 1e-10)).toBeNull();
  });

  test('distilled_throughput counts the states a second after the fewest rounds', () => {
    const to = (target_error) => score({ name: 'distilled_throughput', target_error });
    const input = (0.8 * 0.95) / 4e-6;
    expect(to(0.02).score).toBeCloseTo(input, 6);
    expect(to(1e-4).score / ((input * 0.8601) / 15)).toBeCloseTo(1, 4);
    expect(to(1e-10).extra).toMatchObject({ distillation_rounds: 2, reaches_target: 1 });
  });

  test('recipes that reach no target are ranked by their error, below all that do', () => {
    const results = [0.001, 0.03, 0.14, 0.15, 0.3].map((p) =>
      score({ name: 'distilled_throughput' }, { logical_infidelity: p }),
    );
    results.slice(1).forEach((result, i) => expect(result.score).toBeLessThan(results[i].score));
    expect(results[3].extra).toMatchObject({ reaches_target: 0, states_per_second: 0 });
  });
});

describe.each(SCORE_NAMES)('%s', (name) => {
  test('is finite when no shot is accepted', () => {
    const nothing = { acceptance_rate: 0, codespace_rate: 0, logical_magic_witness: 0, logical_infidelity: null };
    const result = score({ name }, nothing, { acceptance_rate: 0.01, logical_magic_witness: 1 }, 'expensive');
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(result.score).toBeLessThanOrEqual(0);
  });

  test('has the standard error that its noisy metrics give it', () => {
    const config = configOf({ score: { name, cheap_quality: { logical_witness: 1, spectator_alignment: 1 } } });
    const standard_errors = {
      acceptance_rate: 0.002,
      spectator_logical_z: 0.01,
      logical_magic_witness: Math.hypot(0.002, (0.9 / 1.9) * 0.01),
      logical_infidelity: 2e-4,
    };
    const random = new Random(name);
    const scores = Array.from({ length: 3000 }, () => {
      const z = 0.9 + 0.01 * random.normal();
      const metrics = {
        ...METRICS,
        acceptance_rate: 0.8 + 0.002 * random.normal(),
        spectator_logical_z: z,
        logical_magic_witness: (0.9 * (1 + z)) / 1.9 + 0.002 * random.normal(),
        logical_infidelity: 0.01 + 2e-4 * random.normal(),
      };
      return scoreMetrics(config, 'cheap', { metrics, standard_errors: {} }).score;
    });
    const stated = scoreMetrics(config, 'cheap', { metrics: METRICS, standard_errors }).standard_error;
    expect(stated / deviation(scores)).toBeCloseTo(1, 1);
  });
});

describe('transfer', () => {
  const backends = ['fake_fez', 'fake_perth'];
  const measured = (acceptance_rate) => ({
    feasible: true,
    metrics: { ...METRICS, acceptance_rate },
    standard_errors: {},
  });

  test('a recipe is compiled for and run on each backend', () => {
    const recipe = { ...DEFAULT_RECIPE, noise_backend: 'fake_kyoto' };
    expect(transferVariants(recipe, [])).toEqual([recipe]);
    expect(transferVariants(recipe, backends)).toEqual(
      backends.map((name) => ({ ...recipe, target_backend: name, noise_backend: name })),
    );
  });

  test('a recipe scores its worst', () => {
    const { cheap } = scoreOnWorstDevice(configOf(), backends, [measured(0.8), measured(0.4)]);
    expect(cheap.metrics.acceptance_rate).toBe(0.4);
    expect(cheap.per_backend_scores).toEqual({ fake_fez: 2 * cheap.score, fake_perth: cheap.score });
    expect(scoreOnWorstDevice(configOf(), [], [measured(0.4)]).cheap).not.toHaveProperty('per_backend_scores');
  });

  test('a recipe that is infeasible on one backend is infeasible', () => {
    const result = scoreOnWorstDevice(configOf(), backends, [measured(0.8), { feasible: false, reason: 'no reset' }]);
    expect(result).toEqual({ cheap: null, infeasible_reason: 'fake_perth: no reset' });
  });

  test('the summary', () => {
    const figures = { transfer_score: 1, min_score: 1, max_score: 3, mean_score: 2, std_score: 1 };
    expect(summariseTransfer(DEFAULT_RECIPE, { a: 3, b: 1 })).toMatchObject(figures);
  });
});
