// A home that a release wrote, with both servers' own files, and programs written against it.
// scripts/record-home.ts records them; never edit its files.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { mapValues } from '../../src/common/collections.js';
import { packagePath } from '../../src/config/files/package.js';
import { execute } from '../../src/runtime/embedded/processes.js';
import { isRoot } from '../../src/runtime/folders.js';
import { Home, jsonLines } from '../support/home.js';

const RELEASED = packagePath('tests/fixtures/released');

function unpack(archive, folder) {
  mkdirSync(folder);
  execFileSync('tar', ['-xf', '-', '-C', folder], { input: brotliDecompressSync(readFileSync(archive)) });
  // Under root PostgreSQL runs as another user, who owned these files when they were written.
  const owner = /^postgres:/m.test(readFileSync('/etc/passwd', 'utf8')) ? 'postgres' : 'nobody';
  if (isRoot()) execFileSync('chown', ['-R', owner, `${folder}/postgres/cluster`]);
}

describe.each(readdirSync(RELEASED))('release %s', (version) => {
  const home = new Home();
  const recorded = (campaign) => jsonLines(readFileSync(`${RELEASED}/${version}/home-${campaign}.jsonl`, 'utf8'));
  const exported = async (campaign) => jsonLines((await home.run(['export', campaign, '--format', 'jsonl'])).stdout);
  const verified = async (campaign) => (await home.json(['audit', campaign, '--verify'])).verification;
  const listed = async () => Object.fromEntries((await home.json(['list'])).map((row) => [row.campaign, row]));
  beforeAll(() => unpack(`${RELEASED}/${version}/home.tar.br`, home.state));
  afterAll(() => home.close());

  test('its home opens, and its finished campaign exports as it did and verifies', async () => {
    const { interrupted, finished } = await listed();
    expect(finished).toMatchObject({ campaign: 'finished', state: 'completed' });
    expect(interrupted).toMatchObject({ campaign: 'interrupted', state: 'running', rung: 1 });
    expect(interrupted.step).toBeGreaterThan(0);
    expect(interrupted.step).toBeLessThan(interrupted.step_budget);
    expect(await exported('finished')).toMatchObject(recorded('finished'));
    expect(await verified('finished')).toMatchObject({ verified: true, steps_decided_again: 2 });
    expect(await verified('interrupted')).toMatchObject({ verified: true });
  });

  // Before the other is resumed, since any worker takes up both.
  test.skipIf(version === '0.1.0')(
    "its interrupted circuit search resumes, from a user's files that are gone",
    async () => {
      expect((await listed()).search).toMatchObject({ state: 'running', step: 1, step_budget: 4 });
      await home.json(['pause', 'interrupted']);
      const before = await exported('search');
      const { winner, step_count } = await home.json(['resume', 'search']);
      expect(step_count).toBe(4);
      expect(winner.spec.protocol).toMatch(/^mine.*@/);
      const after = new Map((await exported('search')).map((line) => [line.experiment_id, line]));
      expect(after.size).toBeGreaterThan(before.length + 3);
      // Its incumbent alone is judged again, under today's `realistic`, before it meets a challenger.
      const judgedAgain = before.filter((line) => after.get(line.experiment_id).code_version !== line.code_version);
      expect(judgedAgain).toHaveLength(1);
      for (const { is_winner, ...line } of before.filter((each) => each !== judgedAgain[0]))
        expect(after.get(line.experiment_id)).toMatchObject(line);
      const incumbent = after.get(judgedAgain[0].experiment_id);
      expect(incumbent.metrics.logical_infidelity).toBeGreaterThan(judgedAgain[0].metrics.logical_infidelity);
      expect(winner.metrics.logical_infidelity).toBeLessThan(incumbent.metrics.logical_infidelity);
      // It ran under `realistic`. The audit takes each result under the model that made it, and no step may mix the two.
      const { jobs, verification } = JSON.parse((await home.run(['audit', 'search', '--verify'])).stdout);
      expect(jobs).toHaveLength(1);
      expect(verification.verdict, verification.mismatch).toBe('agrees');
      expect(verification.results_recomputed).toBeGreaterThan(before.length);
    },
  );

  test('its interrupted campaign resumes in the same workflow, keeps its rows, and finds no worse than it would have', async () => {
    const before = await exported('interrupted');
    const results = await home.json(['resume', 'interrupted']);
    const after = new Map((await exported('interrupted')).map((line) => [line.experiment_id, line]));
    for (const { is_winner, ...line } of before) expect(after.get(line.experiment_id)).toMatchObject(line);
    // Today's search chooses other challengers, but scores each as that release did.
    const undisturbed = recorded('interrupted');
    const shared = undisturbed.filter(({ experiment_id }) => after.has(experiment_id));
    expect(shared.length).toBeGreaterThan(before.length);
    const toRounding = (value) => (typeof value === 'number' ? expect.closeTo(value, 13) : value);
    for (const { experiment_id, metrics } of shared)
      expect(after.get(experiment_id).metrics).toEqual(mapValues(metrics, toRounding));
    const winners = undisturbed.filter(({ is_winner }) => is_winner);
    expect(results.map(({ winner }, index) => winner.score + 1e-12 >= winners[index].cheap_score)).toEqual([
      true,
      true,
    ]);
    const { jobs, verification } = await home.json(['audit', 'interrupted', '--verify']);
    expect(jobs).toHaveLength(1);
    expect(verification.verified).toBe(true);
  });

  test('its library example runs unchanged', async () => {
    const { stdout } = await execute(process.execPath, [`${RELEASED}/${version}/library.js`], {
      env: home.environment(),
    });
    // Recipes with the same circuits tie, and today's search may meet another of them first.
    const withoutId = (text) => text.replace(/challenger-\w+/, '');
    expect(withoutId(stdout)).toBe(withoutId(readFileSync(`${RELEASED}/${version}/library.txt`, 'utf8')));
  });
});
