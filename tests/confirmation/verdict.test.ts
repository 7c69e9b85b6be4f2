import { expect, test } from 'vitest';
import { decideStep } from '../../src/ratchet/rung/verdict.js';
import { configOf, scored, trialOf } from '../ratchet/made-up.js';

const trial = (id: string, cheap: number, counted: number, interval?: number[] | null) =>
  trialOf(id, scored(cheap), {}, { ...scored(counted, 0.01), interval });

function decide(...[incumbent, ...challengers]: ReturnType<typeof trial>[]) {
  const hardware = { note: null, failures: {} };
  return decideStep({ policy: configOf().tier_policy, rung: 1, step: 1, incumbent, challengers, hardware });
}

test('counts that cannot tell finalists apart leave the step to simulation, and it says so', () => {
  const step = decide(trial('old', 3, 5, [3, 12]), trial('better', 3.5, 4.8, [3, 12]), trial('best', 4, 3.2, [2.9, 4]));
  expect(step.winner_id).toBe('best');
  expect(step.distilled_lesson).toMatch(/simulation decides, as the counts on hardware cannot tell them apart/);
  expect(decide(trial('old', 3, 6, null), trial('new', 4, 2, [1.9, 2.1])).winner_id).toBe('new');
});

test('counts that tell them apart overrule simulation', () => {
  const old = trial('old', 3, 3, [2.9, 3.1]);
  const fallen = trial('fallen', 4, 2.5, [2.4, 2.6]);
  expect(decide(old, fallen).winner_id).toBe('old');
  expect(decide(old, trial('a', 4, 3.3, [3.2, 3.4]), trial('b', 3.5, 3.6, [3.5, 3.7])).winner_id).toBe('b');
});

test('results of 0.2.0 have no interval, and are decided as they were', () => {
  expect(decide(trial('old', 3, 5), trial('new', 4, 4.9)).winner_id).toBe('old');
});
