import { spawnSync } from 'node:child_process';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { buildReport } from '../../src/dashboard/report.js';
import { isRoot } from '../../src/runtime/folders.js';
import { startServers } from '../../src/runtime/servers.js';
import { connect } from '../../src/runtime/services.js';
import { Home } from '../support/home.js';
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
  ['changes to the recipe', { configs: ['rung1'], set: { target_backend: '.' } }, /Unrecognized key/],
  ['a slip in YAML', { configs: [{ yaml: 'rung: 1\nstep_budgt: 2' }] }, /Your rung, line 2.*step_budget/],
  ['no rung', { configs: [] }, /choose a rung/],
  ['a slash in the id', { configs: ['rung1'], campaign: 'a/b' }, /no slash/],
])('starting refuses %s', async (_, start, error) => {
  expect(await api('/campaigns', start)).toEqual({ status: 400, body: { error: expect.stringMatching(error) } });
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
