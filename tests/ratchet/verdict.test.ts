import { describe, expect, test } from 'vitest';
import { sigmasNeeded } from '../../src/common/statistics.js';
import { decideStep, promote } from '../../src/ratchet/rung/verdict.js';
import { configOf, runMadeUp, scored, trialOf } from './made-up.js';

const POLICY = configOf().tier_policy;
const ON = { note: null, failures: {} };
const trial = (id, cheap, expensive?) =>
  trialOf(id, scored(cheap), {}, expensive === undefined ? null : scored(expensive, 0.01));

function decide(incumbent, challengers, hardware = null, policy = {}) {
  return decideStep({ policy: { ...POLICY, ...policy }, rung: 1, step: 1, incumbent, challengers, hardware });
}

describe('in simulation', () => {
  test('the best promote_top_k over the margin are promoted, and the best takes over', () => {
    const challengers = [trial('a', 1.1), trial('b', 1.3), trialOf('dead', null), trial('c', 1.2), trial('d', 0.5)];
    const step = decide(trial('old', 1), challengers);
    expect(step).toMatchObject({
      winner_id: 'b',
      promoted_challengers: ['b', 'c'],
      challengers_tested: ['a', 'b', 'c', 'd'],
      infeasible_challengers: ['dead'],
    });
    expect(step.winning_margin).toBeCloseTo(0.3, 12);
    expect(step.verdicts.dead).toBe('Infeasible: no live placement.');
    expect(step.verdicts.a).toMatch(/only the best 2/);
  });

  test('an unpromoted challenger never takes over', () => {
    const step = decide(trial('old', 1), [trial('a', 1.009)]);
    expect(step).toMatchObject({ winner_id: 'old', winning_margin: 0, promoted_challengers: [] });
    expect(step.verdicts.a).toMatch(/short of the margin of 0.01/);
  });

  test('exactly the margin is enough, and a tie never is', () => {
    expect(promote(POLICY, trial('old', 0.05), [trial('a', 0.06)])).toHaveLength(1);
    expect(promote({ ...POLICY, cheap_margin: 0 }, trial('old', 0.3), [trial('a', 0.1 + 0.2)])).toEqual([]);
  });

  test('a sampled win needs twice the error of the difference, and more among many', () => {
    const sampled = (id, score) => trialOf(id, scored(score, 0.1 / Math.SQRT2));
    const crowd = Array.from({ length: 7 }, (_, i) => sampled(`${i}`, 1));
    expect(decide(sampled('old', 1), [sampled('a', 1.199)]).winner_id).toBe('old');
    expect(decide(sampled('old', 1), [sampled('a', 1.201)]).winner_id).toBe('a');
    expect(decide(sampled('old', 1), [sampled('a', 1.27), ...crowd]).winner_id).toBe('old');
    expect(decide(sampled('old', 1), [sampled('a', 1.28), ...crowd]).winner_id).toBe('a');
  });

  test('the errors needed are those of the normal distribution', () => {
    // The tails above 3 and 4 deviations are 1.3499e-3 and 3.1671e-5.
    expect(sigmasNeeded(1)).toBe(2);
    expect(sigmasNeeded(0.02275 / 1.3499e-3)).toBeCloseTo(3, 2);
    expect(sigmasNeeded(0.02275 / 3.1671e-5)).toBeCloseTo(4, 2);
  });

  test.each([1, 8, 40])('of %i equal challengers, one wins a step in at most 5 percent of 200 seeds', async (count) => {
    const config = configOf({ step_budget: 1, tier_policy: { cheap_margin: 0 } }, { max_challengers_per_step: count });
    const runs = await Promise.all(
      Array.from({ length: 200 }, async (_, seed) => await runMadeUp(config, () => 1, { error: 0.05, seed })),
    );
    expect(runs.filter(({ steps }) => steps[0].promoted_challengers.length > 0).length).toBeGreaterThan(80);
    expect(runs.filter(({ steps }) => steps[0].winning_margin > 0).length).toBeLessThanOrEqual(10);
  });
});

describe('on hardware', () => {
  test('a challenger that wins in simulation but loses there does not take over', () => {
    expect(decide(trial('old', 1, 0.5), [trial('a', 2, 0.4)], ON).winner_id).toBe('old');
  });

  test('the best there wins, by its lead there, though below every simulated score', () => {
    const step = decide(trial('old', 1, 0.1), [trial('a', 3, 0.2), trial('b', 2, 0.3)], ON);
    expect(step.winner_id).toBe('b');
    expect(step.winning_margin).toBeCloseTo(0.2, 12);
  });

  test('a win needs the confirmation margin and twice the error', () => {
    expect(decide(trial('old', 1, 0.5), [trial('a', 2, 0.528)], ON).winner_id).toBe('old');
    expect(decide(trial('old', 1, 0.5), [trial('a', 2, 0.529)], ON).winner_id).toBe('a');
    expect(decide(trial('old', 1, 0.5), [trial('a', 2, 0.59)], ON, { confirmation_margin: 0.1 }).winner_id).toBe('old');
  });

  test('a missing result leaves the incumbent in place, with the reason', () => {
    const failed = (id) => ({ note: null, failures: { [id]: 'The job was cancelled.' } });
    const steps = [
      decide(trial('old', 1, 0.5), [trial('a', 2)], failed('a')),
      decide(trial('old', 1), [trial('a', 2, 9)], failed('old')),
      // The incumbent's result is from an earlier step.
      decide(trial('old', 1, 0.5), [trial('a', 2, 9)], failed('old')),
      decide(trial('old', 1), [trial('a', 2)], { note: 'The job was cancelled.', failures: {} }),
    ];
    for (const step of steps) {
      expect(step.winner_id).toBe('old');
      expect(step.expensive_tier_result).toMatch(/The job was cancelled/);
    }
  });

  test('an incumbent that is not sent is judged by its earlier result, or else in simulation', () => {
    const policy = { confirm_incumbent_on_hardware: false };
    expect(decide(trial('old', 1, 0.5), [trial('a', 2, 0.4)], ON, policy).winner_id).toBe('old');
    expect(decide(trial('old', 1), [trial('a', 2, 0)], ON, policy).winner_id).toBe('old');
    const step = decide(trial('old', 1), [trial('a', 2, 0.4)], ON, policy);
    expect(step).toMatchObject({ winner_id: 'a', winning_margin: 1 });
    expect(step.distilled_lesson).toMatch(/unconfirmed/);
  });
});
