// A campaign whose workers change version in mid-rung, and audits by another version than made the results.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { Home, type Running, eventually } from '../support/home.js';
import { Operator } from '../support/operator.js';
import { smallRung } from '../support/rungs.js';
import { installVersion } from '../support/upgrade.js';

const home = new Home({ QRATCHET_THREADS: '1' });
const dimensions = { verification: ['both', 'z_only', 'x_only'], shots: [256, 257, 258] };
const config = smallRung({ search_space: { max_challengers_per_step: 2, dimensions }, step_budget: 3, patience: 3 });
let operator: Operator;
let worker: Running;

/** Every cost is halved, so any recipe that it judges would beat any that the last version judged. */
const cheaper = () =>
  installVersion(join(home.folder, 'cheaper'), '0.2.0+cheaper', [
    /Math\.max\(cost, 1e-12\)/,
    'Math.max(cost / 2, 1e-12)',
  ]);

async function replaceWorker(product: string): Promise<void> {
  worker?.process.kill('SIGKILL');
  await worker?.finished;
  home.product = product;
  worker = home.start(['worker']);
}

beforeAll(async () => {
  operator = await Operator.of(home);
  await replaceWorker(packagePath());
  await operator.run('step', 'mixed', { config });
  await operator.startPaused('rung', 'mixed', { config });
  await operator.run('rung', 'old', { config });
});
afterAll(async () => {
  await operator.close();
  await home.close();
});

test('a version that computes the same verifies by recomputing every result', async () => {
  home.product = installVersion(join(home.folder, 'same'), '0.1.1+same');
  const { verification } = await home.json(['audit', 'old', '--verify']);
  expect(verification).toMatchObject({
    verdict: 'agrees',
    results_recomputed: await operator.count('experiments', 'old'),
  });
});

test('after an upgrade the incumbent is judged again, so the rung ends as if the new version had run it all', async () => {
  await eventually('the paused rung', async () => (await operator.count('jobs', 'mixed')) === 2);
  await replaceWorker(cheaper());
  const [mixed, fresh] = await Promise.all([operator.resume('mixed'), operator.run('rung', 'new', { config })]);
  expect([mixed.winner, mixed.feedback_rules]).toEqual([fresh.winner, fresh.feedback_rules]);

  const { judged_again, rungs, warnings } = await operator.audit('mixed');
  expect(judged_again).toMatchObject([{ step: 2, after: { code_version: '0.2.0+cheaper' } }]);
  const [{ before, after }] = judged_again;
  expect(after.score).toBeCloseTo(2 * before.score, 9);
  expect(rungs[0].steps[1].incumbent.score).toBe(after.score);
  expect(warnings).toContainEqual(
    expect.stringMatching(/judged again under code version 0.2.0\+cheaper, and it scores/),
  );
});

test('results that differ under another version are neither verified nor called damage, and damage still shows', async () => {
  const { code, stdout } = await home.run(['audit', 'mixed', '--verify']);
  expect([code, JSON.parse(stdout).verification]).toMatchObject([
    3,
    { verified: false, verdict: 'unchecked', differing_under_other_version: 3 },
  ]);
  await operator.query(`DELETE FROM evaluations WHERE key IN
    (SELECT trial->'evaluations'->>0 FROM experiments WHERE campaign_id = 'mixed' AND position = 1)`);
  expect(await home.run(['audit', 'mixed', '--verify'])).toMatchObject({ code: 1 });
});
