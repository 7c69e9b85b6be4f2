// The embedded servers' lives, and servers that cannot be reached.
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { findFreePorts } from '../../src/runtime/embedded/ports.js';
import { isAlive } from '../../src/runtime/embedded/processes.js';
import { openTemporalConnection } from '../../src/runtime/temporal-connection.js';
import { Home, eventually } from '../support/home.js';
import { longRung } from '../support/rungs.js';

const home = new Home();
const long = home.rungFile('long', longRung(2000));
const aliveServers = () => (['temporal', 'postgres'] as const).filter((name) => isAlive(home.server(name)!));
afterAll(() => home.close());

test('two commands share the servers, the last stops them, and Ctrl-C says how to go on', async () => {
  const slow = home.start(['run-rung', '--config', long, '--campaign', 'slow']);
  await home.json(['run-experiment', '--config', 'rung1']);
  const servers = [home.server('temporal'), home.server('postgres')];
  const seen = slow.printed.stderr.length;
  await eventually('another step', () => slow.printed.stderr.slice(seen).includes('step'));
  expect([home.server('temporal'), home.server('postgres')]).toEqual(servers);

  slow.process.kill('SIGINT');
  expect(await slow.finished).toMatchObject({
    code: 130,
    stdout: '',
    stderr: expect.stringContaining('qratchet resume slow'),
  });
  expect(aliveServers()).toEqual([]);
});

test("stale pid files, whose pids are now a stranger's, are cleared and the stranger is left alone", async () => {
  const file = join(home.state, 'postgres', 'server.json');
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), pid: process.pid }));
  writeFileSync(join(home.state, 'postgres', 'cluster', 'data', 'postmaster.pid'), `${process.pid}\n`);
  writeFileSync(join(home.state, 'temporal', 'server.json'), '{"pid": 1');
  writeFileSync(join(home.state, 'temporal', 'lock', `${process.pid}_long-ago_x`), '');
  expect(await home.json(['status', 'slow'])).toMatchObject({ state: 'running', has_worker: false });
});

test('a detached campaign keeps the servers up until it ends', async () => {
  await home.json(['resume', '--detach']);
  expect(aliveServers()).toEqual(['temporal', 'postgres']);
  await home.json(['stop', 'slow']);
  await eventually('the servers to stop', () => aliveServers().length === 0);
  expect(await home.json(['status', 'slow'])).toMatchObject({ state: 'stopped' });
});

test('a server that starts again waits for its port to be let go', async () => {
  const [port] = await findFreePorts(1);
  const dying = createServer().listen(port, '127.0.0.1');
  setTimeout(() => dying.close(), 200);
  await sleep(50);
  expect(await findFreePorts(1, [port])).toEqual([port]);
});

test('a connection can be closed while a call waits to be tried again', async () => {
  const [port] = await findFreePorts(1);
  const { connection, disconnect } = openTemporalConnection({
    options: { address: `127.0.0.1:${port}` },
    namespace: '',
    isEmbedded: false,
  });
  const call = connection.workflowService.getSystemInfo({}).then(
    () => 'answered',
    () => 'failed',
  );
  await sleep(50);
  await disconnect();
  expect(await call).toBe('failed');
});

test('a server that cannot be reached is named, without its password, and nothing is left running', async () => {
  const [port] = await findFreePorts(1);
  const [database, temporal] = await Promise.all([
    home.run(['list'], { DATABASE_URL: `postgresql://me:hunter2@127.0.0.1:${port}/db` }),
    home.run(['list'], { TEMPORAL_ADDRESS: `127.0.0.1:${port}` }),
  ]);
  expect(database).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Cannot use PostgreSQL at 127.0.0.1:${port}/db`),
  });
  expect(database.stderr).not.toContain('hunter2');
  expect(temporal).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Cannot use Temporal at 127.0.0.1:${port}`),
  });
  expect(aliveServers()).toEqual([]);
});
