import { expect, test } from 'vitest';
import { soak } from './soak.js';

test('campaigns of every kind survive faults of every kind, unchanged', { timeout: 900_000 }, async () => {
  const { faults, campaigns } = await soak({ seed: 1, faults: 30, burst: 5, setUpKills: 3 });
  expect(Object.entries({ ...faults, ...campaigns }).filter(([, count]) => count === 0)).toEqual([]);
});
