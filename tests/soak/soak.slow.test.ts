import { expect, test } from 'vitest';
import { soak } from './soak.js';

test('a campaign survives kills of all four processes and of its set-up, unchanged', { timeout: 400_000 }, async () => {
  const { kills, duringSetUp } = await soak({ seed: 1, kills: 6, setUpKills: 2, stepsARung: 40 });
  expect(duringSetUp).toBeGreaterThan(0);
  expect(Object.entries(kills).filter(([, count]) => count === 0)).toEqual([]);
});
