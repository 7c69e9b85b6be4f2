// `discover --protocol`, as a campaign on real servers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { Home, eventually } from '../support/home.js';
import { TERMINAL } from '../support/terminal.js';

const home = new Home();
beforeAll(() => home.up());
afterAll(() => home.close());

const SHORT = ['step_budget=3', 'max_challengers_per_step=2', 'moves_per_challenger=4000'].flatMap((set) => [
  '--set',
  set,
]);
const discover = (campaign, ...more) => [
  'discover',
  '--device',
  'fake_fez',
  ...SHORT,
  '--campaign',
  campaign,
  '--out',
  campaign,
  ...more,
];
const circuitOf = (campaign) => readFileSync(join(home.folder, campaign, 'acceptance.qasm'), 'utf8');

test("a search from a user's files is killed, resumes to the same winner, verifies, and `evaluate` agrees", async () => {
  const protocol = ['--protocol', packagePath('examples/protocols/h_412.yaml')];
  const given = [...protocol, '--circuit', packagePath('examples/protocols/h_412.qasm')];
  const whole = await home.json(discover('whole', ...given));
  const { winner, best_given, descent } = whole;
  expect(winner.spec.noise_model).toBe('realistic');
  expect(winner.metrics.logical_infidelity).toBeLessThan(best_given.metrics.logical_infidelity / 2);
  expect(descent.at(0)).toMatchObject({ circuit: best_given.spec.circuit, change: null });
  expect(descent.at(-1)).toMatchObject({
    circuit: winner.spec.circuit,
    change: expect.stringMatching(/two-qubit gates/),
  });

  const running = home.start(discover('killed', ...given));
  await eventually('a step', () => running.printed.stderr.includes('step 1:'));
  running.process.kill('SIGKILL');
  expect((await running.finished).stdout).toBe('');
  expect((await home.json(discover('killed', ...given))).winner).toEqual(winner);
  expect(circuitOf('killed')).toBe(circuitOf('whole'));
  expect((await home.json(['audit', 'killed', '--verify'])).verification.verified).toBe(true);

  const { metrics, analysis } = await home.json([
    'evaluate',
    'whole/acceptance.qasm',
    ...protocol,
    '--device',
    'fake_fez',
  ]);
  expect(metrics.logical_infidelity).toBeCloseTo(winner.metrics.logical_infidelity, 9);
  expect(winner.spec.heralded).toBe(true);
  expect(analysis.lead / winner.analysis.lead).toBeCloseTo(1, 9);
  const { stdout } = await home.run(discover('whole', ...given), TERMINAL);
  expect(stdout).toMatch(
    /^The state of h_412.*on fake_fez with realistic\s+noise:\n.*its lead is.*Heralded.*best bare qubit.*drifts.*Pareto front.*│ the winner /s,
  );
  expect((await home.run(['watch', 'whole'], TERMINAL)).stdout).toMatch(/The state of h_412.*its lead is/s);
});

test('a campaign that began unheralded, as those of 0.2.0 did, is joined by its command and keeps its meaning', async () => {
  const given = ['--protocol', 'cz_422', '--circuit', 'plain', '--set', 'step_budget=1'];
  const { winner } = await home.json(discover('former', ...given, '--set', 'heralded=false'));
  const { stdout, stderr } = await home.run(discover('former', ...given));
  expect(JSON.parse(stdout).winner).toEqual(winner);
  expect(stderr).toMatch(/began rung 1 with heralded=false and dynamical_decoupling=none, and keeps them/);
  expect(await home.run(discover('former', ...given, '--set', 'heralded=true'))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/heralded was false, and is now true/),
  });
});

test('a least yield that checks cannot reach gives a winner without them', async () => {
  const { winner } = await home.json(
    discover('yield', '--protocol', 'cz_422', '--min-yield', '0.9', '--allow-lower-distance', '--noise', 'scheduled'),
  );
  expect(winner.metrics.acceptance_rate * winner.metrics.codespace_rate).toBeGreaterThan(0.9);
});

test("a circuit that does not make the protocol's state is refused before any search", async () => {
  const wrong = ['--protocol', 'cz_422', '--circuit', packagePath('examples/protocols/cs_422.qasm')];
  expect(await home.run(discover('wrong', ...wrong))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/fidelity/),
  });
});
