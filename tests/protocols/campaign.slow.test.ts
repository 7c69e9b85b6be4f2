// Protocols and circuits from files, through a campaign: Temporal, a kill, the hardware tier, the audit and export.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, Connection } from '@temporalio/client';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { SHIPPED_DEFINITIONS } from '../../src/protocols/shipped.js';
import { homeBeside } from '../hardware/set-up.js';
import { StandIn } from '../hardware/stand-in.js';
import { type Home, eventually, jsonLines } from '../support/home.js';
import { manualPage, saveFilesOf } from '../support/manual.js';
import { TERMINAL } from '../support/terminal.js';
import { TELEPORTED_T } from '../support/tracked.js';

const ibm = new StandIn();
let home: Home;
beforeAll(async () => {
  home = await homeBeside(ibm);
});
afterAll(async () => {
  await home.close();
  ibm.close();
});

const czRung = (recipe = {}, more = {}) => ({
  bootstrap_incumbent: {
    protocol: 'cz_422',
    circuit: 'plain',
    target_backend: 'fake_fez',
    noise_model: 'scheduled',
    optimization_level: 1,
    ...recipe,
  },
  search_space: {
    max_challengers_per_step: 1,
    dimensions: { circuit: ['plain', 'adaptive', 'recorded', 'unitary'], heralded: [false, true] },
  },
  score: { name: 'delivered_quality', min_yield: 0.3 },
  step_budget: 8,
  ...more,
});
const linesOf = async (campaign) => jsonLines((await home.run(['export', campaign, '--format', 'jsonl'])).stdout);

test('a rung on a protocol file survives a kill and the loss of its files, verifies, and exports', async () => {
  cpSync(packagePath('protocols'), join(home.folder, 'mine'), { recursive: true });
  const file = home.rungFile('cz', czRung({ protocol: 'mine/cz_422.yaml' }));
  const running = home.start(['run-rung', '--config', file, '--campaign', 'cz']);
  await eventually('a step', () => running.printed.stderr.includes('step 1:'));
  running.process.kill('SIGKILL');
  expect((await running.finished).stdout).toBe('');
  rmSync(join(home.folder, 'mine'), { recursive: true });

  const { winner, summary, lesson } = await home.json(['resume', 'cz']);
  expect(winner.spec).toMatchObject({
    protocol: expect.stringMatching(/^cz_422@/),
    circuit: 'unitary',
    heralded: false,
  });
  expect(summary.coverage).toMatchObject({ space_size: 8, is_best: true });
  expect(lesson.what_helped.join()).toMatch(/circuit=unitary beat plain/);
  expect(winner.metrics.logical_infidelity).toBeLessThan(winner.analysis.bare_qubit.infidelity / 3);
  const { verification } = await home.json(['audit', 'cz', '--verify']);
  expect(verification).toMatchObject({ verified: true, results_recomputed: 8 });

  const { rung_file } = await home.json(['export', 'cz', '--format', 'qasm', '--out', 'best']);
  expect((await home.json(['run-experiment', '--config', rung_file])).score).toBe(winner.score);
  await home.json(['export', 'cz', '--format', 'original', '--out', 'original']);
  await home.json(['report', 'cz', '--out', 'cz.html']);
  expect((await home.run(['watch', 'cz'], TERMINAL)).stdout).toMatch(
    /the circuit unitary \(was the circuit plain\).*best bare qubits/s,
  );
  const fit = await home.json(['tomography', '--config', rung_file, '--shots', '20000']);
  expect(1 - fit.logical.exact_fidelity).toBeCloseTo(winner.metrics.logical_infidelity, 9);
});

test("circuits are proposed from a file and from Temporal's own tools, and a wrong one cannot win", async () => {
  const up = await home.up();
  const client = new Client({ connection: await Connection.connect({ address: up.temporal_address }) });
  const { circuits, ...protocol } = SHIPPED_DEFINITIONS.find(({ name }) => name === 'cz_422');
  const texts = Object.fromEntries(circuits);
  const wrong = texts.plain.replace('h q[3];', '');
  const config = czRung({ protocol, circuit: texts.plain }, { search_space: {} });
  const options = { taskQueue: 'qratchet', workflowId: 'sent', args: [{ config }], signal: 'pause' };
  const handle = await client.workflow.signalWithStart('rung', options);
  await eventually('its rung', async () => (await handle.query('status')).incumbent);

  for (const [name, text] of Object.entries({ wrong, good: texts.unitary }))
    writeFileSync(join(home.folder, `${name}.qasm`), text);
  expect(await home.run(['propose', 'sent', '--circuit', 'wrong.qasm'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/fidelity is 0.5/),
  });
  await home.json(['propose', 'sent', '--circuit', 'good.qasm', '--by', 'an agent']);
  for (const circuit of [wrong, texts.recorded]) await handle.executeUpdate('propose', { args: [{ circuit }] });
  await handle.signal('resume');
  const { winner } = await handle.result();
  await client.connection.close();

  expect(winner.spec.circuit).toMatch(/^good.qasm@/);
  expect((await linesOf('sent')).map(({ verdict }) => verdict?.split(/[:,]/)[0])).toEqual([
    undefined,
    'Won',
    'Infeasible',
    'Promoted',
  ]);
  expect((await home.json(['audit', 'sent', '--verify'])).verification).toMatchObject({
    verified: true,
    results_recomputed: 4,
  });
});

test("cz_422's designs go through the hardware tier, `if` included, and their counts are near simulation's", async () => {
  const policy = { enable_hardware: true, expensive_shots: 20_000, expensive_repeats: 1, promote_top_k: 3 };
  const search_space = { dimensions: { circuit: ['plain', 'adaptive', 'recorded', 'unitary'] } };
  const config = czRung(
    {},
    { search_space, step_budget: 1, tier_policy: policy, hardware: { backend_name: 'ibm_fez', max_qpu_seconds: 1000 } },
  );
  const { lesson } = await home.json([
    'run-rung',
    '--config',
    home.rungFile('hw', config),
    '--hardware',
    '--campaign',
    'hw',
  ]);
  const sent = (await linesOf('hw')).filter(({ expensive_metrics }) => expensive_metrics);
  expect(sent.map(({ spec }) => spec.circuit).sort()).toEqual(['adaptive', 'plain', 'recorded', 'unitary']);
  for (const { metrics, expensive_metrics } of sent) {
    expect(expensive_metrics.acceptance_rate).toBeCloseTo(metrics.acceptance_rate, 1);
    expect(expensive_metrics.corrected_fidelity).toBeCloseTo(metrics.corrected_fidelity, 1);
  }
  // The stand-in's device has drifted from its calibration, which this many shots can show.
  expect(lesson.what_seems_hardware_specific[0]).toMatch(/on ibm_fez disagrees with simulation/);
  expect(ibm.violations).toEqual([]);
  expect((await home.json(['audit', 'hw', '--verify'])).verification.verified).toBe(true);
});

test('a Stim file with a frame goes through a rung, the hardware tier and export', async () => {
  const circuit = join(home.folder, 'teleported.stim');
  writeFileSync(circuit, TELEPORTED_T);
  const policy = { enable_hardware: true, expensive_shots: 20_000, expensive_repeats: 1, promote_top_k: 1 };
  const config = czRung(
    { protocol: 't_422', circuit, optimization_level: 0 },
    {
      search_space: { dimensions: { optimization_level: [0, 2] } },
      step_budget: 1,
      tier_policy: policy,
      hardware: { backend_name: 'ibm_fez', max_qpu_seconds: 1000 },
    },
  );
  await home.json(['run-rung', '--config', home.rungFile('frame', config), '--hardware', '--campaign', 'frame']);
  const sent = (await linesOf('frame')).filter(({ expensive_metrics }) => expensive_metrics);
  expect(sent.length).toBeGreaterThan(0);
  // With no frame it would be 1/2.
  for (const { expensive_metrics } of sent) expect(expensive_metrics.logical_magic_witness).toBeGreaterThan(0.75);
  expect(ibm.violations).toEqual([]);

  const out = join(home.folder, 'frame');
  const exported = await home.json(['export', 'frame', '--format', 'qasm', '--out', out]);
  const options = ['--protocol', 't_422', '--device', 'fake_fez', '--noise', 'scheduled'];
  const again = await home.json(['evaluate', exported.stim_files.preparation, ...options]);
  expect(again.was_compiled).toBe(false);
  expect(again.metrics.logical_infidelity).toBeCloseTo(exported.logical_infidelity, 10);
  const { analysis } = await home.json(['evaluate', exported.stim_files.noisy]);
  expect(analysis.delivered.logical_infidelity).toBeCloseTo(exported.twirled.logical_infidelity, 10);
  const rescored = await home.json(['run-experiment', '--config', exported.rung_file]);
  expect(JSON.stringify(rescored)).toContain(String(exported.score));
});

test("the manual's commands for the tutorial's files run as written", async () => {
  const page = ['counts', 'search', 'compiler'].map(manualPage).join('');
  saveFilesOf(manualPage('tutorial') + page, home.folder);
  const commands = [...page.matchAll(/^qratchet (.*?)(?: +#.*)?$/gm)]
    .filter(([line]) => /h_412|score circuits|search\.yaml/.test(line))
    .map(([, line]) => line.split(' '));
  expect(commands.map(([name]) => name)).toEqual(['evaluate', 'score', 'run-rung', 'compile']);
  const { circuits } = await home.json(commands[0]);
  const counts = {};
  for (const [name, { path }] of Object.entries(circuits))
    counts[name] = (
      await home.json(['simulate', path, '--device', 'fake_fez', '--noise', 'scheduled', '--shots', '4000'])
    ).counts;
  writeFileSync(join(home.folder, 'counts.json'), JSON.stringify(counts));
  expect((await home.json(commands[1])).witness.clears).toBe(true);
  for (const command of commands.slice(2)) await home.json(command);
});
