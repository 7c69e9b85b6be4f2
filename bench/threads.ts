// Recipes a second through the worker's own pool, with one thread and with two.
import type { EvaluationTask } from '../src/activities/resources.js';
import { formatFixed, formatNumber } from '../src/common/format.js';
import { median } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { DEFAULT_RECIPE } from '../src/protocols/index.js';
import { startThreads } from '../src/runtime/threads.js';
import { tuneV8 } from '../src/runtime/v8-flags.js';
import { shareDevice } from '../src/store/blob-cache.js';

const ROUNDS = 7;

function tasks(seed: number): EvaluationTask[] {
  const settings = { seed, calibration_drift: 0, evaluation: 'exact' } as const;
  return ['fake_brisbane', 'fake_fez', 'fake_kingston'].flatMap((target_backend) => {
    const devices = { [target_backend]: shareDevice(target_backend, loadDevice(target_backend)) };
    return Array.from({ length: 96 }, (_, i) => {
      const verification = (['both', 'z_only', 'x_only', 'none'] as const)[i % 4];
      return {
        recipe: { ...DEFAULT_RECIPE, target_backend, verification, optimization_level: 1 + (i % 3) },
        settings,
        devices,
      };
    });
  });
}

export async function benchThreads(): Promise<void> {
  tuneV8(); // As every command does.
  const pools = [startThreads(1), startThreads(2)];
  const rates: number[][] = [[], []];
  // The pools take turns, and the first rounds, in which V8 compiles the code, do not count.
  for (let round = -3; round < ROUNDS; round++) {
    for (const [index, pool] of pools.entries()) {
      const work = tasks(round + 3);
      const start = performance.now();
      await Promise.all(work.map((task) => pool.evaluate(task)));
      if (round >= 0) rates[index].push((1000 * work.length) / (performance.now() - start));
    }
  }
  await Promise.all(pools.map((pool) => pool.close()));
  const [one, two] = rates.map(median);
  console.log(
    `One thread: ${formatNumber(one)} recipes a second. Two: ${formatNumber(two)}, which is ${formatFixed(two / one, 2)} times as many.`,
  );
}
