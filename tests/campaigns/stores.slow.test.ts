// The two stores as an operator meets them: mismatched, moved, lost, backed up and restored. The tests run in order.
import { spawn } from 'node:child_process';
import { readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { leaseServer } from '../../src/runtime/embedded/shared-server.js';
import { embeddedTemporal } from '../../src/runtime/embedded/temporal.js';
import { Home, eventually } from '../support/home.js';
import { longRung } from '../support/rungs.js';
import { sql, temporal } from '../support/temporal.js';

const [home, other] = [new Home({ QRATCHET_THREADS: '1' }), new Home({ QRATCHET_THREADS: '1' })];
const file = home.rungFile('rung', longRung(3));
const backup = join(home.folder, 'home.tar.gz');
const refused = (text: RegExp) => ({ code: 2, stderr: expect.stringMatching(text) });
const passwordOf = ({ state }: Home) => readFileSync(join(state, 'postgres/cluster/password'), 'utf8');
const exported = async (from: Home, id: string) => (await from.run(['export', id, '--format', 'jsonl'])).stdout;
let up: Awaited<ReturnType<Home['up']>>;
let winner;

beforeAll(async () => {
  up = await home.up();
  const { result } = await temporal(
    up.temporal_address,
    ...['workflow', 'execute', '-w', 'done', '--type', 'rung', '--task-queue', 'qratchet'],
    ...['--input', JSON.stringify({ config: longRung(3) })],
  );
  winner = result.winner;
  await temporal(
    up.temporal_address,
    ...['workflow', 'signal-with-start', '-w', 'open', '--type', 'ratchet', '--task-queue', 'qratchet'],
    ...['--signal-name', 'pause', '--input', JSON.stringify({ config: longRung(3) })],
  );
  await eventually('its rung', async () => (await sql(up.database_url, 'SELECT 1 FROM rungs')).length === 2);
});
afterAll(() => Promise.all([home.close(), other.close()]));

test('a worker with the right Temporal and a forgotten DATABASE_URL exits before it polls', async () => {
  const forgetful = { TEMPORAL_ADDRESS: up.temporal_address, QRATCHET_IDENTITY: 'colleague' };
  expect(await other.run(['worker'], forgetful)).toMatchObject(refused(/another database.*DATABASE_URL is not set/));
  expect(await other.run(['rebuild'], forgetful)).toMatchObject({ code: 2 });
  // As in a namespace of 0.1.0, which names no database.
  await temporal(
    up.temporal_address,
    'operator',
    'namespace',
    'update',
    '-n',
    'default',
    '--data',
    'qratchet.database=',
  );
  expect(await other.run(['worker'], forgetful)).toMatchObject(refused(/another database/));
  const queue = await temporal(up.temporal_address, 'task-queue', 'describe', '-t', 'qratchet');
  expect(JSON.stringify(queue)).toMatch(/^(?!.*colleague).*"identity"/);
});

test('a second namespace on the same database is refused', async () => {
  await temporal(up.temporal_address, 'operator', 'namespace', 'create', '-n', 'lab');
  const env = { TEMPORAL_ADDRESS: up.temporal_address, TEMPORAL_NAMESPACE: 'lab', DATABASE_URL: up.database_url };
  expect(await other.run(['worker'], env)).toMatchObject(
    refused(/belongs to another Temporal namespace.*qratchet bind/),
  );
});

test("each home has a password of its own, and only `up` serves Temporal's UI, which fetches no news", async () => {
  expect(passwordOf(other)).not.toBe(passwordOf(home));
  await expect(sql(up.database_url.replace(passwordOf(home), passwordOf(other)), 'SELECT 1')).rejects.toThrow(
    /password/,
  );
  expect(await (await fetch(`${up.temporal_ui}/api/v1/settings`)).json()).toMatchObject({ DisableNewsFetch: true });

  const worker = other.start(['worker']);
  await eventually('the worker', () => worker.printed.stderr.includes('The worker is ready'));
  const ui = `http://127.0.0.1:${other.server('temporal')!.ports[1]}`;
  await expect(fetch(ui)).rejects.toThrow();
  const joined = await other.up();
  expect([joined.temporal_ui, (await fetch(ui)).status]).toEqual([ui, 200]);
  for (const running of [worker, joined]) running.process.kill('SIGTERM');
  await Promise.all([worker.finished, joined.finished]);
});

test('the health check passes only while a worker polls', async () => {
  const env = { TEMPORAL_ADDRESS: up.temporal_address, DATABASE_URL: up.database_url };
  expect(await home.run(['doctor', '--worker'], env)).toMatchObject({ code: 0 });
  expect(await home.run(['backup', backup])).toMatchObject(refused(/in use by process/));
  up.process.kill('SIGKILL');
  await up.finished;
  expect(await home.run(['doctor', '--worker'], env)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Worker/),
  });
});

test('a backup restores whole into another home, where its open campaign goes on', async () => {
  await home.json(['backup', backup]);
  expect(statSync(backup).mode & 0o077).toBe(0);
  const cut = join(home.folder, 'cut.tar.gz');
  writeFileSync(cut, readFileSync(backup));
  truncateSync(cut, statSync(backup).size >> 1);
  expect(await other.run(['restore', backup])).toMatchObject(refused(/--replace/));
  expect(await other.run(['restore', cut, '--replace'])).toMatchObject(refused(/damaged/));
  expect(await other.run(['restore', file, '--replace'])).toMatchObject(refused(/not a file that/));
  expect((await other.json(['restore', backup, '--replace'])).replaced).toContain(other.state);

  expect(await exported(other, 'done')).toBe(await exported(home, 'done'));
  expect(await other.json(['resume', 'open'])).toMatchObject([{ winner }]);
  const { jobs, verification } = await other.json(['audit', 'open', '--verify']);
  expect([jobs.length, verification.verified]).toEqual([1, true]);
});

test('a lost database is refused until rebuild has filled it from Temporal, and then all goes on and verifies', async () => {
  const before = await exported(home, 'done');
  rmSync(join(home.state, 'postgres'), { recursive: true });
  expect(await home.run(['resume', 'open'])).toMatchObject(refused(/qratchet rebuild/));
  expect(await home.json(['rebuild'])).toEqual({ rebuilt: ['done', 'open'], skipped: [] });
  expect(await exported(home, 'done')).toBe(before);
  expect((await home.json(['audit', 'done', '--verify'])).verification.results_recomputed).toBeGreaterThan(6);
});

test('with Temporal lost, what was archived verifies, and an open campaign is told and resumed from its rows', async () => {
  rmSync(join(home.state, 'temporal'), { recursive: true });
  const { code, stdout, stderr } = await home.run(['audit', 'open', '--verify']);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/Temporal has lost its data[^]*open\/rung-1, run \S+, is lost/),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ jobs: [{ status: 'terminated' }], rungs: [{ rung: 1 }] });
  expect(await home.json(['resume', 'open'])).toMatchObject([{ winner }]);
  expect((await home.json(['audit', 'done', '--verify'])).verification.verified).toBe(true);
});

test('bind moves a database to another namespace, and ends the workers and programs of the old one', async () => {
  up = await home.up();
  // Keeps this Temporal up once its own home's commands have left.
  await leaseServer(embeddedTemporal(home.state));
  const program = `import { connect } from '${join(home.product, 'dist/index.js')}';
    const client = await connect();
    const id = await client.start({ configs: [${JSON.stringify(longRung(2000))}] });
    await client.pause(id);
    console.log('paused');
    await client.result(id).catch((error) => console.log(error.message));
    process.exit();`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program], { env: home.environment() });
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  try {
    await eventually('the program', () => printed.includes('paused'));
    await temporal(up.temporal_address, 'operator', 'namespace', 'create', '-n', 'new');
    const env = { TEMPORAL_ADDRESS: up.temporal_address, TEMPORAL_NAMESPACE: 'new' };
    await eventually('the namespace', () =>
      temporal(up.temporal_address, 'workflow', 'count', '-n', 'new').catch(() => null),
    );
    expect((await home.json(['bind'], env)).rebuilt).toContain('done');
    expect(await up.finished).toMatchObject(refused(/belongs to another Temporal namespace/));
    await eventually("the program's error", () => printed.includes('belongs to another Temporal namespace'));
    expect((await home.json(['audit', 'done', '--verify'], env)).verification.verified).toBe(true);
  } finally {
    child.kill('SIGKILL');
  }
});
