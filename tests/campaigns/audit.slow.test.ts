// The record of a campaign: audit, verification, rebuilding, export and import.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { readHistories } from '../../src/client/audit/histories.js';
import { rebuildReadTables } from '../../src/client/audit/rebuild.js';
import { buildAuditTrail } from '../../src/client/audit/trail.js';
import { verifyCampaign } from '../../src/client/audit/verify.js';
import { buildStartRequest } from '../../src/client/start-request.js';
import { awaitResult, startOrJoin } from '../../src/client/start.js';
import { nullIfGone } from '../../src/runtime/archive.js';
import { startServers } from '../../src/runtime/servers.js';
import { type Services, connect } from '../../src/runtime/services.js';
import { putImport } from '../../src/store/exchange/imports.js';
import { readOriginalStore } from '../../src/store/exchange/read-original.js';
import { applyEvents } from '../../src/store/projection.js';
import { Home, eventually } from '../support/home.js';
import { smallRung } from '../support/rungs.js';
import { temporal } from '../support/temporal.js';

const READ_TABLES = ['jobs', 'job_outcomes', 'rungs', 'experiments', 'steps', 'lessons', 'warnings'];
const WORKFLOWS = ['c', 'c/rung-1', 'c/rung-2'];
const NOTES = '=HYPERLINK("x"), <b>bold</b>\nand a second line';

const home = new Home();
/** Each command is run once as a process. Its other cases call the same code here, which is far quicker. */
let services: Services;
let rungs;
const query = async (text: string, ...values: unknown[]) => (await services.database.query(text, values)).rows;
const run = async (...order: Parameters<typeof buildStartRequest>): Promise<ReturnType<typeof JSON.parse>> =>
  awaitResult(services, await startOrJoin(services, buildStartRequest(...order)));
const mismatchOf = async (campaign: string) => (await verifyCampaign(services, campaign)).mismatch;
const everyRow = () => Promise.all(READ_TABLES.map((table) => query(`SELECT * FROM ${table} t ORDER BY t::text`)));

beforeAll(async () => {
  const up = await home.up();
  const env = home.environment({ TEMPORAL_ADDRESS: up.temporal_address, DATABASE_URL: up.database_url });
  for (const name of Object.keys({ ...process.env, ...env })) vi.stubEnv(name, env[name]);
  services = await connect(await startServers());
  const first = smallRung({ bootstrap_incumbent: { target_backend: 'fake_fez', notes: NOTES } });
  rungs = await run('ratchet', { configs: [{ ...first }, { ...smallRung({ rung: 2 }) }], campaign: 'c' });
});
afterAll(async () => {
  await services.close();
  await home.close();
});

test('rebuild finds in Temporal what a database has lost', async () => {
  const before = await everyRow();
  await query(`TRUNCATE runs, ${READ_TABLES}`);
  expect(await home.json(['rebuild'])).toEqual({ rebuilt: ['c'], skipped: [] });
  expect(await everyRow()).toEqual(before);
  // Temporal takes some seconds over this, so it is asked here and awaited further down.
  for (const id of WORKFLOWS) await temporal(process.env.TEMPORAL_ADDRESS!, 'workflow', 'delete', '-w', id, '--yes');
});

test('verification recomputes, so it finds a stored evaluation that poisoned a later campaign', async () => {
  const experiment = (campaign: string) => run('experiment', { config: 'rung1', campaign });
  await experiment('honest');
  await query(`UPDATE evaluations SET measurement = jsonb_set(measurement::jsonb, '{metrics,acceptance_rate}', '1')
    WHERE key = (SELECT trial->'evaluations'->>0 FROM experiments WHERE campaign_id = 'honest')`);
  expect((await experiment('poisoned')).metrics.acceptance_rate).toBe(1);
  expect(await mismatchOf('poisoned')).toMatch(/ is .* in the history, but .* when recomputed/);
  expect(await mismatchOf('honest')).toMatch(/acceptance_rate is 1 in the database/);
});

test("verification finds a hardware job's counts altered", async () => {
  const config = { ...smallRung({ tier_policy: { enable_hardware: true, expensive_shots: 16 } }) };
  await run('experiment', { config, hardware: true, campaign: 'counted' });
  await query("UPDATE blobs SET body = '' WHERE hash = (SELECT job->>'counts_hash' FROM hardware_jobs)");
  expect(await mismatchOf('counted')).toMatch(/stored value \w+ has been altered/);
});

test('CSV and JSON Lines hold every experiment, and text stays text', async () => {
  await home.json(['export', 'c', '--out', 'out/c.jsonl']);
  const lines = readFileSync(join(home.folder, 'out/c.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const rows = parse<Record<string, string>>((await home.run(['export', 'c'])).stdout, { columns: true });
  expect(lines).toHaveLength(rungs[0].experiment_count + rungs[1].experiment_count);
  expect(rows.map((row) => [row.experiment_id, Number(row.cheap_score)])).toEqual(
    lines.map((line) => [line.experiment_id, line.cheap_score]),
  );
  expect(lines.filter(({ is_winner }) => is_winner).map(({ cheap_score }) => cheap_score)).toEqual(
    rungs.map(({ winner }) => winner.score),
  );
  expect([lines[0].spec.notes, rows[0].notes]).toEqual([NOTES, `'${NOTES}`]);
});

test("the original's layout comes back in as a campaign that nothing can go on from", async () => {
  await home.json(['export', 'c', '--format', 'original', '--out', 'store']);
  const path = join(home.folder, 'store/rung_1/experiments', `${rungs[0].winner.experiment_id}.json`);
  const winner = JSON.parse(readFileSync(path, 'utf8'));
  winner.cheap_result.notes = ['Noise model unavailable, falling back to ideal simulation.'];
  writeFileSync(path, JSON.stringify(winner));

  const experiment_count = rungs[0].experiment_count + rungs[1].experiment_count;
  const imported = await home.json(['import', 'store', '--campaign', 'old']);
  expect(imported).toEqual({ campaign: 'old', rungs: [1, 2], experiment_count, noiseless_count: 1 });
  const before = await everyRow();
  const read = (campaign: string) => readOriginalStore(join(home.folder, 'store'), campaign).recordings;
  await putImport(services.database, 'old', read('old'));
  await rebuildReadTables(services);
  expect(await everyRow()).toEqual(before);
  expect(await verifyCampaign(services, 'old')).toMatchObject({
    verified: true,
    results_not_recomputed: experiment_count,
  });
  await expect(run('step', { config: 'rung1', campaign: 'old' })).rejects.toThrow(/never compete/);
  await expect(putImport(services.database, 'c', read('c'))).rejects.toThrow(/other results/);

  const recordings = read('old');
  writeFileSync(path, JSON.stringify({ ...winner, created_at: winner.created_at.replace('T', ' ') }));
  expect(read('old')).toEqual(recordings);
  copyFileSync(path, path.replace('.json', ' copy.json'));
  expect(() => read('old')).toThrow(/holds the experiment r1-.* twice/);
  writeFileSync(path, JSON.stringify({ ...winner, cheap_result: { score: 'high' } }));
  expect(await home.run(['import', 'store'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`.json: cheap_result.score`),
  });
});

test('after Temporal has deleted the runs, the audit tells the story and verifies', async () => {
  for (const id of WORKFLOWS) {
    const handle = services.client.workflow.getHandle(id);
    await eventually(`the deletion of ${id}`, async () => (await handle.describe().catch(nullIfGone)) === null);
  }
  const audit = await home.json(['audit', 'c', '--verify']);
  const count = rungs[0].experiment_count + rungs[1].experiment_count;
  expect(audit.verification).toMatchObject({
    verified: true,
    runs_replayed: 3,
    results_recomputed: count,
    results_not_recomputed: 0,
  });
  expect(audit.rungs.map(({ winner_id }) => winner_id)).toEqual(rungs.map(({ winner }) => winner.experiment_id));
  const [step] = audit.rungs[0].steps;
  expect(step.incumbent).toEqual(audit.rungs[0].start);
  expect(step.challengers.map(({ verdict }) => verdict !== '')).toEqual([true, true, true]);
  expect(Math.max(...step.challengers.map(({ score }) => score)) - step.incumbent.score).toBe(step.winning_margin);
});

test('verification names a score or a step that was altered, and rebuild mends it from the archive', async () => {
  const before = await everyRow();
  const id = rungs[0].winner.experiment_id;
  await query('UPDATE experiments SET score = score + 1e-12 WHERE experiment_id = $1', id);
  expect(await home.run(['audit', 'c', '--verify'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/"experiments r1-.*": score is/),
  });
  await rebuildReadTables(services);
  await query("DELETE FROM steps WHERE step->>'winner_id' = $1", id);
  expect(await mismatchOf('c')).toMatch(/"steps 1\/\d": it is absent in the database/);
  await rebuildReadTables(services);
  expect(await everyRow()).toEqual(before);
});

test('a recording that comes late, from a run that was cut short, replaces no newer row', async () => {
  const before = await everyRow();
  const late = (await readHistories(services, 'c')).recordings.map((each) => ({
    ...each,
    at: '2020-01-01T00:00:00.000Z',
  }));
  await applyEvents(services.database, 'c', late, { isLate: true });
  expect(await everyRow()).toEqual(before);
});

test('a story tells a step that was taken twice once, and goes on past a lost history', async () => {
  const record = await readHistories(services, 'c');
  const twice = record.recordings.flatMap((each) => (each.events.at(1)?.type === 'step_decided' ? [each, each] : each));
  expect(twice.length).toBeGreaterThan(record.recordings.length);
  expect(buildAuditTrail({ ...record, recordings: twice })).toEqual(buildAuditTrail(record));
  const gapped = buildAuditTrail({ ...record, recordings: record.recordings.toSpliced(2, 1) });
  expect(gapped.rungs[0].steps).toMatchObject([{ step_index: 2, incumbent: { mutation: 'its history is lost' } }]);
});
