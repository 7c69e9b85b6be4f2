import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { buildReport } from '../../src/dashboard/report.js';
import { isRoot } from '../../src/runtime/folders.js';
import { startServers } from '../../src/runtime/servers.js';
import { connect } from '../../src/runtime/services.js';
import { Home, eventually } from '../support/home.js';
import { longRung, smallRung } from '../support/rungs.js';
import { call, runToEnd } from './client.js';

const home = new Home({ QRATCHET_THREADS: '1' });
let up, record, result;
const api = (path, body?) => call(up.dashboard, path, body);

beforeAll(async () => {
  up = await home.up();
  const file = home.rungFile('long', longRung(4, 8));
  result = await home.json(['run-rung', '--config', file, '--campaign', 'c']);
  record = (await api('/campaigns/c/record')).body;
});
afterAll(() => home.close());

function statusOf(method, path, headers, body = '') {
  return new Promise((resolve, reject) =>
    request(`${up.dashboard}api${path}`, { method, headers }, (reply) => resolve(reply.resume().statusCode))
      .on('error', reject)
      .end(body),
  );
}

// Only root can be two users.
test.runIf(isRoot())('another user of the machine can neither read nor approve, and its owner needs no log-in', () => {
  const program = `const headers = { 'content-type': 'application/json' };
    const read = await fetch('${up.dashboard}api/campaigns');
    const approve = await fetch('${up.dashboard}api/campaigns/c/approve', { method: 'POST', headers, body: '{"batch":"b"}' });
    console.log(read.status, approve.status);`;
  const asUser = (uid: number) =>
    spawnSync(process.execPath, ['--input-type=module', '-e', `process.setuid(${uid}); ${program}`], {
      encoding: 'utf8',
    }).stdout;
  // The owner is told that nothing awaits approval.
  expect([asUser(65534), asUser(0)]).toEqual(['403 403\n', '200 400\n']);
});

test('it answers on loopback, and only to its own pages', async () => {
  const { hostname, origin } = new URL(up.dashboard);
  const json = { 'content-type': 'application/json' };
  const start = JSON.stringify({ configs: ['rung1'], campaign: 'foreign' });
  expect(hostname).toBe('127.0.0.1');
  expect(await statusOf('GET', '/campaigns', { origin })).toBe(200);
  for (const foreign of [{ host: 'elsewhere.example' }, { origin: 'http://elsewhere.example' }, { origin: 'null' }]) {
    expect(await statusOf('GET', '/campaigns/c/record', foreign)).toBe(403);
    expect(await statusOf('POST', '/campaigns', { ...json, ...foreign }, start)).toBe(403);
  }
  expect(await statusOf('POST', '/campaigns', { 'content-type': 'text/plain' }, start)).toBe(415);
  expect(await statusOf('POST', '/campaigns', json, '{')).toBe(400);
  expect((await api('/campaigns/foreign')).body.error).toMatch(/no campaign "foreign"/);
});

const onDevice = (target_backend) => smallRung({ bootstrap_incumbent: { target_backend } });

test.each([
  ['a rung file by its path', { configs: [packagePath('configs', 'rung1.yaml')] }, /No shipped config/],
  ['a folder as the target', { configs: [onDevice(home.folder)] }, /not a shipped device/],
  ['a folder in YAML', { configs: [{ yaml: `rung: 1\ntransfer_backends: [${home.folder}]` }] }, /not a shipped device/],
  ['a folder to transfer to', { type: 'transfer', configs: ['rung1'], backends: ['.'] }, /not a shipped device/],
  ['a folder to rehearse on', { configs: [smallRung({ hardware: { backend_name: '.' } })] }, /not a shipped device/],
  ['changes to the recipe', { configs: ['rung1'], set: { target_backend: '.' } }, /unknown key "set"/],
  ['a slip in YAML', { configs: [{ yaml: 'rung: 1\nstep_budgt: 2' }] }, /Your rung, line 2.*step_budget/],
  ['no rung', { configs: [] }, /choose a rung/],
  ['a slash in the id', { configs: ['rung1'], campaign: 'a/b' }, /no slash/],
])('starting refuses %s', async (_, start, error) => {
  expect(await api('/campaigns', start)).toEqual({ status: 400, body: { error: expect.stringMatching(error) } });
});

const cz = { protocol: 'cz_422', device: 'fake_fez' };
const example = (name) => readFileSync(packagePath('examples', 'protocols', name), 'utf8');

test.each([
  ['a protocol by its path', { ...cz, protocol: packagePath('protocols', 'cz_422.yaml') }, /No file is read here/],
  [
    'a protocol that names files',
    { ...cz, protocol: { yaml: example('h_412.yaml') } },
    /^Your protocol, line \d+.*no file is read/,
  ],
  ['a circuit by its path', { ...cz, circuit: packagePath('protocols', 'cz_422', 'plain.qasm') }, /no circuit named/],
  ['a folder as the device', { ...cz, device: home.folder }, /not a shipped device/],
  ['a dead device', { ...cz, device: 'fake_kyoto' }, /^Nothing can run/],
  [
    'a circuit of another state',
    { ...cz, circuit: { qasm: example('h_412.qasm') } },
    /^Your circuit is no preparation of cz_422/,
  ],
])('discover refuses %s', async (_, start, error) => {
  expect(await api('/discoveries', start)).toEqual({ status: 400, body: { error: expect.stringMatching(error) } });
});

test("discover takes a user's protocol and circuit, and a proposal of another circuit", async () => {
  const qasm = example('h_412.qasm');
  const start = {
    protocol: { yaml: example('h_412.yaml') },
    circuit: { qasm },
    device: 'fake_fez',
    noise: 'aer',
    effort: 'quick',
  };
  const path = `/campaigns/${(await api('/discoveries', start)).body.campaign}`;
  await api(`${path}/pause`, {});
  const { answer } = await eventually('its start', async () => {
    const { body } = await api(`${path}/record`);
    return body.answer && body;
  });
  expect(answer).toMatchObject({ protocol: { name: 'h_412', ket: '0.924|0⟩ + 0.383|1⟩' }, is_final: false });
  expect((await api(`${path}/propose`, { set: {}, qasm: qasm.replace('pi/4', 'pi/3') })).body.error).toMatch(
    /no preparation/,
  );
  await api(`${path}/propose`, { set: {}, qasm: qasm.replace('ry(', 'z q[0]; ry('), by: 'Ada' });
  await api(`${path}/resume`, {});
  const { id } = await eventually('the proposal', async () =>
    (await api(`${path}/record`)).body.experiments.find(({ origin }) => origin === 'proposed'),
  );
  await api(`${path}/stop`, {});
  const { experiment } = (await api(`${path}/experiments/${id}`)).body;
  expect(experiment).toMatchObject({ proposal: { by: 'Ada', reason: null }, trial: { infeasible_reason: null } });
});

test('a rung runs with the protocol and the device that were chosen', async () => {
  const chosen = { protocol: 'cz_422', device: 'fake_boston' };
  await runToEnd(up.dashboard, { type: 'experiment', campaign: 'e', configs: [smallRung()], ...chosen });
  const { answer, bare_question, experiments } = (await api('/campaigns/e/record')).body;
  expect(answer).toMatchObject({ protocol: { name: 'cz_422' }, device: 'fake_boston', rung: null });
  expect([bare_question.device.name, experiments[0].score_name]).toEqual(['fake_boston', 'weighted_acceptance_cost']);
});

test("an experiment's files are those that export writes", async () => {
  await home.json(['export', 'c', '--format', 'qasm', '--out', 'winner']);
  const { 'recipe.yaml': recipe, ...files } = (
    await api(`/campaigns/c/experiments/${result.winner.experiment_id}/files`)
  ).body;
  const folder = join(home.folder, 'winner');
  const written = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect({ ...files, 'winner.yaml': recipe.replace('recipe.yaml', 'winner.yaml') }).toEqual(
    Object.fromEntries(written),
  );
});

test('what is not there, or not running, is refused in words', async () => {
  expect((await api('/campaigns/none/record')).body.error).toMatch(/no campaign "none"/);
  expect((await api('/campaigns/c/experiments/none')).body.error).toMatch(/no experiment "none"/);
  expect((await api('/campaigns/c/pause', {})).body.error).toMatch(/not running/);
  expect((await api('/campaigns/c/approve', {})).body.error).toMatch(/^batch/);
});

test("the record agrees with the command's result", () => {
  const [rung] = record.rungs;
  const winners = [...new Set(result.steps.flatMap((step) => [step.incumbent_before_id, step.winner_id]))];
  expect(rung.incumbent_ids).toEqual(winners);
  expect(record.experiments.filter(({ outcome }) => outcome === 'won').map(({ id }) => id)).toEqual(winners.slice(1));
  expect(record.experiments).toHaveLength(33);
  const { delivered, bare_qubit, witness } = result.winner.analysis;
  const { method, ...figures } = delivered;
  expect(method).toBe('exact');
  expect(record.answer).toMatchObject({ ...figures, bare_qubit, witness, score_name: result.summary.score_name });
  expect(rung.incumbent.cheap.score).toBe(result.winner.score);
  const yieldOf = (id) => record.experiments.find((row) => row.id === id).yield;
  expect(rung.front_ids.map(yieldOf)).toEqual(
    result.winner.analysis.front.recipes.map((point) => expect.closeTo(point.yield, 11)),
  );
});

test('a transfer shows its worst device first, each run under its own calibration', async () => {
  const backends = ['fake_fez', 'fake_brisbane'];
  await runToEnd(up.dashboard, { type: 'transfer', campaign: 't', configs: [smallRung()], backends });
  const [{ id, per_backend_scores: scores }] = (await api('/campaigns/t/record')).body.experiments;
  const { experiment, devices } = (await api(`/campaigns/t/experiments/${id}`)).body;
  expect(scores.fake_brisbane).toBeLessThan(scores.fake_fez);
  expect(experiment.runs.map(({ device }) => devices[device].name)).toEqual(['fake_brisbane', 'fake_fez']);
  expect(experiment.runs.map(({ circuits }) => circuits.acceptance.qasm.includes('ecr'))).toEqual([true, false]);
});

test('a report past its limits keeps every incumbent, and says what it left out', async () => {
  vi.stubEnv('TEMPORAL_ADDRESS', up.temporal_address);
  vi.stubEnv('DATABASE_URL', up.database_url);
  vi.stubEnv('QRATCHET_HOME', home.state);
  const services = await connect(await startServers());
  onTestFinished(() => services.close());
  expect((await buildReport(services, 'c')).omissions).toEqual([]);
  const report = await buildReport(services, 'c', undefined, { rows: 12, steps: 1, details: 1 });
  expect(report.record.experiments.map(({ id }) => id)).toEqual(expect.arrayContaining(record.rungs[0].incumbent_ids));
  expect(report.details.map(({ trial }) => trial.experiment_id)).toEqual([result.winner.experiment_id]);
  expect(report.omissions.join(' ')).toMatch(/hold 12 of 33 experiments.*for 1 of 33 experiments.*1 of its 4 steps/);
});

test('report refuses a folder and an unknown campaign', async () => {
  const refused = (text) => ({ code: 2, stderr: expect.stringContaining(text) });
  expect(await home.run(['report', 'c', '--out', '.'])).toMatchObject(refused('that is a folder'));
  expect(await home.run(['report', 'c', '--out', 'r.html', '--compare', 'none'])).toMatchObject(refused('"none"'));
});
