// What each release stored must open in this one. scripts/record-release.ts records a release; never edit its files.
import { readFileSync, readdirSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Worker } from '@temporalio/worker';
import { afterAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { embeddedDatabaseUrl, embeddedPostgres } from '../../src/runtime/embedded/postgres.js';
import { leaseServer } from '../../src/runtime/embedded/shared-server.js';
import { ensureFolder } from '../../src/runtime/folders.js';
import { WORKFLOW_BUNDLE, installRuntime } from '../../src/runtime/worker.js';
import { Home, jsonLines } from '../support/home.js';
import { sql } from '../support/temporal.js';

const RELEASED = packagePath('tests/fixtures/released');
const historiesOf = (version: string) =>
  readdirSync(`${RELEASED}/${version}/histories`).map((file) =>
    JSON.parse(readFileSync(`${RELEASED}/${version}/histories/${file}`, 'utf8')),
  );

async function replayFailures(histories): Promise<string[]> {
  installRuntime();
  const failures = [];
  for await (const { workflowId, error } of Worker.runReplayHistories({ workflowBundle: WORKFLOW_BUNDLE }, histories)) {
    if (error) failures.push(`${workflowId}: ${error.message}`);
  }
  return failures;
}

/** Added since the last release. Recording the next one empties this. */
const UNRELEASED_TYPES = ['confirm', 'discover'];

test('every released workflow type has a recorded history', async () => {
  const recorded = readdirSync(RELEASED)
    .flatMap(historiesOf)
    .map(({ history }) => history.events[0].workflowExecutionStartedEventAttributes.workflowType.name);
  const types = Object.keys(await import('../../src/workflows/index.js'));
  expect([...new Set(recorded), ...UNRELEASED_TYPES].sort()).toEqual(types.sort());
});

describe.each(readdirSync(RELEASED))('release %s', (version) => {
  const home = new Home();
  afterAll(() => home.close());

  test('its histories replay, and would not if a workflow called something else', async () => {
    const histories = historiesOf(version);
    expect(await replayFailures(histories)).toEqual([]);
    const altered = JSON.parse(JSON.stringify(histories[0]).replace('"name":"record"', '"name":"other"'));
    expect(await replayFailures([altered])).toHaveLength(1);
  });

  test('its database migrates, reads the same, verifies, and its open campaign goes on', async () => {
    const postgres = await leaseServer(embeddedPostgres(ensureFolder(home.state)));
    await sql(
      embeddedDatabaseUrl(home.state, postgres.ports[0]),
      gunzipSync(readFileSync(`${RELEASED}/${version}/database.sql.gz`)).toString(),
    );
    const exported = await home.run(['export', 'ratchet', '--format', 'jsonl']);
    expect(jsonLines(exported.stdout)).toMatchObject(
      jsonLines(readFileSync(`${RELEASED}/${version}/ratchet.jsonl`, 'utf8')),
    );
    const [ratchet, rehearsal, [open]] = await Promise.all([
      home.json(['audit', 'ratchet', '--verify']),
      home.json(['audit', 'rehearsal', '--verify']),
      home.json(['resume', 'open']),
    ]);
    expect([ratchet.verification.steps_decided_again, rehearsal.verification.steps_decided_again]).toEqual([3, 1]);
    expect(open).toMatchObject({ rung: 1, step_count: 2 });
    if (version === '0.1.0') return;
    // A circuit search from a user's files, which only the database now holds.
    expect(jsonLines((await home.run(['export', 'circuits', '--format', 'jsonl'])).stdout)).toMatchObject(
      jsonLines(readFileSync(`${RELEASED}/${version}/circuits.jsonl`, 'utf8')),
    );
    const { verification } = await home.json(['audit', 'circuits', '--verify']);
    expect(verification).toMatchObject({ verified: true, steps_decided_again: 2 });
  });
});
