// `npm start`, on a real Temporal and PostgreSQL, and what a user does with its answer.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { formatNumber } from '../../src/common/format.js';
import { packagePath } from '../../src/config/files/package.js';
import { execute } from '../../src/runtime/embedded/processes.js';
import { checkSentences } from '../ratchet/true-sentences.js';
import { Home, jsonLines } from '../support/home.js';
import { TERMINAL } from '../support/terminal.js';

const readme = readFileSync(packagePath('README.md'), 'utf8');
const home = new Home();
let [results, campaign, shown] = [[], '', ''];
beforeAll(async () => {
  await home.up();
  const { stdout } = await execute('npm', ['start', '--silent'], { cwd: packagePath(), env: home.environment() });
  results = JSON.parse(stdout);
  campaign = results[0].campaign;
  shown = (await home.run(['watch', campaign], TERMINAL)).stdout;
});
afterAll(() => home.close());

test('npm start ends as the README shows, in 60 rows of 100 columns', () => {
  const rows = shown.trimEnd().split('\n');
  expect(rows.length).toBeLessThanOrEqual(58);
  expect(rows.filter((row) => row.length > 100)).toEqual([]);
  expect(shown).not.toMatch(/r\d-(challenger|incumbent)-/);
  expect(shown.replace(campaign, 'CAMPAIGN')).toContain(/```text\n(.*?)```/s.exec(readme)[1]);
  const lessons = rows.filter((row) => row.startsWith('  - ')).map((row) => row.replace(/ in \d.*/, ''));
  expect(new Set(lessons).size).toBe(lessons.length);
});

test('it names each state, says which rungs beat bare qubits and whether a fault is tolerated, and ends with the lead', () => {
  const leads = results.map(({ winner }) => winner.analysis.lead);
  expect(leads.map((lead) => lead > 1)).toEqual([false, false, false, false, false, true]);
  const { spec, analysis, metrics } = results[5].winner;
  expect(spec.heralded).toBe(true);
  expect(analysis.heralded.logical_infidelity).toBeLessThanOrEqual(metrics.logical_infidelity + 1e-12);
  expect(shown).toContain('The CZ state in the [[4,2,2]] code, on fake_boston');
  expect(shown).toContain('Rungs 1 to 5, with the T state in the [[4,2,2]] code, lose to bare qubits.');
  expect(shown).toMatch(analysis.faults.distance < 2 ? /does not tolerate a fault/ : /tolerates one faulty gate/);
  expect(shown.trimEnd().split('\n').at(-1)).toContain(
    `beats bare qubits: its lead is ${leads[5].toFixed(1)}, at a yield`,
  );
  expect(shown).toMatch(/digits of logical fidelity, [\d.]+ times less error than the start/);
});

test('it explains each winner that another recipe beat in both error and yield', () => {
  const beaten = results.filter(({ winner: { metrics, analysis } }) =>
    analysis.front.recipes.some(
      (point) =>
        point.logical_infidelity < metrics.logical_infidelity - 1e-12 &&
        point.yield >= metrics.acceptance_rate * metrics.codespace_rate,
    ),
  );
  const explained = shown
    .split(/^Rung \d:/m)
    .flatMap((part, rung) => (/A recipe with error .* lost: /.test(part) ? rung : []));
  expect(explained).toEqual(beaten.map(({ rung }) => rung));
});

test('it names both logical errors of the rung with drift, and so does --verbose', async () => {
  const { metrics, analysis } = results[1].winner;
  const [drifted, plain] = [metrics, analysis.delivered].map((each) => formatNumber(each.logical_infidelity));
  expect(shown).toContain(`Logical error ${plain} with no drift (${drifted} under drift)`);
  const { stdout } = await home.run(['watch', campaign, '--verbose'], TERMINAL);
  expect(stdout).toContain(`Logical error under drift ${drifted}.\n  Logical error with no drift ${plain}:`);
  expect(stdout).toMatch(/## What hurt\n.*shots=768\s+repeats=3, with --seed 0/s);
});

test("every sentence of its lessons is true of the campaign's rows", async () => {
  const lines = jsonLines((await home.run(['export', campaign, '--format', 'jsonl'])).stdout);
  for (const result of results.slice(0, 5)) {
    const rows = lines
      .filter(({ rung }) => rung === result.rung)
      .map(({ spec, cheap_score, circuit_hash }) => ({ spec, score: cheap_score, circuit_hash }));
    expect(checkSentences(rows, result, result.feedback_rules, result.winner.spec)).toBeGreaterThan(5);
  }
});

test.each([2, 3, 6])(
  "rung %i's winner is exported as it was scored, with a file that scores the same",
  async (rung) => {
    const { winner } = results[rung - 1];
    const out = join(home.folder, `rung ${rung}`);
    const exported = await home.json([
      'export',
      campaign,
      '--format',
      'qasm',
      '--out',
      out,
      ...(rung < 6 ? ['--rung', `${rung}`] : []),
    ]);
    expect(exported).toMatchObject({ rung, experiment_id: winner.experiment_id, device: winner.analysis.device });
    expect(exported.logical_infidelity).toBeCloseTo(winner.analysis.delivered.logical_infidelity, 12);
    expect((await home.json(['run-experiment', '--config', exported.rung_file])).score).toBe(winner.score);
    await home.json(['compile', '--config', exported.rung_file, '--out', 'again']);
    for (const name of readdirSync(out).filter((file) => file.endsWith('.qasm')))
      expect(readFileSync(join(out, name), 'utf8')).toBe(readFileSync(join(home.folder, 'again', name), 'utf8'));
  },
);
