// Every table that is evidence, with a row deleted and with one altered; and `delete`, which removes them all.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readHistories } from '../../src/client/audit/histories.js';
import { rebuildReadTables } from '../../src/client/audit/rebuild.js';
import { checkTimeline } from '../../src/client/audit/timeline.js';
import { deleteCampaign } from '../../src/client/delete.js';
import { nullIfGone } from '../../src/runtime/archive.js';
import { findFreePorts } from '../../src/runtime/embedded/ports.js';
import { putImport } from '../../src/store/exchange/imports.js';
import { readOriginalStore } from '../../src/store/exchange/read-original.js';
import { writeOriginalStore } from '../../src/store/exchange/write-original.js';
import { hardwareRung } from '../hardware/set-up.js';
import { Home, eventually } from '../support/home.js';
import { Operator } from '../support/operator.js';
import { smallRung } from '../support/rungs.js';

const home = new Home({ QRATCHET_THREADS: '1' });
let operator: Operator;

beforeAll(async () => {
  operator = await Operator.of(home);
  home.start(['worker']);
  const config = hardwareRung({ backend_name: null }, { expensive_shots: 32, expensive_repeats: 1 });
  const handle = await operator.startPaused('ratchet', 'c', { config, hardware: true });
  // It has been tried already, which gives a warning.
  await handle.executeUpdate('propose', { args: [{ shots: 256 }] });
  await operator.resume('c');
  const { database } = operator.services;
  await writeOriginalStore(database, 'c', `${home.folder}/store`);
  await putImport(database, 'old', readOriginalStore(`${home.folder}/store`, 'old').recordings);
});
afterAll(async () => {
  await operator.close();
  await home.close();
});

const OURS = "campaign_id = 'c'";
const setKey = (column: string, path: string, value: string) =>
  `${column} = jsonb_set(${column}::jsonb, '{${path}}', '${value}')`;
const blobAt = (column: string, table: string) => `hash = (SELECT ${column} FROM ${table} WHERE ${OURS} LIMIT 1)`;

/** A table, which of its rows, and how that is altered. */
const EVIDENCE: [table: string, row: string, change: string, campaign?: string][] = [
  ['jobs', OURS, setKey('job', 'seed', '9')],
  ['job_outcomes', OURS, setKey('outcome', 'status', '"failed"')],
  ['rungs', OURS, setKey('plan', 'seed', '9')],
  ['experiments', OURS, 'score = score + 1e-12'],
  ['steps', OURS, setKey('step', 'winner_id', '"other"')],
  ['lessons', OURS, setKey('result', 'winner,score', '9')],
  ['hardware_jobs', OURS, setKey('job', 'qpu_seconds', '0')],
  ['proposals', OURS, setKey('proposal', 'by', '"mallory"')],
  ['warnings', OURS, `text = '"All is well."'`],
  ['runs', "workflow_id = 'c'", "workflow_id = 'd'"],
  ['runs', "workflow_id = 'c/rung-1'", "history = (SELECT history FROM runs WHERE workflow_id = 'c')"],
  ['runs', "workflow_id LIKE 'c/hardware%'", "history = 'x'"],
  ['evaluations', 'true', setKey('measurement', 'metrics,depth', '1')],
  ['imports', 'true', "recordings_hash = (SELECT min(plan_hash) FROM rungs WHERE plan_hash > '')", 'old'],
  ['blobs', blobAt("job->'calibrations'->>'fake_boston'", 'jobs'), "body = ''"],
  ['blobs', blobAt('plan_hash', 'rungs'), "body = ''"],
  ['blobs', blobAt("job->>'counts_hash'", 'hardware_jobs'), "body = ''"],
  ['blobs', blobAt("trial#>>'{expensive,run,details_hash}'", 'experiments'), "body = ''"],
  ['blobs', 'hash IN (SELECT details_hash FROM evaluations)', "body = ''"],
];
/** These say nothing about any campaign's results, so `audit --verify` holds them to nothing. */
const NOT_EVIDENCE = [
  'binding',
  'deleted_runs',
  'migrations',
  'run_grants',
  'job_grants',
  'submissions',
  'local_attempts',
];

const tables = async () =>
  (await operator.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).map(
    ({ tablename }) => tablename,
  );

test('every table is accounted for, and the untouched record verifies', async () => {
  expect((await tables()).sort()).toEqual([...new Set([...EVIDENCE.map(([table]) => table), ...NOT_EVIDENCE])].sort());
  expect(await operator.verify('c')).toMatchObject({ verdict: 'agrees', results_recomputed: 2, runs_replayed: 3 });
  expect(await operator.verify('old')).toMatchObject({ verdict: 'agrees', results_not_recomputed: 2 });
});

describe.each(EVIDENCE)('a row of %s where %s', (table, row, change, campaign = 'c') => {
  test.each([`DELETE FROM ${table}`, `UPDATE ${table} SET ${change}`])('fails after %s', async (statement) => {
    await operator.query(`CREATE TABLE saved AS SELECT * FROM ${table}`);
    try {
      const first = `(SELECT ctid FROM ${table} WHERE ${row} LIMIT 1)`;
      expect(await operator.query(`${statement} WHERE ctid = ${first} RETURNING 1`)).toHaveLength(1);
      expect(await operator.verify(campaign)).toMatchObject({ verified: false, verdict: 'damaged' });
    } finally {
      await operator.query(`DELETE FROM ${table}; INSERT INTO ${table} SELECT * FROM saved; DROP TABLE saved`);
    }
  });
});

test('two timelines in one record are found', async () => {
  const { recordings } = await readHistories(operator.services, 'c');
  const again = (type: string, edit: (text: string) => string) => () => {
    const last = recordings.findLast(({ events }) => events.some((event) => event.type === type));
    checkTimeline([...recordings, JSON.parse(edit(JSON.stringify(last)))]);
  };
  expect(again('step_decided', (text) => text)).not.toThrow();
  expect(again('step_decided', (text) => text.replace('"winner_id":"', '$&x'))).toThrow(/step 1 was taken in two ways/);
  expect(again('step_decided', (text) => text.replace('"step_index":1', '"step_index":3'))).toThrow(/does not follow/);
  expect(again('trials_evaluated', (text) => text.replace('"experiment_id":"', '$&x'))).toThrow(/both have place/);
  expect(again('hardware_job', (text) => text.replace(/"counts_hash":"\w+"/, '"counts_hash":null'))).toThrow(/without/);
});

test('an audit that cannot reach a store exits 3', async () => {
  const [port] = await findFreePorts(1);
  const { code } = await home.run(['audit', 'c', '--verify'], { DATABASE_URL: `postgresql://me@127.0.0.1:${port}/db` });
  expect(code).toBe(3);
});

test('a run that both stores have lost costs rebuild no row, and is named, as are counts that cannot be remade', async () => {
  const workflowExecution = { workflowId: 'c/rung-1' };
  await operator.services.client.workflowService.deleteWorkflowExecution({ namespace: 'default', workflowExecution });
  await eventually('the deletion', async () => !(await operator.workflow('c/rung-1').describe().catch(nullIfGone)));
  await operator.query("DELETE FROM runs WHERE workflow_id = 'c/rung-1'");
  await operator.query(`DELETE FROM blobs WHERE ${blobAt("job->>'counts_hash'", 'hardware_jobs')}`);
  expect(await rebuildReadTables(operator.services)).toEqual({
    rebuilt: ['old'],
    skipped: ['c'],
    gone: {
      c: [expect.stringMatching(/^the history of c\/rung-1/), 'the counts of the hardware job for rung 1, step 1'],
    },
  });
  expect(await operator.count('experiments', 'c')).toBe(2);
  expect((await operator.audit('c')).rungs[0].steps).toHaveLength(1);
  expect((await operator.verify('c')).mismatch).toMatch(/c\/rung-1, run \S+, is lost/);
});

test('delete refuses an open campaign, and removes a closed one for good with what it alone used', async () => {
  const handle = await operator.startPaused('rung', 'kept', { config: smallRung({ step_budget: 0 }) });
  await expect(deleteCampaign(operator.services, 'kept')).rejects.toThrow(/still open/);
  await handle.signal('resume');
  await operator.result('kept');
  expect(await home.json(['delete', 'c'])).toMatchObject({ campaign: 'c', freed_results: true });
  await deleteCampaign(operator.services, 'old');
  expect(await rebuildReadTables(operator.services)).toEqual({ rebuilt: ['kept'], skipped: [] });
  const owned = await operator.query(
    "SELECT table_name FROM information_schema.columns WHERE column_name = 'campaign_id'",
  );
  for (const { table_name } of owned) expect(await operator.count(table_name, 'c'), table_name).toBe(0);
  expect(await operator.query('SELECT 1 FROM evaluations')).toHaveLength(1);
  expect((await operator.verify('kept')).mismatch).toBeNull();
  await expect(deleteCampaign(operator.services, 'c')).rejects.toThrow(/no campaign "c"/);
  await operator.run('rung', 'c', { config: smallRung(), seed: 5 });
  expect((await operator.verify('c')).mismatch).toBeNull();
});
