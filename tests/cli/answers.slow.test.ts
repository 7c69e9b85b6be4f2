// What commands tell a person, and what they refuse, on real servers.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { FROZEN_CALIBRATION } from '../../src/config/files/calibration-files.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { writeAtomically } from '../../src/config/files/write.js';
import { Home, eventually } from '../support/home.js';
import { longRung, smallRung } from '../support/rungs.js';
import { TERMINAL } from '../support/terminal.js';

const home = new Home();
beforeAll(() => home.up());
afterAll(() => home.close());
const shown = async (args) => (await home.run(args, TERMINAL)).stdout.replace(/\s+/g, ' ');

test('a proposal that changes the noise, or names a dead device, is refused', async () => {
  await home.json(['run-rung', '--config', home.rungFile('long', longRung(200)), '--campaign', 'long', '--detach']);
  await home.json(['pause', 'long']);
  await eventually('its rung', async () => (await home.json(['status', 'long'])).incumbent);
  for (const [set, reason] of [
    ['noise_model=none', /changes how recipes are judged/],
    ['noise_backend=fake_boston', /changes how recipes are judged/],
    ['target_backend=fake_kyoto', /nothing can run there/],
  ]) {
    expect(await home.run(['propose', 'long', '--set', set])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(reason),
    });
  }
  expect(await home.json(['propose', 'long', '--set', 'target_backend=fake_torino'])).toMatchObject({ number: 1 });
  await home.json(['stop', 'long']);
});

test('a result with no noise is marked wherever it shows', async () => {
  const run = [
    'run-rung',
    '--config',
    home.rungFile('small', smallRung()),
    '--set',
    'noise_model=none',
    '--campaign',
    'quiet',
  ];
  expect((await home.run(run)).stderr).toMatch(/warning: .* with no noise/);
  const commands = [
    run,
    ['list'],
    ['status', 'quiet'],
    ['audit', 'quiet'],
    ['export', 'quiet', '--format', 'qasm', '--out', 'quiet'],
  ];
  for (const args of commands) expect(await shown(args), args[0]).toMatch(/no noise/i);
  expect(await shown(['run-experiment', '--config', 'rung1', '--set', 'noise_model=none'])).toMatch(/no noise/);
});

test('a healthy recipe is shown with no failure, and its JSON keeps the failure mode', async () => {
  const run = ['run-experiment', '--config', 'rung1', '--campaign', 'healthy'];
  expect((await home.json(run)).failure_mode).toBe('transpile cost explosion');
  expect(await shown(run)).toMatch(/^(?!.*explosion).*two_qubit_count, .* are sums over its 4 circuits/);
});

test('export writes no CSV under another ending, and replaces no file of another kind', async () => {
  await home.json(['run-experiment', '--config', 'rung1', '--campaign', 'one']);
  const file = home.rungFile('mine', smallRung());
  writeFileSync(join(home.folder, 'winner.yaml'), 'mine');
  const refused = [
    [['export', 'one', '--out', 'x.xlsx'], /does not write .xlsx/],
    [['export', 'one', '--out', file], /does not write .yaml/],
    [['export', 'one', '--format', 'csv', '--out', file], /exists, and holds something else/],
    [['report', 'one', '--out', file], /exists, and holds something else/],
    [['export', 'one', '--format', 'qasm', '--out', '.'], /winner.yaml exists/],
    [['export', 'one', '--format', 'qasm', '--out', 'o', '--rung', '4'], /has no rung 4/],
  ];
  for (const [args, reason] of refused)
    expect(await home.run(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(reason) });
  expect(parse(readFileSync(file, 'utf8'))).toEqual(smallRung());
  expect(existsSync(join(home.folder, 'x.xlsx'))).toBe(false);
  for (let again = 0; again < 2; again++) await home.json(['export', 'one', '--out', 'table.txt']);
});

test('a campaign on a calibration from disk exports with its seed and that calibration', async () => {
  const folder = join(home.folder, 'my device');
  writeAtomically(join(folder, FROZEN_CALIBRATION), JSON.stringify(loadDevice('fake_perth')));
  const run = await home.run([
    'run-ratchet',
    '--config',
    'rung2',
    'rung3',
    '--device',
    folder,
    '--seed',
    '5',
    '--set',
    'step_budget=1',
    '--campaign',
    'own',
  ]);
  expect(run.stderr).toContain('--set step_budget=1 changed rungs 2 and 3.');
  const [{ winner }, last] = JSON.parse(run.stdout);
  expect([winner.spec.target_backend, last.winner.spec.target_backend]).toEqual([folder, folder]);
  writeFileSync(join(folder, FROZEN_CALIBRATION), JSON.stringify(loadDevice('fake_fez')));
  const { rung_file } = await home.json(['export', 'own', '--format', 'qasm', '--rung', '2', '--out', 'own']);
  expect((await home.json(['run-experiment', '--config', rung_file])).score).toBe(winner.score);
});

test('a rehearsal that shot noise leaves undecided says how many shots would settle it, and they do', async () => {
  await home.json(['init', 'rung.yaml']);
  const run = ['run-rung', '--config', 'rung.yaml', '--set', 'enable_hardware=true', '--set', 'step_budget=1'];
  expect((await home.run(['run-rung', '--config', 'rung.yaml', '--dry-run'])).stderr).toMatch(
    /^qratchet: --dry-run (?!.*--hardware)/,
  );
  const [{ best_lead }] = (await home.json([...run, '--dry-run'])).rungs;
  expect(best_lead.shots_needed).toBeGreaterThan(8 * 64);
  const few = await home.json([...run, '--hardware', '--set', 'expensive_shots=64']);
  expect(few.steps[0].winner_id).toBe(few.steps[0].promoted_challengers[0]);
  expect(few.steps[0].distilled_lesson).toContain('simulation decides');
  // The number is for nine wins in ten, so twice as many leave nothing to the seed.
  const enough = await home.json([
    ...run,
    '--hardware',
    '--set',
    `expensive_shots=${2 * best_lead.shots_needed}`,
    '--set',
    'max_qpu_seconds=1e6',
  ]);
  expect(enough.steps[0].winner_id).not.toBe(enough.steps[0].incumbent_before_id);
  expect(enough.steps[0].distilled_lesson).toContain('the counts tell them apart');

  // A score that does not rest on the logical error has no mirror circuits, and keeps the incumbent while in doubt.
  const fields = ['score.name=weighted_acceptance_cost', 'dimensions={"optimization_level":[2,3]}', 'cheap_margin=0'];
  const weighted = [...run, ...[...fields, 'expensive_shots=256'].flatMap((field) => ['--set', field])];
  const [{ best_lead: slight }] = (await home.json([...weighted, '--dry-run'])).rungs;
  expect(slight.shots_needed).toBeGreaterThan(8 * 256);
  const held = await home.json([...weighted, '--hardware']);
  expect(held.steps[0].winner_id).toBe(held.steps[0].incumbent_before_id);
  expect(held.summary.lessons[0].text).toContain(
    `about ${slight.shots_needed} shots a circuit, and expensive_shots is 256`,
  );
});

test('discover flags a winner that could not show its magic', async () => {
  const { stdout, stderr } = await home.run([
    'discover',
    '--device',
    'fake_perth',
    '--set',
    'verification=none',
    '--noise',
    'scheduled',
    '--out',
    'perth',
  ]);
  expect(JSON.parse(stdout).winner.analysis.witness.clears).toBe(false);
  expect(stderr).toMatch(/warning: .*under the magic bound/);
});
