// What a person sees during and after a search for circuits.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { Home } from '../support/home.js';
import { TERMINAL } from '../support/terminal.js';

const home = new Home();
afterAll(() => home.close());

const LIVE = { NODE_OPTIONS: TERMINAL.NODE_OPTIONS.replace('process.stdout', 'process.stderr') };

test('its progress, its lesson, its row in the list, and the last words of `up`', async () => {
  const up = await home.up();
  const effort = ['step_budget=3', 'max_challengers_per_step=2', 'moves_per_challenger=10000'].flatMap((set) => [
    '--set',
    set,
  ]);
  const protocol = [
    '--protocol',
    packagePath('examples/protocols/h_412.yaml'),
    '--device',
    'fake_fez',
    '--noise',
    'scheduled',
  ];
  const { stdout, stderr } = await home.run(
    ['discover', ...protocol, ...effort, '--campaign', 'mine', '--out', 'out'],
    LIVE,
  );
  expect(stderr).toMatch(/rung 1: annealing, step [23] of 3; up to \d+ s left; best error [\d.e-]+ \(/);

  const { lesson, summary, winner, best_given } = JSON.parse(stdout);
  const [{ text }] = summary.lessons;
  expect(lesson.what_helped[0]).toBe(text);
  expect(lesson.narrative).not.toMatch(/beat \S+@|lost to \S+@/);
  const gates = readFileSync(join(home.folder, 'out/acceptance.qasm'), 'utf8').match(/^cz /gm).length;
  expect(text).toContain(`Against textbook, the new circuit has ${gates} two-qubit gates (was `);
  const [after, before] = /Logical error (\S+) \(was (\S+)\), yield/.exec(text).slice(1).map(Number);
  expect(after / winner.metrics.logical_infidelity).toBeCloseTo(1, 1);
  expect(before / best_given.metrics.logical_infidelity).toBeCloseTo(1, 1);

  expect((await home.run(['list'], TERMINAL)).stdout).toMatch(/mine +│ discover .* [\d.]+ digits of logical fidelity/);
  expect(await home.json(['list'])).toMatchObject([
    { type: 'rung', kind: 'discover', score_name: 'delivered_quality' },
  ]);

  up.process.kill('SIGINT');
  expect((await up.finished).stderr).toMatch(/^Stopped\. Open campaigns go on/m);
});
