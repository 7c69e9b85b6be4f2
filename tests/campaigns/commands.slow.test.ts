// The run commands, end to end, against the embedded servers.
import { cpSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { renderAnalysis } from '../../src/cli/campaign/render-analysis.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { evaluateRecipe } from '../../src/experiment/evaluate.js';
import { fingerprintOf } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { type Addresses, Home } from '../support/home.js';
import { longRung, smallRung } from '../support/rungs.js';
import { sql, temporal } from '../support/temporal.js';

const home = new Home();
const small = home.rungFile('small', smallRung());
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(home.folder, ...path), 'utf8'));
afterAll(() => home.close());

describe('bad input is refused before a server starts', () => {
  test.each([
    [['run-rung', '--config', 'rung9'], /rung9/],
    [['run-experiment', '--config', 'rung1', '--set', 'verifcation=both'], /Did you mean "verification"/],
    [['run-experiment', '--config', 'rung1', '--set', 'target_backend=fake_fezz'], /fake_fez"/],
    [['run-experiment', '--config', 'rung1', '--set', 'initial_layout=[0,1]'], /initial_layout/],
    [['run-transfer', '--config', 'rung1', '--backends', 'nowhere'], /nowhere/],
    [['run-ratchet', '--config', 'rung1', '--config', 'rung1'], /own number/],
    [
      ['run-rung', '--config', home.rungFile('wide', longRung(1, 500)), '--set', `notes=${'n'.repeat(2000)}`],
      /can record 40\d challengers/,
    ],
    [['run-rung', '--config', 'rung1', '--seed', '1.5'], /whole number/],
    [['run-rung', '--config', 'rung1', '--campaign', 'a/b'], /no slash/],
    [['run-rung', '--config', 'rung1', '--store-dir', small], /--store-dir/],
  ])('%j', async (args, message) => {
    expect(await home.run(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(existsSync(home.state)).toBe(false);
  });
});

describe('with the servers up', () => {
  let up: Addresses;
  beforeAll(async () => void (up = await home.up()));

  test('run-experiment reports what the simulator gives, with noise', async () => {
    const result = await home.json(['run-experiment', '--config', 'rung1', '--set', 'noise_model=aer', '--seed', '3']);
    const direct = evaluateRecipe(T_422, result.spec, loadDevice, {
      seed: 3,
      calibration_drift: 0,
      evaluation: 'exact',
    });
    expect(result).toMatchObject({ score: result.cheap_score, expensive_score: null, spec: { noise_model: 'aer' } });
    expect(direct).toMatchObject({ feasible: true, metrics: result.metrics });
    expect(result.metrics.acceptance_rate).toBeLessThan(0.97);
    expect(result.failure_mode).toBe(result.metrics.dominant_failure_mode);
  });

  test('an experiment that the user made infeasible is recorded with its reason, and fails', async () => {
    const sets = ['--set', 'target_backend=fake_berlin', '--set', 'ancilla_strategy=reused_single'];
    const { code, stdout, stderr } = await home.run(['run-experiment', '--config', 'rung1', ...sets]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/infeasible.*reset/)]);
    expect(JSON.parse(stdout)).toMatchObject({ score: null, infeasible_reason: expect.stringMatching(/reset/) });
  });

  test('run-transfer scores the worst, and leaves out a dead device with a warning', async () => {
    const { stdout, stderr } = await home.run([
      'run-transfer',
      '--config',
      small,
      '--backends',
      'fake_fez',
      'FakeBrisbane',
      'fake_kyoto',
    ]);
    const { per_backend_scores: scores, transfer_score, max_score } = JSON.parse(stdout);
    expect(Object.keys(scores)).toEqual(['fake_fez', 'fake_brisbane']);
    expect([transfer_score, max_score]).toEqual([
      Math.min(scores.fake_fez, scores.fake_brisbane),
      Math.max(scores.fake_fez, scores.fake_brisbane),
    ]);
    expect(stderr).toMatch(/warning: fake_kyoto is left out/);
  });

  test('steps go on from the default campaign, and give what a rung gives', async () => {
    const preview = await home.json(['run-challenger-set', '--config', small]);
    const first = await home.json(['run-step', '--config', small]);
    const second = await home.json(['run-step', '--config', small]);
    expect(preview.map((entry) => entry.experiment_id)).toEqual(first.challengers_tested);
    expect(first.winner_id).not.toBe(first.incumbent_before_id);
    expect(second).toMatchObject({ campaign: 'default', step_index: 2, incumbent_before_id: first.winner_id });

    const rung = await home.json(['run-rung', '--config', small]);
    expect(rung.steps.map((step) => ({ ...step, campaign: 'default' }))).toEqual([first, second]);
    expect(readFileSync(rung.lesson_path, 'utf8')).toBe(rung.lesson.narrative);
  });

  test('other settings get a campaign beside the default, and a removed store a new one', async () => {
    const step = async (...args) => {
      const { campaign, step_index } = await home.json(['run-step', '--config', small, ...args]);
      return `${campaign} ${step_index}`;
    };
    const beside = await step('--set', 'shots=99');
    expect(beside).toMatch(/^default-\w{8} 1$/);
    expect(await step('--set', 'shots=99')).toBe(beside.replace(/1$/, '2'));

    expect(await step('--store-dir', 'anew')).toMatch(/^anew-\w{8} 1$/);
    rmSync(join(home.folder, 'anew'), { recursive: true });
    expect(await step('--store-dir', 'anew')).toMatch(/^anew_2-\w{8} 1$/);
    expect(await step('--store-dir', 'anew')).toMatch(/^anew_2-\w{8} 2$/);
  });

  test('an infeasible start gives way, and infeasible challengers use no budget', async () => {
    const dimensions = {
      target_backend: ['fake_kyoto', 'fake_fez'],
      verification: ['both', 'z_only', 'x_only', 'none'],
    };
    const config = {
      bootstrap_incumbent: { target_backend: 'fake_kyoto' },
      search_space: { max_challengers_per_step: 3, dimensions },
    };
    const { stdout, stderr } = await home.run([
      'run-rung',
      '--config',
      home.rungFile('dead', smallRung({ ...config, step_budget: 1 })),
    ]);
    const [step] = JSON.parse(stdout).steps;
    expect(stderr).toMatch(/infeasible.*gives way.*fake_kyoto -> fake_fez/);
    expect(step.challengers_tested).toHaveLength(3);
    expect(step.infeasible_challengers.length).toBeGreaterThan(0);

    const hopeless = home.rungFile('hopeless', smallRung({ bootstrap_incumbent: { target_backend: 'fake_kyoto' } }));
    expect(await home.run(['run-rung', '--config', hopeless])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/every recipe in its search space/),
    });
  });

  test("a history past gRPC's usual 4 MB is archived", async () => {
    const bulky = {
      bootstrap_incumbent: { target_backend: 'fake_fez', noise_model: 'none', notes: '語'.repeat(2000) },
    };
    const { campaign } = await home.json(['run-rung', '--config', home.rungFile('bulky', longRung(1, 200, bulky))]);
    const [{ history }] = await sql(
      up.database_url,
      'SELECT history FROM runs WHERE campaign_id = $1 ORDER BY first_seen',
      campaign,
    );
    expect(gunzipSync(history).length).toBeGreaterThan(4 * 2 ** 20);
  });

  describe('a ratchet', () => {
    const start = { target_backend: 'fake_boston', shots: 300, repeats: 2, notes: 'the second' };
    const second = home.rungFile(
      'second',
      smallRung({ rung: 2, bootstrap_incumbent: start, transfer_backends: ['fake_boston', 'fake_fez'] }),
    );
    const command = ['run-ratchet', '--config', small, '--config', second, '--seed', '5'];
    let rungs;
    beforeAll(async () => void (rungs = await home.json(['--store-dir', 'store', ...command])));

    test("hands on the winner's circuit, while the next rung keeps its own settings and challenges it", () => {
      const { verification, encoder_style } = rungs[0].winner.spec;
      expect(readJson('store/rung_2/propagated_spec.json')).toMatchObject({ ...start, verification, encoder_style });
      const [challenger] = readJson('store/rung_2/ratchet_steps/step_0001.json').challengers_tested;
      expect(readJson(`store/rung_2/experiments/${challenger}.json`).spec).toMatchObject({
        ...start,
        verification: 'both',
      });
    });

    test('scores a rung with transfer backends by the worst', () => {
      const scores = readJson('store/rung_2/lesson_feedback.json').transfer_scores;
      expect(Object.keys(scores)).toEqual(['fake_boston', 'fake_fez']);
      expect(scores.fake_fez).toBeLessThan(scores.fake_boston);
      expect(rungs[1].winner.score).toBe(scores.fake_fez);
    });

    test("analyses a rung's winner as it was scored, on its worst backend", () => {
      const { winner } = rungs[1];
      const { witness, error_budget, front } = winner.analysis;
      expect(witness.value).toBe(winner.metrics.logical_magic_witness);
      expect(error_budget.logical_infidelity.total).toBeCloseTo(winner.metrics.logical_infidelity, 12);
      expect(front.recipes[0].logical_infidelity).toBeLessThanOrEqual(winner.metrics.logical_infidelity + 1e-12);
      expect(JSON.stringify(winner.analysis).length).toBeLessThan(10_000);
      expect(renderAnalysis(winner)).toMatch(/its lead is[^]*times less\.[^]*standard errors[^]*two-qubit gates \d+%/);
    });

    test("writes the original's files", () => {
      const files = [
        'experiments',
        'incumbent.json',
        'lesson.json',
        'lesson.md',
        'lesson_feedback.json',
        'ratchet_steps',
      ];
      expect(readdirSync(join(home.folder, 'store/rung_1')).sort()).toEqual(files);
      expect(readdirSync(join(home.folder, 'store/rung_1/experiments'))).toHaveLength(rungs[0].experiment_count);
      const winner = readJson(`store/rung_1/experiments/${readJson('store/rung_1/incumbent.json').experiment_id}.json`);
      expect(winner).toMatchObject({ final_score: rungs[0].winner.score, became_incumbent: true });
      const { latest, mean_expectation } = winner.cheap_result.counts_summary.logical_y;
      expect(latest.total_shots).toBe(256);
      expect(Math.abs(mean_expectation - winner.cheap_result.metrics.logical_y)).toBeLessThan(0.2);
    });

    test('runs each rung as its child', async () => {
      const child = await temporal(up.temporal_address, 'workflow', 'describe', '-w', `${rungs[0].campaign}/rung-2`);
      expect(child.workflowExecutionInfo).toMatchObject({
        type: { name: 'rung' },
        parentExecution: { workflowId: rungs[0].campaign },
      });
    });

    test('gives the same again under another id, and evaluates nothing twice', async () => {
      const count = () => sql(up.database_url, 'SELECT count(*) FROM evaluations');
      const before = await count();
      expect(await home.json([...command, '--campaign', 'again'])).toEqual(
        rungs.map((rung) => ({ ...rung, campaign: 'again' })),
      );
      expect(await count()).toEqual(before);
      const id = rungs[0].winner.experiment_id;
      expect(id.endsWith(fingerprintOf(rungs[0].winner.spec).slice(0, 12))).toBe(true);
    });

    test('prints its result when asked again, and refuses other settings by name', async () => {
      const repeated = await home.run([...command, '--store-dir', 'store']);
      expect([JSON.parse(repeated.stdout), repeated.stderr]).toEqual([
        rungs,
        expect.stringMatching(/finished already/),
      ]);
      cpSync(small, join(home.folder, 'edited.yaml'));
      writeFileSync(join(home.folder, 'edited.yaml'), 'patience: 7\n', { flag: 'a' });
      const changed = await home.run(['run-ratchet', '--config', 'edited.yaml', second, '--store-dir', 'store']);
      expect(changed.code).toBe(2);
      expect(changed.stderr).toMatch(/seed was 5, and is now 0\n\s+rung 1: patience was 2, and is now 7/);
    });
  });
});
