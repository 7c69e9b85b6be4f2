// `confirm` as a user runs it, against the stand-in.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { renderConfirmation } from '../../src/cli/campaign/render-confirmation.js';
import { mapValues } from '../../src/common/collections.js';
import { Random } from '../../src/common/random.js';
import { loadShippedDevice } from '../../src/config/files/devices.js';
import { sampleCounts } from '../../src/sim/sample.js';
import { simulate } from '../../src/sim/simulate.js';
import { CALIBRATED_AT, StandIn, ok } from '../hardware/stand-in.js';
import { propertiesOf } from '../hardware/ibm-documents.js';
import { LIST, POLL, SUBMIT, hardwareRung, homeBeside, startBriskTemporal } from '../hardware/set-up.js';
import type { Home } from '../support/home.js';
import { fixture } from './plans.js';

const ibm = new StandIn();
let home: Home;
let stopTemporal: () => void;

const evaluate = (file: string, protocol: string, out: string) =>
  home.json([
    'evaluate',
    file,
    '--protocol',
    protocol,
    '--device',
    'fake_boston',
    '--noise',
    'scheduled',
    '--out',
    out,
  ]);

beforeAll(async () => {
  home = await homeBeside(ibm);
  stopTemporal = await startBriskTemporal(home);
  ibm.settings.devices = ['ibm_boston'];
  await evaluate(fixture('t_422', 'fake_boston'), 't_422', 't');
}, 120_000);
afterEach(() => {
  expect(ibm.violations).toEqual([]);
  ibm.reset();
  ibm.settings.devices = ['ibm_boston'];
});
afterAll(async () => {
  stopTemporal();
  await home.close();
  ibm.close();
});

const CALIBRATION = /^GET \/api\/v1\/backends\/\w+\/properties$/;
const RESULTS = /^GET \/api\/v1\/jobs\/\w+\/results$/;

test('killed at each stage, the same command pays once, and its result can be audited, reported and fitted', async () => {
  const command = ['confirm', 't', '--device', 'ibm_boston', '--max-qpu-seconds', '48', '--yes'];
  // This device reads every bare qubit as 1 so often that no look is clear, and all three are taken.
  ibm.settings.distort = (shares, { operations }) =>
    operations.some((each) => each.kind === 'gate' && each.name === 'cz') ? shares : { '0000': 0.02, '0111': 0.98 };
  for (const route of [CALIBRATION, LIST, SUBMIT, POLL, RESULTS, SUBMIT]) {
    const held = new Promise<void>((resolve) => ibm.disturb(route, (usual) => (usual(), resolve(), 'hang')));
    const running = home.start(command);
    await Promise.race([held, running.finished.then(({ stderr }) => Promise.reject(new Error(stderr)))]);
    running.process.kill('SIGKILL');
    await running.finished;
  }
  const result = await home.json(command);
  expect(result).toMatchObject({ simulated: false, beats_bare: null, qpu_seconds: 12, calibrated_at: CALIBRATED_AT });
  expect(result.job_ids).toEqual(ibm.jobs.map(({ id }) => id));
  expect([ibm.jobs.length, ibm.count(SUBMIT)]).toEqual([3, 3]);
  expect(result.encoded.interval[1]).toBeGreaterThan(result.predicted.encoded.infidelity);
  expect(renderConfirmation(result)).toMatch(/cannot tell the two apart/);
  expect(await home.json(command)).toEqual(result);
  expect(ibm.jobs).toHaveLength(3);

  expect((await home.json(['audit', result.campaign, '--verify'])).verification.runs_replayed).toBe(4);
  const scored = await home.json(['score', result.folder, '--counts', result.counts_file]);
  expect(scored.encoded.infidelity).toBeCloseTo(result.encoded.infidelity, 12);
  const fit = await home.json(['fit', join(result.folder, 'reference_0.qasm')]);
  expect(fit.runs[0].distance).toBeLessThan(fit.runs[0].distance_before);
}, 600_000);

test('with nobody to ask it shows the cost and sends nothing', async () => {
  const { code, stderr } = await home.run(['confirm', 't', '--device', 'ibm_boston']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/up to about 10\d QPU seconds[^]*add --yes/)]);
  expect(ibm.jobs).toEqual([]);
});

test("a dry run's circuits are scored from a user's counts, in the right order of bits only", async () => {
  const dry = await home.json(['confirm', 't', '--device', 'fake_boston', '--dry-run', '--out', 'own']);
  const random = new Random(1);
  const counts = mapValues(dry.circuits as Record<string, { path: string; shots: number }>, ({ path, shots }) => {
    const circuit = parseQasm(readFileSync(join(home.folder, path), 'utf8'), path);
    return sampleCounts(simulate(circuit, loadShippedDevice('fake_boston'), 'scheduled'), shots, random);
  });
  writeFileSync(join(home.folder, 'own.json'), JSON.stringify(counts));
  const scored = await home.json(['score', 'own', '--counts', 'own.json']);
  expect([dry.beats_bare, scored.beats_bare, scored.qpu_seconds]).toEqual([false, false, null]);
  expect(scored.encoded.infidelity / dry.encoded.infidelity).toBeCloseTo(1, 0);

  const reverse = (outcomes: object) =>
    Object.fromEntries(Object.entries(outcomes).map(([bits, count]) => [[...bits].reverse().join(''), count]));
  writeFileSync(join(home.folder, 'own.json'), JSON.stringify(mapValues(counts, reverse)));
  expect(await home.run(['score', 'own', '--counts', 'own.json'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--bit-order reversed'),
  });
  expect(await home.json(['score', 'own', '--counts', 'own.json', '--bit-order', 'reversed'])).toEqual(scored);
});

test('a wide circuit is rehearsed under the twirl, says so, and its counts can be scored', async () => {
  const circuit = ['evaluate', fixture('cz_422', 'fake_fez'), '--protocol', 'cz_422', '--device', 'fake_fez'];
  await home.json([...circuit, '--noise', 'scheduled', '--out', 'wide']);
  const result = await home.json(['confirm', 'wide', '--device', 'fake_fez']);
  expect(result).toMatchObject({ simulated: true, twirled: true });
  expect(result.encoded.interval[1]).toBeGreaterThan(result.predicted.encoded.infidelity);
  expect(renderConfirmation(result)).toContain('twirled');
  const scored = await home.json(['score', result.folder, '--counts', result.counts_file]);
  expect(scored.encoded.wrong_shots).toBe(result.encoded.wrong_shots);
}, 240_000);

test('a circuit on a coupler that has died is not sent, and its new placement can be confirmed', async () => {
  const boston = loadShippedDevice('fake_boston');
  const couplers = boston.couplers.map((each) =>
    each.qubits.includes(43) && each.qubits.includes(56) ? { ...each, error: 1 } : each,
  );
  ibm.disturb(CALIBRATION, ok(propertiesOf({ ...boston, couplers }, CALIBRATED_AT)), Infinity);
  const { code, stdout } = await home.run(['confirm', 't', '--device', 'ibm_boston', '--yes']);
  const result = JSON.parse(stdout);
  expect([code, result.beats_bare, result.qpu_seconds, ibm.jobs]).toEqual([1, null, 0, []]);
  expect(result.lost_lead).toContain('coupler 43-56');
  expect(
    await home.json(['confirm', result.new_placement.folder, '--device', 'ibm_boston', '--dry-run']),
  ).toHaveProperty('circuits.bare');

  const start = { circuit: join(home.folder, 't', 'acceptance.qasm'), target_backend: 'fake_boston' };
  const rung = hardwareRung({ backend_name: 'ibm_boston' }, {}, { bootstrap_incumbent: start, search_space: {} });
  const dry = await home.json(['run-experiment', '--config', home.rungFile('moved', rung), '--dry-run']);
  expect(dry.warnings.join()).toMatch(/placed again .* coupler 43-56/);
}, 240_000);

test('a finalist that has lost its lead under the calibration of the day is not sent', async () => {
  const boston = loadShippedDevice('fake_boston');
  const couplers = boston.couplers.map((each) =>
    each.qubits.includes(36) && each.qubits.includes(41) ? { ...each, error: 0.15 } : each,
  );
  ibm.disturb(CALIBRATION, ok(propertiesOf({ ...boston, couplers }, CALIBRATED_AT)), Infinity);
  const start = { protocol: 'cz_422', circuit: fixture('cz_422', 'fake_boston'), target_backend: 'fake_boston' };
  const rung = hardwareRung(
    { backend_name: 'ibm_boston' },
    {},
    { bootstrap_incumbent: { ...start, noise_model: 'scheduled' }, search_space: {} },
  );
  const { code, stdout } = await home.run(['run-experiment', '--config', home.rungFile('lost', rung), '--hardware']);
  expect([code, ibm.jobs]).toEqual([1, []]);
  expect(JSON.parse(stdout).hardware_failure).toMatch(/not sent, as its lead over bare qubits was 13 .* is 0\.\d+/);
}, 240_000);

test("counts too few to tell finalists apart leave the step to simulation, and its winner's confirmation is in its report", async () => {
  const rung = hardwareRung(
    { backend_name: 'fake_fez' },
    {},
    {
      bootstrap_incumbent: { target_backend: 'fake_fez', noise_model: 'scheduled', verification: 'z_only' },
      search_space: {
        max_challengers_per_step: 1,
        dimensions: { layout_method: ['sabre', 'least_error'], verification: ['z_only', 'none'] },
      },
      score: { name: 'delivered_quality' },
    },
  );
  const file = home.rungFile('tier', rung);
  const { steps } = await home.json(['run-rung', '--config', file, '--hardware', '--campaign', 'tier']);
  expect(steps[0].winner_id).toBe(steps[0].promoted_challengers[0]);
  expect(steps[0].distilled_lesson).toContain('simulation decides');
  const alone = await home.json(['run-experiment', '--config', file, '--hardware', '--set', 'expensive_shots=20000']);
  expect(Math.abs(alone.expensive_score - alone.cheap_score)).toBeLessThan(0.15);
  await home.json(['audit', 'tier', '--verify']);
  const [preview] = (await home.json(['run-rung', '--config', file, '--dry-run'])).rungs;
  expect(preview.best_lead.advice).toMatch(/QPU seconds/);

  const result = await home.json(['confirm', 'tier', '--device', 'fake_fez']);
  expect(result).toMatchObject({ simulated: true, beats_bare: false, job_ids: [] });
  expect(result.qpu_seconds).toBeLessThan(100);
  await home.json(['report', 'tier', '--out', 'tier.html']);
  expect(readFileSync(join(home.folder, 'tier.html'), 'utf8')).toContain(result.campaign);
  expect(ibm.calls).toEqual([]);
}, 240_000);
