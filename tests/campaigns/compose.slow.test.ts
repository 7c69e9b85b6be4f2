// What can be checked of the Docker set-up without a Docker engine.
import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../src/config/files/package.js';
import { execute } from '../../src/runtime/embedded/processes.js';
import { ensureTemporalProgram } from '../../src/runtime/embedded/temporal-program.js';
import { Home, eventually } from '../support/home.js';
import { smallRung } from '../support/rungs.js';
import { sql, temporal } from '../support/temporal.js';

const compose = parse(readFileSync(packagePath('docker-compose.yml'), 'utf8'), { merge: true });
const PINNED = /:\d+\.\d+/;

test.each(Object.keys(compose.services))(
  'the service %s is pinned, on loopback, and waits for what it needs',
  (name) => {
    const { image, build, ports = [], volumes = [], depends_on = {}, healthcheck, restart } = compose.services[name];
    const images = build ? readFileSync(packagePath('Dockerfile'), 'utf8').match(/^FROM \S+/gm)! : [image];
    expect(images.filter((each) => !PINNED.test(each))).toEqual([]);
    expect(ports.filter((port) => !port.startsWith('127.0.0.1:'))).toEqual([]);
    const sources = volumes.map((volume) => volume.split(':')[0]);
    expect(
      sources.filter(
        (source) => !(source.startsWith('./') ? existsSync(packagePath(source)) : source in compose.volumes),
      ),
    ).toEqual([]);
    expect(healthcheck !== undefined).toBe(restart === 'unless-stopped');
    for (const [other, { condition }] of Object.entries<{ condition: string }>(depends_on)) {
      expect(condition).toBe(
        compose.services[other].healthcheck ? 'service_healthy' : 'service_completed_successfully',
      );
    }
  },
);

test("a worker's health check asks for a worker", () => {
  expect(compose.services.worker.healthcheck.test).toEqual(['CMD', 'qratchet', 'doctor', '--worker']);
});

test('workers can be scaled: they have no name, port or volume of their own', () => {
  expect(
    Object.keys(compose.services.worker).filter((key) => ['container_name', 'ports', 'volumes'].includes(key)),
  ).toEqual([]);
});

test('the namespace script can be repeated, and a worker with only the two addresses serves that namespace', async () => {
  const [host, elsewhere] = [new Home(), new Home()];
  try {
    const up = await host.up();
    await sql(up.database_url, 'CREATE DATABASE lab');
    const settings = {
      TEMPORAL_ADDRESS: up.temporal_address,
      TEMPORAL_NAMESPACE: 'lab',
      DATABASE_URL: up.database_url.replace(/postgres$/, 'lab'),
    };
    const env = host.environment({
      ...settings,
      PATH: `${dirname(await ensureTemporalProgram())}:${process.env.PATH}`,
    });
    for (let run = 0; run < 2; run++) await execute('/bin/sh', [packagePath('temporal/namespace.sh')], { env });
    const { config } = await temporal(up.temporal_address, 'operator', 'namespace', 'describe', '-n', 'lab');
    expect(config.workflowExecutionRetentionTtl).toBe(`${90 * 86_400}s`);

    // No worker serves this namespace yet, so only the workflow's own history knows its settings.
    const waiting = ['run-experiment', '--config', 'rung1', '--campaign', 'waiting', '--detach'];
    expect(await elsewhere.json(waiting, settings)).toMatchObject({ state: 'running', watcher: null });
    expect(await elsewhere.run([...waiting, '--seed', '2'], settings)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('seed was 0, and is now 2'),
    });

    const worker = elsewhere.start(['worker'], settings);
    await eventually('the worker', () => worker.printed.stderr.includes('The worker is ready'));
    const start = [
      '-n',
      'lab',
      '--type',
      'rung',
      '--task-queue',
      'qratchet',
      '--input',
      JSON.stringify({ config: smallRung() }),
    ];
    const { result, workflowId } = await temporal(up.temporal_address, 'workflow', 'execute', ...start);
    const described = await temporal(up.temporal_address, 'workflow', 'describe', '-n', 'lab', '-w', workflowId);
    expect(result.step_count).toBe(2);
    expect(described.workflowExecutionInfo.searchAttributes.indexedFields).toHaveProperty('QratchetBestScore');
    expect(existsSync(elsewhere.state)).toBe(false);
  } finally {
    await Promise.all([host.close(), elsewhere.close()]);
  }
});
