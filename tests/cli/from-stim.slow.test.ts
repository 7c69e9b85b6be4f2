// Runs the manual's page for users of Stim as written: one file through evaluate, discover and a rehearsed confirm.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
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
  expect(stderr).toMatch(/t.stim does not say what it prepares.*Give a protocol/s);
});

const ENCODER =
  'RX 0\nR 1 2 3\nTICK\nCX 0 1\nTICK\nCX 0 2 1 3\nTICK\nMPP X0*X1*X2*X3 Z0*Z1*Z2*Z3\nDETECTOR rec[-1]\nDETECTOR rec[-2]\n';
const OBSERVABLES = 'OBSERVABLE_INCLUDE(0) rec[-1]\nOBSERVABLE_INCLUDE(1) rec[-2]\n';

test('a final check gives evaluate its protocol, and may end by decoding and measuring', async () => {
  writeFileSync(join(home.folder, 'products.stim'), `${ENCODER}MPP Z0*Z1 Z0*Z2\n${OBSERVABLES}`);
  writeFileSync(join(home.folder, 'decoded.stim'), `${ENCODER}CX 0 1 0 2\nM 1 2\n${OBSERVABLES}`);
  writeFileSync(join(home.folder, 'zero.yaml'), 'stabilizers: [XXXX, ZZZZ]\nstate: zero\n');
  const errorOf = async (...words) =>
    (await home.json(['evaluate', ...words, '--device', 'all_to_all'])).analysis.delivered.logical_infidelity;
  const error = await errorOf('products.stim', '--protocol', 'zero.yaml');
  expect(error).toBeGreaterThan(1e-5);
  expect(await errorOf('products.stim')).toBeCloseTo(error, 12);
  expect(await errorOf('decoded.stim', '--protocol', 'zero.yaml')).toBeCloseTo(error, 12);
});
