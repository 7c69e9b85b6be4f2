// Runs the manual's page for users of Stim as written: one file through evaluate, discover and a rehearsed confirm.
import { afterAll, expect, test } from 'vitest';
import { Home } from '../support/home.js';
import { followPage } from '../support/manual.js';

const home = new Home();
afterAll(() => home.close());

test('the page runs, and prints what it says', async () => {
  const [, , improved, confirmed, exported] = await followPage('stim', home);
  expect(improved).toMatch(/The winner has [\d.]+ times less logical error/);
  expect(confirmed).toContain('rehearsed on fake_fez');
  const [, twirled] = /as there, detection gives a logical error of (\S+)/.exec(improved);
  expect(exported).toContain(`Logical error ${twirled} at`);

  const { code, stderr } = await home.run(['evaluate', 't.stim', '--device', 'fake_fez']);
  expect(code).toBe(2);
  expect(stderr).toContain('For a code or state of your own, give --protocol');
});
