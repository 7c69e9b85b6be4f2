// The record of a campaign: audit, verification, rebuilding, export and import.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type Addresses, Home, eventually } from '../support/home.js';
import { smallRung } from '../support/rungs.js';
import { sql, temporal } from '../support/temporal.js';

const READ_TABLES = ['jobs', 'job_outcomes', 'rungs', 'experiments', 'steps', 'lessons', 'warnings'];
const WORKFLOWS = ['c', 'c/rung-1', 'c/rung-2'];
const NOTES = '=HYPERLINK("x"), <b>bold</b>\nand a second line';

const home = new Home();
let up: Addresses;
let rungs;
const query = (text: string, ...values: unknown[]) => sql(up.database_url, text, ...values);
const everyRow = () => Promise.all(READ_TABLES.map((table) => query(`SELECT * FROM ${table} t ORDER BY t::text`)));

beforeAll(async () => {
  up = await home.up();
  const first = home.rungFile(
    'first',
    smallRung({ bootstrap_incumbent: { target_backend: 'fake_fez', notes: NOTES } }),
  );
  rungs = await home.json([
    'run-ratchet',
    '--config',
    first,
    home.rungFile('second', smallRung({ rung: 2 })),
    '--campaign',
    'c',
  ]);
});
afterAll(() => home.close());

test('rebuild finds in Temporal what a database has lost', async () => {
  const before = await everyRow();
  await query(`TRUNCATE runs, ${READ_TABLES}`);
  expect(await home.json(['rebuild'])).toEqual({ rebuilt: ['c'], skipped: [] });
  expect(await everyRow()).toEqual(before);
  // Temporal takes some seconds over this, so it is asked here and awaited further down.
  for (const id of WORKFLOWS) await temporal(up.temporal_address, 'workflow', 'delete', '-w', id, '--yes');
});

test('verification recomputes, so it finds a stored evaluation that poisoned a later campaign', async () => {
  const command = ['run-experiment', '--config', 'rung1', '--campaign'];
  await home.json([...command, 'honest']);
  await query(`UPDATE evaluations SET measurement = jsonb_set(measurement::jsonb, '{metrics,acceptance_rate}', '1')
    WHERE key = (SELECT trial->'evaluations'->>0 FROM experiments WHERE campaign_id = 'honest')`);
  expect((await home.json([...command, 'poisoned'])).metrics.acceptance_rate).toBe(1);
  expect((await home.run(['audit', 'poisoned', '--verify'])).stderr).toMatch(
    /score is .* in the history, but .* when recomputed/,
  );
  expect((await home.run(['audit', 'honest', '--verify'])).stderr).toMatch(/acceptance_rate is 1 in the database/);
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
  await home.json(['import', 'store', '--campaign', 'old']);
  await home.json(['rebuild']);
  expect(await everyRow()).toEqual(before);
  expect((await home.json(['audit', 'old', '--verify'])).verification).toMatchObject({
    results_not_recomputed: experiment_count,
  });
  expect(await home.run(['run-step', '--config', 'rung1', '--campaign', 'old'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/never compete/),
  });
  expect(await home.run(['import', 'store', '--campaign', 'c'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/other results/),
  });

  writeFileSync(path, JSON.stringify({ ...winner, cheap_result: { score: 'high' } }));
  expect(await home.run(['import', 'store'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`.json: cheap_result.score`),
  });
});

test('after Temporal has deleted the runs, the audit tells the story and verifies', async () => {
  for (const id of WORKFLOWS) {
    await eventually(`the deletion of ${id}`, () =>
      temporal(up.temporal_address, 'workflow', 'describe', '-w', id).then(
        () => false,
        () => true,
      ),
    );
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

test.each([
  ['a score', 'UPDATE experiments SET score = score + 1e-12 WHERE experiment_id = $1', /"experiments r1-.*": score is/],
  ['a step', "DELETE FROM steps WHERE step->>'winner_id' = $1", /"steps 1\/\d": it is absent in the database/],
])('verification names %s that was altered, and rebuild mends it from the archive', async (_, statement, message) => {
  const before = await everyRow();
  await query(statement, rungs[0].winner.experiment_id);
  expect(await home.run(['audit', 'c', '--verify'])).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  await home.json(['rebuild']);
  expect(await everyRow()).toEqual(before);
});
