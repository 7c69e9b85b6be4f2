// npm run soak -- [--faults 1000] [--burst 20] [--seed 1]
import { parseArgs } from 'node:util';
import { wholeNumber } from '../../src/cli/options.js';
import { soak } from './soak.js';

const { values } = parseArgs({
  options: {
    faults: { type: 'string', default: '1000' },
    burst: { type: 'string', default: '20' },
    seed: { type: 'string', default: '1' },
  },
});
const plan = {
  faults: wholeNumber(1, 100_000)(values.faults),
  burst: wholeNumber(1, 100)(values.burst),
  seed: wholeNumber(0, 2 ** 31)(values.seed),
  setUpKills: 6,
};
const startedAt = Date.now();
const report = await soak(plan, (line) => console.error(`${Math.round((Date.now() - startedAt) / 1000)} s  ${line}`));
console.log('Nothing was lost, doubled or changed, and every audit verified.', report);
process.exit();
