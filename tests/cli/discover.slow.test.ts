import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { discoveryConfig } from '../../src/campaign/discovery.js';
import { renderDiscovery } from '../../src/cli/commands/discover/render.js';
import { Home } from '../support/home.js';
import { CIRCUIT_NAMES } from '../support/t-state.js';

const home = new Home();
afterAll(() => home.close());

const circuitsIn = (folder: string) =>
  CIRCUIT_NAMES.map((name) => readFileSync(join(home.folder, folder, `${name}.qasm`), 'utf8'));

test('discover beats the original, and compile and run-experiment reproduce its winner', async () => {
  await home.up();
  // The gain below is that of the gates, to which a wait would add much the same error on both sides.
  const pins = '--set verification=z_only --set heralded=false';
  const args = `discover --device fake_fez --noise scheduled ${pins} --campaign found`.split(' ');
  const found = await home.json([...args, '--out', 'out']);
  const { winner, original } = found;
  expect(original.spec).toMatchObject({ encoder_style: 'cx_chain', check_style: 'direct', verification: 'z_only' });
  expect(winner.spec).toMatchObject({ verification: 'z_only', noise_model: 'scheduled', target_backend: 'fake_fez' });
  expect(winner.metrics.logical_infidelity).toBeLessThan(original.metrics.logical_infidelity / 2);
  expect(winner.analysis.witness.clears).toBe(true);

  const written = circuitsIn('out');
  const command = /qratchet compile (.*) --out out/.exec(renderDiscovery(found, 0))![1].split(' ');
  await home.json(['compile', ...command, '--out', 'compiled']);
  expect(circuitsIn('compiled')).toEqual(written);
  expect((await home.json(['run-experiment', ...command])).metrics).toMatchObject(winner.metrics);

  expect((await home.json([...args, '--out', 'again'])).winner).toEqual(winner);
  expect(circuitsIn('again')).toEqual(written);
  expect((await home.run(['audit', 'found', '--verify'])).code).toBe(0);
}, 180_000);

test.each([
  [{ device: 'fake_kyoto' }, /--device.*couplers is dead/],
  [{ device: 'fake_fz' }, /Did you mean "fake_fez"/],
  [{ set: ['target_backend=fake_perth'] }, /is not --device fake_fez/],
  [{ score: 'delivered' }, /--score/],
  [{ minYield: '1.5' }, /--min-yield/],
])('refuses %j', (changes, message) => {
  expect(() => discoveryConfig({ device: 'fake_fez', set: [], score: 'delivered_quality', ...changes })).toThrow(
    message,
  );
});
