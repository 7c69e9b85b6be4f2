// The original's own rung files and store, which are not ours to ship.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { Home } from '../support/home.js';

const STORE = packagePath('../shared/reference/original-store');
const CONFIGS = [1, 2, 3, 4, 5].map((rung) => packagePath(`../shared/reference/original-configs/rung${rung}.yaml`));

const home = new Home();
beforeAll(async () => void (await home.up()));
afterAll(() => home.close());

test.each(CONFIGS.map((path, index) => [index + 1, path] as const))(
  'its rung %i runs alone, with noise',
  async (rung, path) => {
    const { winner, lesson } = await home.json(['run-rung', '--config', path]);
    expect(lesson.rung).toBe(rung);
    expect(winner.metrics.logical_magic_witness).toBeGreaterThan(0.7);
    expect(winner.metrics.noisy_encoded_fidelity).toBeLessThan(0.999);
  },
);

test('its five rungs run as one ratchet, the same in a home that shares nothing, and write its files', async () => {
  const command = ['run-ratchet', '--config', ...CONFIGS, '--campaign', 'five', '--seed', '11'];
  const { stdout, stderr } = await home.run([...command, '--store-dir', 'store']);
  expect(stderr).toMatch(/Rung 2's starting recipe is infeasible.*fake_kyoto/);
  expect(stderr).toMatch(/fake_kyoto is left out/);
  const other = new Home();
  expect(await other.json(command).finally(() => other.close())).toEqual(JSON.parse(stdout));

  const keysIn = (store: string, name: string) => {
    const path = join(store, 'rung_4', name);
    const file = name.endsWith('.json') ? path : join(path, readdirSync(path).sort().at(-1)!);
    return Object.keys(JSON.parse(readFileSync(file, 'utf8')));
  };
  const names = readdirSync(join(STORE, 'rung_4')).filter((name) => name !== 'progress.json');
  expect(readdirSync(join(home.folder, 'store/rung_4'))).toEqual(names);
  for (const name of names.filter((entry) => entry !== 'lesson.md')) {
    expect(keysIn(join(home.folder, 'store'), name)).toEqual(expect.arrayContaining(keysIn(STORE, name)));
  }
});

test('its store imports whole, marked as noiseless', async () => {
  const imported = await home.json(['import', STORE, '--campaign', 'old']);
  expect(imported).toMatchObject({ rungs: [1, 2, 3, 4, 5], experiment_count: 105, noiseless_count: 105 });
  const winners = imported.rungs.map(
    (rung) => JSON.parse(readFileSync(join(STORE, `rung_${rung}/incumbent.json`), 'utf8')).experiment_id,
  );
  expect((await home.json(['audit', 'old', '--verify'])).rungs.map(({ winner_id }) => winner_id)).toEqual(winners);
});
