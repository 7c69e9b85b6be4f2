import { expect, test } from 'vitest';
import { StepClock, describeBest, describePhase, describeTimeLeft } from '../../src/cli/campaign/progress-line.js';
import { configOf, scored } from '../ratchet/made-up.js';

test('the time left comes from the usual step, so a pause does not count', () => {
  const clock = new StepClock(0, 0);
  expect(clock.timeUntil(10, 500)).toBeNull();
  clock.note(2, 4000);
  clock.note(3, 6000);
  clock.note(4, 600_000);
  expect([600_000, 600_500, 700_000].map((now) => clock.timeUntil(10, now))).toEqual([12_000, 11_500, 10_000]);
  expect(clock.timeUntil(4, 600_000)).toBeNull();
  expect([11_500, 600_000].map(describeTimeLeft)).toEqual(['up to 12 s left', 'up to 10 min left']);
});

test('the phase goes on after the last step, and the best figure says what it is', () => {
  const config = configOf({ step_budget: 3, patience: 2, score: { name: 'delivered_quality' } });
  const phases = [
    { step: 0, stale_steps: 0 },
    { step: 2, stale_steps: 2 },
    { step: 3, stale_steps: 0 },
  ];
  expect(phases.map((progress) => describePhase(config, progress))).toEqual([
    'simulating, step 1 of 3',
    'last checks of the winner',
    'analysing the winner',
  ]);
  expect(describeBest(config, scored(2))).toBe('best error 0.01');
  expect(describeBest(configOf(), scored(2))).toBe('best 2 quality per unit cost');
});

test('runs of annealing give the time left before any step has ended', () => {
  const clock = new StepClock(0, 0);
  clock.noteRuns([0, 0, 0, 0], 2000);
  expect(clock.timeUntil(3, 2000)).toBeNull();
  clock.noteRuns([0.5, 0.5, 0, 0], 12_000);
  expect(clock.timeUntil(3, 12_000)).toBe(3 * 42_000 - 12_000);
  expect(describePhase(configOf({ step_budget: 3 }), { step: 0, stale_steps: 0 }, 4)).toBe('annealing, step 1 of 3');
});
