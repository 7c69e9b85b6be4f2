// Hardware campaigns against the stand-in, on one `qratchet up`.
// They share a file because the last test searches all that the others stored and printed for secrets.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Client, Connection } from '@temporalio/client';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { type Addresses, type Home, type Running, eventually } from '../support/home.js';
import { smallRung } from '../support/rungs.js';
import { sql } from '../support/temporal.js';
import { LIST, POLL, SUBMIT, hardwareRung, homeBeside, launch, startBriskTemporal } from './set-up.js';
import { CALIBRATED_AT, CRN, KEY, StandIn, ok, refusal } from './stand-in.js';

const ibm = new StandIn();
let home: Home;
let up: Running & Addresses;
let client: Client;
let stopTemporal: () => void;
/** All that commands printed. */
const printed: string[] = [];

const startWorker = async () => (up = await home.up({ QRATCHET_LOG: 'trace', OTHER_SECRET: 'never-for-ibm' }));

beforeAll(async () => {
  home = await homeBeside(ibm);
  stopTemporal = await startBriskTemporal(home);
  await startWorker();
  client = new Client({ connection: await Connection.connect({ address: up.temporal_address }) });
});
afterEach(() => {
  expect(ibm.violations).toEqual([]);
  ibm.reset();
});
afterAll(async () => {
  await client.connection.close();
  stopTemporal();
  await home.close();
  ibm.close();
});

const start = (type: string, id: string, config = hardwareRung(), more = {}) =>
  launch(client, type, id, [config], more);
const step = async (id: string, config = hardwareRung()) => (await start('step', id, config)).result();
const experiment = async (id: string, config = hardwareRung()) => (await start('experiment', id, config)).result();
const rows = async (table: string, column: string, id: string) =>
  (await sql(up.database_url, `SELECT ${column} FROM ${table} WHERE campaign_id = $1 ORDER BY recorded_at`, id)).map(
    (row) => row[column],
  );
const jobsOf = (id: string) => rows('hardware_jobs', 'job', id);
const inState = (id: string, state: string) =>
  eventually(`a job that is ${state}`, async () => (await jobsOf(id)).find((job) => job.state === state));

/** Waits until the campaign's `hardware` workflow has continued as new. */
async function continued(id: string): Promise<void> {
  const { batch } = await inState(id, 'queued');
  const child = client.workflow.getHandle(`${id}/hardware-${batch}`);
  await eventually('a continued run', async () => {
    const { runId, raw } = await child.describe();
    return runId !== raw.workflowExecutionInfo!.firstRunId;
  });
}

async function command(...args: string[]) {
  const { code, stdout, stderr } = await home.run(args, { QRATCHET_LOG: 'trace' });
  printed.push(stdout, stderr);
  return { code, stderr, json: stdout && JSON.parse(stdout) };
}

describe('deciding', () => {
  test('a challenger that wins in simulation but loses on hardware does not take over', async () => {
    // The machine scrambles every circuit that has no checks.
    ibm.settings.distort = (probabilities, { registers }) =>
      registers.length > 1 ? probabilities : Object.fromEntries(Object.keys(probabilities).map((bits) => [bits, 1]));
    const file = home.rungFile('upset', hardwareRung());
    const { json, code } = await command('run-rung', '--config', file, '--hardware', '--campaign', 'upset');
    expect(code).toBe(0);
    const [{ promoted_challengers, winner_id, incumbent_before_id, verdicts }] = json.steps;
    expect(promoted_challengers).toHaveLength(1);
    expect(winner_id).toBe(incumbent_before_id);
    expect(verdicts[promoted_challengers[0]]).toMatch(/^Promoted, but lost: it scored .* on hardware/);
    expect(json.lesson.what_seems_hardware_specific.join(' ')).toMatch(
      /on ibm_fez disagrees with simulation.*did not win/,
    );

    expect(ibm.jobs).toHaveLength(1);
    expect(ibm.jobs[0].params.pubs.map((pub) => pub[2])).toEqual(Array(2 * 4 * 2).fill(500));
    const trials = await rows('experiments', 'trial', 'upset');
    expect(trials).toHaveLength(2);
    for (const { expensive } of trials) {
      expect(expensive.standard_error).toBeGreaterThan(0);
      expect(expensive.run).toMatchObject({ backend: 'ibm_fez', simulated: false, calibrated_at: CALIBRATED_AT });
      expect(
        await sql(up.database_url, 'SELECT 1 FROM blobs WHERE hash = $1', expensive.run.calibration_hash),
      ).toHaveLength(1);
    }
    const { json: audit } = await command('audit', 'upset', '--verify');
    expect(audit.verification).toMatchObject({ verified: true, runs_replayed: 2, steps_decided_again: 1 });
    expect(audit.hardware_usage).toMatchObject({ jobs: 1, qpu_seconds: 4, resource_units: 2, simulated: false });
  });

  test('a run in which no shot is accepted scores 0', async () => {
    ibm.settings.distort = () => ({ '000011': 1 });
    const result = await experiment('collapse');
    expect(result).toMatchObject({ score: 0, failure_mode: 'postselection collapse' });
    expect(result.expensive_metrics).toMatchObject({ acceptance_rate: 0, logical_x: 0, queue_cost_proxy: 1 });
  });

  test('hardware_budget limits the challengers, and the incumbent goes only where asked', async () => {
    const search_space = { max_challengers_per_step: 2, dimensions: { verification: ['both', 'z_only', 'none'] } };
    const policy = { hardware_budget: 1, confirm_incumbent_on_hardware: false };
    const result = await step('few', hardwareRung({}, policy, { search_space }));
    expect(result.verdicts[result.promoted_challengers[1]]).toMatch(/hardware_budget is 1/);
    expect(ibm.jobs.map((job) => job.params.pubs.length)).toEqual([8]);
  });

  test('a fake backend rehearses the tier, says so, and asks IBM nothing', async () => {
    const result = await step('rehearsal', hardwareRung({ backend_name: null }));
    expect(result.winner_id).toBe(result.promoted_challengers[0]);
    expect(result.expensive_tier_result).toMatch(/^Simulated rehearsal on fake_fez/);
    expect(JSON.stringify(result)).not.toMatch(/on hardware/);
    expect(await jobsOf('rehearsal')).toMatchObject([{ state: 'completed', simulated: true, ibm_job_id: null }]);
    const realistic = hardwareRung({ backend_name: null });
    realistic.bootstrap_incumbent.noise_model = 'realistic';
    await step('realistic', realistic);
    // This rehearsal draws its counts from `realistic`, so that model is as near as its shot noise.
    const { hardware_results } = (await command('audit', 'realistic')).json;
    const fits = hardware_results.flatMap(({ comparison }) => Object.values(comparison).map(({ models }) => models));
    const total = (model, key = 'distance') => fits.reduce((sum, each) => sum + each[model][key], 0);
    expect(fits).toHaveLength(8);
    expect(Math.abs(total('realistic') / total('realistic', 'shot_noise_distance') - 1)).toBeLessThan(0.25);
    expect(total('scheduled')).toBeGreaterThan(total('realistic'));
    expect(total('none')).toBeGreaterThan(1.5 * total('realistic'));
    expect(await step('rehearsal-again', hardwareRung({ backend_name: null }))).toEqual(result);
    expect(ibm.calls).toEqual([]);
  });

  test("a recipe on one of IBM's devices is simulated under the calibration pulled at the start", async () => {
    const file = home.rungFile('live', smallRung());
    const { json } = await command('run-experiment', '--config', file, '--set', 'target_backend=ibm_kingston');
    const twin = await start('experiment', 'twin', smallRung(), {
      hardware: false,
      set: { target_backend: 'fake_kingston' },
    });
    expect(json.score).toBeCloseTo((await twin.result()).score, 6);
    expect([ibm.count(/ibm_kingston\/properties/), ibm.jobs.length]).toEqual([1, 0]);
  });
});

describe('never paying twice', () => {
  const after = (reply) => (usual) => (usual(), reply);

  // Each shape of results takes its turn here.
  test.each([
    ['a 500 after creation', after(refusal(500, 9999, 'Internal error.')), 0, 1, 'plain'],
    ['a dropped connection', after('drop'), 0, 1, 'qiskit'],
    ['an answer that cannot be read', after({ status: 200, body: '<html>' }), 0, 1, 'executor'],
    ['a job that is slow to be listed', after('drop'), 5, 1, 'plain'],
    ['a 500 before creation', refusal(500, 9999, 'Internal error.'), 0, 2, 'plain'],
    ['a 429', refusal(429, 1000, 'Slow down.'), 0, 2, 'plain'],
  ] as const)('exactly one job exists after %s', async (name, fault, unlisted, submissions, shape) => {
    Object.assign(ibm.settings, { unlisted, shape });
    ibm.disturb(SUBMIT, fault);
    const { hardware_run, metrics, expensive_metrics } = await experiment(name);
    expect([ibm.jobs.length, ibm.count(SUBMIT)]).toEqual([1, submissions]);
    expect(hardware_run.job_ids).toEqual([ibm.jobs[0].id]);
    expect(expensive_metrics.logical_magic_witness).toBeCloseTo(metrics.logical_magic_witness, 0.8);
    expect(expensive_metrics.acceptance_rate).toBeCloseTo(metrics.acceptance_rate, 0.8);
  });

  test('exactly one job exists after SIGKILL of the worker before, during and after submission', async () => {
    const undisturbed = await step('undisturbed');
    expect(undisturbed.winner_id).toBe(undisturbed.promoted_challengers[0]);
    ibm.reset();
    // Three campaigns, each held at one of those requests, so that one kill catches them all.
    const results = [];
    for (const [id, route] of Object.entries({ before: LIST, during: SUBMIT, after: POLL })) {
      const held = new Promise<void>((resolve) => ibm.disturb(route, (usual) => (usual(), resolve(), 'hang')));
      results.push((await start('step', id)).result);
      await held;
    }
    up.process.kill('SIGKILL');
    const { stdout, stderr } = await up.finished;
    printed.push(stdout, stderr);
    expect(ibm.jobs).toHaveLength(2);
    expect((await Promise.all(['before', 'during', 'after'].map(jobsOf))).flat()).toMatchObject([
      { state: 'sending', ibm_job_id: null },
      { state: 'sending', ibm_job_id: null },
      { state: 'queued', ibm_job_id: ibm.jobs[1].id },
    ]);
    await startWorker();
    for (const result of results) expect(await result()).toEqual(undisturbed);
    expect([new Set(ibm.jobs.map(({ tags }) => `${tags}`)).size, ibm.count(SUBMIT)]).toEqual([3, 3]);
  });

  test.each([
    ['is kept if it is running by then', { status: 'Running' }, ['Completed', 'Cancelled']],
    ['is let go if it has failed', { status: 'Failed' }, ['Failed', 'Completed']],
  ])('a twin that is listed only after the job was sent again %s', async (name, state, ends) => {
    ibm.disturb(SUBMIT, (usual) => (usual(), Object.assign(ibm.jobs[0], { unlisted: 7, state }), 'drop'));
    const { hardware_run } = await experiment(name);
    expect(ibm.jobs.map((job) => job.state.status)).toEqual(ends);
    const [kept, twin] = ends[0] === 'Completed' ? ibm.jobs : ibm.jobs.toReversed();
    expect(hardware_run.job_ids).toEqual([kept.id]);
    expect(await jobsOf(name)).toMatchObject([{ duplicates: [twin.id] }]);
  });

  test('an outcome that stays unknown stops the campaign, which later adopts the job', async () => {
    ibm.disturb(SUBMIT, (usual) => (usual(), ibm.disturb(LIST, refusal(403, 1, 'No.'), Infinity), 'drop'));
    await expect(step('doubt')).rejects.toThrow(/outcome is unknown.*tagged qratchet-.*\n.*qratchet resume doubt/);
    ibm.mend();
    const result = await step('doubt');
    expect(result.winner_id).toBe(result.promoted_challengers[0]);
    expect(ibm.count(SUBMIT)).toBe(1);
  });

  test('a queued job outlives its token, many runs and a termination', async () => {
    ibm.settings.holding = true;
    const { handle } = await start('rung', 'long', hardwareRung(), { max_history_events: 40 });
    const runs = () => sql(up.database_url, "SELECT 1 FROM runs WHERE workflow_id LIKE 'long/hardware-%'");
    await inState('long', 'queued');
    ibm.expireTokens();
    await eventually('continued runs', async () => (await runs()).length >= 3);
    await handle.terminate();
    ibm.settings.holding = false;
    expect((await command('resume', 'long')).json.winner.spec.verification).toBe('none');
    expect(ibm.count(SUBMIT)).toBe(1);
    expect((await command('audit', 'long', '--verify')).json.verification.mismatch).toBeNull();
  });
});

describe('paid results', () => {
  const RESULTS = /results$/;
  const METRICS = /metrics$/;
  const reasonOf = (id: string, reason: RegExp) =>
    eventually(`${reason}`, async () => (await jobsOf(id)).find((job) => reason.test(job.reason)));
  const blobText = async (hash: string) =>
    JSON.parse(
      gunzipSync((await sql(up.database_url, 'SELECT body FROM blobs WHERE hash = $1', hash))[0].body).toString(),
    );

  test("results that answer 204 for 80 of the pace's seconds and more are collected, with one job paid for", async () => {
    // At the usual pace, these twenty polls take over six minutes.
    ibm.disturb(RESULTS, { status: 204 }, 20);
    const { result } = await start('experiment', 'late');
    await reasonOf('late', /completed it, but holds no results yet/);
    expect((await result()).expensive_score).toBeGreaterThan(0);
    expect([ibm.count(SUBMIT), ibm.count(RESULTS)]).toEqual([1, 21]);
  });

  test('results that cannot be read are kept as text, decide nothing, and are collected by resume', async () => {
    ibm.disturb(RESULTS, ok('{"a new": "shape"}'), Infinity);
    await expect(step('unread')).rejects.toThrow(/none of the known shapes.*\n.*qratchet resume unread/);
    const [kept] = await jobsOf('unread');
    expect([await blobText(kept.results_hash), await rows('steps', 'step', 'unread')]).toEqual([
      '{"a new": "shape"}',
      [],
    ]);
    ibm.mend();
    const { json } = await command('resume', 'unread');
    expect([json.winner_id, ibm.count(SUBMIT)]).toEqual([json.promoted_challengers[0], 1]);
    expect(await blobText((await jobsOf('unread'))[0].results_hash)).toContain('"samples"');
  });

  test('cancel ends the wait for results, in the state that 0.1.0 left them in, and resume then collects them', async () => {
    ibm.disturb(RESULTS, { status: 204 }, Infinity);
    const { handle, result } = await start('experiment', 'given-up');
    await reasonOf('given-up', /holds no results yet/);
    await handle.cancel();
    await expect(result()).rejects.toThrow();
    expect(await jobsOf('given-up')).toMatchObject([
      { state: 'failed', reason: expect.stringMatching(/^its results cannot be used/) },
    ]);
    ibm.mend();
    expect((await command('resume', 'given-up')).json.expensive_score).toBeGreaterThan(0);
    expect(ibm.count(SUBMIT)).toBe(1);
  });

  test('a charge that is slow to be final is asked for again, also before the next batch is priced', async () => {
    ibm.disturb(METRICS, ok({ usage: { status: 'pending' } }), 10);
    const fewerShots = { rung: 2, score: {}, search_space: { dimensions: { shots: [256, 16] } } };
    // The first job's cap would leave too little for the second.
    const configs = [hardwareRung({ max_qpu_seconds: 14 }), hardwareRung({ max_qpu_seconds: 14 }, {}, fewerShots)];
    await (await launch(client, 'ratchet', 'pending', configs)).result();
    expect((await jobsOf('pending')).map(({ qpu_seconds }) => qpu_seconds)).toEqual([4, 4]);
  });

  test('a queued job says why it waits', async () => {
    const usage = { usage_limit_reached: true, time_available_at: '2027-01-17T00:00:00Z' };
    Object.assign(ibm.settings, { holding: true, usage });
    const { result } = await start('experiment', 'waiting');
    await reasonOf('waiting', /^the instance has reached its usage limit.*2027-01-17T00:00:00Z$/);
    Object.assign(ibm.settings, { usage: {}, deviceStatus: { state: false, status: 'maintenance' } });
    await reasonOf('waiting', /^ibm_fez is offline.*maintenance/);
    ibm.settings.holding = false;
    await result();
    expect(await jobsOf('waiting')).toMatchObject([{ state: 'completed', reason: null }]);
  });

  test('the executor gives the score that the sampler would, and the spread of repeats moves neither', async () => {
    const sampled = await experiment('by-sampler');
    ibm.settings.programs = ['executor'];
    expect((await experiment('by-executor')).expensive_metrics).toEqual(sampled.expensive_metrics);
    expect(await jobsOf('by-executor')).toMatchObject([{ program: 'executor', sends: 1 }]);
    expect([ibm.jobs.length, sampled.expensive_metrics.stability_score]).toEqual([2, 1]);
  });
});

describe('failing', () => {
  const firewall = { status: 403, body: '<html>Blocked. Ray ID: <b>8f2a41c07d3e</b></html>' };

  test.each([
    [
      'failed',
      () => (ibm.settings.ending = { status: 'Failed', reason_code: 1517, reason: 'Bad.' }),
      /failed: code 1517: Bad/,
    ],
    ['cancelled', () => (ibm.settings.ending = { status: 'Cancelled' }), /was cancelled/],
    ['too long', () => (ibm.settings.ending = { status: 'Cancelled', reason_code: 1305 }), /too long for its cost cap/],
    ['blocked', () => ibm.disturb(SUBMIT, firewall), /not sent: IBM answered 403 .*Ray ID 8f2a41c07d3e/],
    ['at its limit', () => ibm.disturb(SUBMIT, refusal(409, 1, 'Usage limit.')), /not sent: .*Usage limit/],
  ])('a job that is %s leaves the incumbent in place', async (name, arrange, reason) => {
    arrange();
    const result = await step(name);
    expect(result.winner_id).toBe(result.incumbent_before_id);
    expect(result.expensive_tier_result).toMatch(reason);
    expect(ibm.count(SUBMIT)).toBe(1);
  });

  test.each([
    [
      hardwareRung({ backend_name: 'ibm_brisbane' }),
      /ibm_brisbane was retired on 2025-11-03. Available: ibm_fez, ibm_kingston\./,
    ],
    [hardwareRung({ backend_name: 'fake_fezz' }), /Did you mean "fake_fez"/],
    [hardwareRung({ token_env_var: 'OTHER_SECRET' }), /QRATCHET_IBM_TOKEN_VARS/],
    [hardwareRung({ instance: 'lost' }), /one of: paid, free/],
    [smallRung(), /enable_hardware: true/],
  ])('a campaign that cannot use hardware does not start (%#)', async (config, message) => {
    await expect(step('refused', config)).rejects.toThrow(message);
    expect(await rows('jobs', 'job', 'refused')).toEqual([]);
    expect(JSON.stringify(ibm.calls)).not.toContain('never-for-ibm');
  });
});

test('a batch for two devices is two jobs, and the second is not paid for once the first has failed', async () => {
  const dimensions = { target_backend: ['ibm_kingston', 'ibm_fez'], verification: ['both', 'none'] };
  const bootstrap_incumbent = { target_backend: 'ibm_kingston', optimization_level: 1 };
  const changes = { bootstrap_incumbent, search_space: { dimensions } };
  const config = hardwareRung({ backend_name: null }, {}, changes);
  const result = await step('two-devices', config);
  expect(result.winner_id).not.toBe(result.incumbent_before_id);
  expect(ibm.jobs.map(({ backend, params }) => [backend, params.pubs.length])).toEqual([
    ['ibm_kingston', 16],
    ['ibm_fez', 8],
  ]);
  ibm.settings.ending = { status: 'Failed' };
  await step('one-device', config);
  expect((await jobsOf('one-device')).map(({ state }) => state)).toEqual(['failed', 'not_sent']);
  expect(ibm.jobs).toHaveLength(3);
});

describe('spending', () => {
  /** The second rung starts from `none`, and simulation then promotes fewer shots. */
  const twoRungs = (hardware: object) => [
    hardwareRung(hardware),
    hardwareRung(hardware, {}, { rung: 2, score: {}, search_space: { dimensions: { shots: [256, 16] } } }),
  ];

  test.each([
    [{ max_jobs: 1 }, /over budget, as the campaign has sent 1 job.*max_jobs is 1/],
    [{ max_qpu_seconds: 8 }, /over budget, as the campaign has committed 4 QPU seconds.*max_qpu_seconds is 8/],
  ])('%j holds across rungs', async (limit, reason) => {
    const id = Object.keys(limit)[0];
    await (await launch(client, 'ratchet', id, twoRungs(limit))).result();
    const [, second] = await rows('steps', 'step', id);
    expect(second.expensive_tier_result).toMatch(reason);
    expect(second.winner_id).toBe(second.incumbent_before_id);
    expect(ibm.jobs).toHaveLength(1);
    expect(ibm.jobs[0].cost).toBeLessThanOrEqual(limit.max_qpu_seconds ?? 14);
  });

  test('each job waits for its own approval, and a stop ends the wait', async () => {
    const { handle, result } = await launch(client, 'ratchet', 'ask', twoRungs({ require_approval: true }));
    const { batch } = await inState('ask', 'awaiting_approval');
    const request = { batch, purpose: 'rung 1, step 1', backends: ['ibm_fez'], circuits: 16, shots: 8000 };
    expect(await handle.query('status')).toMatchObject({ awaiting_approval: request });
    expect(await handle.query('__temporal_workflow_metadata')).toMatchObject({
      currentDetails: expect.stringMatching(/Awaiting the `approve` update.*8000 shots/),
    });
    expect((await command('status', 'ask')).json).toMatchObject({ awaiting_approval: request, hardware_usage: null });
    for (const bad of [{ batch: 'other' }, { by: 7 }, 'yes'])
      await expect(handle.executeUpdate('approve', { args: [bad] })).rejects.toThrow();
    expect(ibm.jobs).toEqual([]);

    expect((await command('approve', 'ask', '--by', 'ada')).json.approved).toMatchObject(request);
    await inState('ask', 'completed');
    await inState('ask', 'awaiting_approval');
    expect(await handle.query('status')).toMatchObject({ hardware_usage: { jobs: 1, qpu_seconds: 4 } });
    await handle.signal('stop');
    await result();
    expect(ibm.jobs).toHaveLength(1);
    const { json: audit } = await command('audit', 'ask', '--verify');
    expect(audit.verification.mismatch).toBeNull();
    expect(audit.steering).toContainEqual(expect.objectContaining({ action: 'approve', detail: { by: 'ada' } }));
    expect(audit.hardware_jobs[1]).toMatchObject({
      state: 'not_sent',
      reason: expect.stringMatching(/stopped before/),
    });
  });

  test.each(['running', 'terminated'])('cancelling a campaign that is %s cancels its job', async (id) => {
    ibm.settings.holding = true;
    const { handle } = await start('ratchet', id, hardwareRung(), { max_history_events: 40 });
    await continued(id);
    if (id === 'terminated') await handle.terminate();
    const { json } = await command('cancel', id);
    expect(json).toMatchObject({ state: 'cancelled', hardware_jobs: [{ state: 'cancelled', qpu_seconds: 0 }] });
    expect(ibm.jobs.map(({ state }) => state.status)).toEqual(['Cancelled']);
  });

  test('so does cancelling it while the job is in doubt', async () => {
    ibm.settings.holding = true;
    ibm.disturb(SUBMIT, async (usual) => (usual(), await client.workflow.getHandle('mid-air').cancel(), 'drop'));
    await expect(experiment('mid-air')).rejects.toThrow(/cancel/i);
    expect(ibm.jobs.map(({ state }) => state.status)).toEqual(['Cancelled']);
  });
});

test('no history, table or log holds the key, a token or the CRN, even where IBM echoes them', async () => {
  const echo = (status: number) => (_, call) => refusal(status, 1, `${KEY} ${JSON.stringify(call.headers)}`);
  ibm.disturb(SUBMIT, echo(500));
  ibm.disturb(POLL, echo(400));
  ibm.settings.ending = { status: 'Failed', reason: `${KEY} ${ibm.tokens.at(-1)} ${CRN}` };
  expect((await experiment('echo')).hardware_failure).toContain('[secret]');
  const unarchived = () => sql(up.database_url, 'SELECT 1 FROM runs WHERE history IS NULL');
  await eventually('the archive', async () => (await unarchived()).length === 0);

  const places = new Map([['logs', [up.printed.stdout, up.printed.stderr, ...printed].join()]]);
  const readable = (value: unknown) => (Buffer.isBuffer(value) ? gunzipSync(value).toString() : JSON.stringify(value));
  for (const { tablename } of await sql(
    up.database_url,
    "SELECT tablename FROM pg_tables WHERE schemaname = 'public'",
  )) {
    const all = await sql(up.database_url, `SELECT * FROM ${tablename}`);
    places.set(tablename, all.flatMap(Object.values).map(readable).join());
  }
  // Temporal's own files also hold the histories of the campaigns that were refused.
  const files = readdirSync(home.folder).filter((name) => name.startsWith('temporal.db'));
  places.set('temporal', files.map((name) => readFileSync(join(home.folder, name), 'latin1')).join());
  // The search can see into the histories.
  for (const place of ['runs', 'temporal']) expect(places.get(place)).toContain('Bearer [secret]');
  const secrets = [KEY, encodeURIComponent(KEY), CRN, ...ibm.tokens];
  expect(
    [...places].filter(([, text]) => secrets.some((secret) => text.includes(secret))).map(([name]) => name),
  ).toEqual([]);
});
