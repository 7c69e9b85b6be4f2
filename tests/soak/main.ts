// npm run soak -- [--kills 100] [--seed 1]
import { parseArgs } from 'node:util';
import { wholeNumber } from '../../src/cli/options.js';
import { median } from '../../src/common/statistics.js';
import { soak } from './soak.js';

const RECOVERY_LIMIT_SECONDS = 15;

const { values } = parseArgs({
  options: { kills: { type: 'string', default: '100' }, seed: { type: 'string', default: '1' } },
});
const plan = {
  kills: wholeNumber(4, 100_000)(values.kills),
  seed: wholeNumber(0, 2 ** 31)(values.seed),
  setUpKills: 4,
  stepsARung: 60,
};
const { recoveries, ...report } = await soak(plan, console.error);
const slowest = Math.max(...recoveries);
console.log('Nothing was lost, doubled or changed.', report);
console.log(
  `Back at work in ${median(recoveries).toFixed(1)} s as the median, and ${slowest.toFixed(1)} s at the slowest.`,
);
if (slowest > RECOVERY_LIMIT_SECONDS) process.exitCode = 1;
