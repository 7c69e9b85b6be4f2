// Tomography in the hardware tier, against the stand-in.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { renderTomography } from '../../src/cli/commands/tomography/render.js';
import { type Home, eventually } from '../support/home.js';
import { hardwareRung, homeBeside, startBriskTemporal } from './set-up.js';
import { StandIn } from './stand-in.js';

const ibm = new StandIn();
let home: Home;
let stopTemporal: () => void;

beforeAll(async () => {
  home = await homeBeside(ibm);
  // With its three slots for whole numbers taken, this server refuses qratchet's search attributes.
  const taken = ['A', 'B', 'C'].map((name) => `--search-attribute=${name}=Int`);
  stopTemporal = await startBriskTemporal(home, taken);
});
afterEach(() => {
  expect(ibm.violations).toEqual([]);
  ibm.reset();
});
afterAll(async () => {
  stopTemporal();
  await home.close();
  ibm.close();
});

const command = (campaign: string, hardware: object = {}) => [
  ...['tomography', '--config', home.rungFile(campaign, hardwareRung(hardware)), '--set', 'verification=z_only'],
  ...['--hardware', '--campaign', campaign],
];

test('a run that is approved, and killed while its job waits, is paid for once and fitted again for nothing', async () => {
  ibm.settings.holding = true;
  const killed = command('killed', { require_approval: true });
  const first = home.start(killed);
  await eventually('the request', () => first.printed.stderr.includes('qratchet approve killed'));
  await home.json(['approve', 'killed']);
  await eventually('the job', () => ibm.jobs.length > 0);
  first.process.kill('SIGKILL');
  await first.finished;
  ibm.settings.holding = false;

  const result = await home.json(killed);
  expect(result).toMatchObject({ simulated: false, device: 'ibm_fez', campaign: 'killed', exact_fidelity: null });
  expect(result.job_ids).toEqual([ibm.jobs[0].id]);
  expect(result.fidelity).toBeGreaterThan(0.9);
  const again = await home.json([...killed, '--no-mitigate', '--fitter', 'lstsq']);
  expect(again.raw_fidelity).toBeLessThan(result.raw_fidelity - 0.01);
  expect(ibm.jobs).toHaveLength(1);
  expect(ibm.jobs[0].params.pubs.map((pub) => pub[2])).toEqual([1000, 1000, ...Array(81).fill(500), 1000, 1000]);
  const { verification, steering } = await home.json(['audit', 'killed', '--verify']);
  expect([verification.runs_replayed, steering.map(({ action }) => action)]).toEqual([2, ['start', 'approve']]);
}, 240_000);

test('a run over its budget sends nothing, and a worker goes without search attributes', async () => {
  const { code, stderr } = await home.run(command('dear', { max_qpu_seconds: 5 }), { QRATCHET_LOG: 'warn' });
  expect(stderr).toContain('Going without search attributes');
  expect([code, stderr]).toEqual([1, expect.stringMatching(/There are no counts.*over budget/)]);
  expect(ibm.jobs).toEqual([]);
});

test('a rehearsal is labelled, never calls IBM, and finds the exact fidelity', async () => {
  const sets = ['--set', 'target_backend=fake_fez', '--set', 'noise_model=scheduled'];
  const args = command('rehearsed', { backend_name: 'fake_fez' });
  const result = await home.json([...args, ...sets, '--shots', '4000']);
  const { exact_fidelity } = await home.json([...args.slice(0, 5), ...sets]);
  expect(result).toMatchObject({ simulated: true, shots: 4000, job_ids: [] });
  expect(renderTomography(result)).toMatch(/^Simulated on fake_fez/);
  expect(result.raw_fidelity_interval[0]).toBeLessThan(exact_fidelity);
  expect(result.raw_fidelity_interval[1]).toBeGreaterThan(exact_fidelity);
  expect(ibm.calls).toEqual([]);
}, 240_000);
