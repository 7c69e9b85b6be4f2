// Who may spend: grants, ceilings and the account's quota, against the stand-in.
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { SpendingPolicy } from '../../src/activities/resources.js';
import { deleteCampaign } from '../../src/client/delete.js';
import { approveHardware } from '../../src/client/hardware/controls.js';
import { packagePath } from '../../src/config/files/package.js';
import { startThreads } from '../../src/runtime/threads.js';
import { startWorker } from '../../src/runtime/worker.js';
import { readHardwareJobs } from '../../src/store/queries.js';
import { type Home, eventually } from '../support/home.js';
import { Operator } from '../support/operator.js';
import { SUBMIT, hardwareRung, homeBeside, launch, startBriskTemporal } from './set-up.js';
import { StandIn, refusal } from './stand-in.js';

const ibm = new StandIn();
let home: Home;
let operator: Operator;
let stopTemporal: () => void;

beforeAll(async () => {
  home = await homeBeside(ibm);
  stopTemporal = await startBriskTemporal(home);
  operator = await Operator.of(home);
});
afterEach(() => {
  expect(ibm.violations).toEqual([]);
  ibm.reset();
});
afterAll(async () => {
  await operator.close();
  stopTemporal();
  await home.close();
  ibm.close();
});

/** By default, as a command or the library starts one. */
async function work(spending?: SpendingPolicy, evaluator = startThreads(1)) {
  const worker = await startWorker(operator.services, { evaluator, spending });
  onTestFinished(() => worker.stop());
}
const throughPort = (type: string, id: string, config = hardwareRung(), more = {}) =>
  launch(operator.services.client, type, id, [config], more);
const runThroughPort = async (...args: Parameters<typeof throughPort>) => (await throughPort(...args)).result();
const asOwner = (type: 'experiment' | 'ratchet', id: string, config = hardwareRung(), more = {}) =>
  operator.start(type, id, { configs: [config], hardware: true, ...more });
const jobsOf = (id: string) => readHardwareJobs(operator.services.database, id);
const waitingIn = (id: string) =>
  eventually('the wait', async () => (await jobsOf(id)).find(({ state }) => state === 'awaiting_approval'));
const approve = (id: string, batch?: string) => approveHardware(operator.services, id, { batch });
const NOT_GRANTED = /owner has not granted it/;

test("a campaign from Temporal's port spends nothing on a command's worker, even if resumed, until it is granted", async () => {
  await work();
  await expect(runThroughPort('experiment', 'port')).rejects.toThrow(/not granted it.\n.*approve port --batch \w+/);
  await expect(operator.resume('port')).rejects.toThrow(NOT_GRANTED);
  await expect(approve('port')).rejects.toThrow(/declined this batch: .* at most 12. To pay for it/);
  expect(ibm.count(SUBMIT)).toBe(0);
  expect(await approve('port', (await jobsOf('port'))[0].batch)).toMatchObject({ jobs: 1, cost_cap: 12 });
  expect((await operator.resume('port')).expensive_score).toBeGreaterThan(0);
  expect(ibm.count(SUBMIT)).toBe(1);
});

test("the owner's campaign pays with no prompt, through children and new runs, and its namesakes do not", async () => {
  await work();
  const settings = { max_qpu_seconds: 20, rep_delay: 1e-4 };
  ibm.disturb(SUBMIT, refusal(500, 9999, 'Internal error.'));
  await asOwner('ratchet', 'mine', hardwareRung(settings), { max_history_events: 30 });
  await operator.result('mine');
  expect(ibm.jobs.map(({ params }) => params.options.execution)).toEqual([{ rep_delay: 1e-4 }]);
  expect((await jobsOf('mine'))[0].estimated_qpu_seconds).toBeCloseTo(2 + 8000 * 120e-6, 1);

  for (const [id, hardware] of Object.entries({ alike: settings, greedy: { max_qpu_seconds: 1e6 } }))
    await expect(runThroughPort('experiment', id, hardwareRung(hardware), { campaign: 'mine' })).rejects.toThrow(
      NOT_GRANTED,
    );
  await expect(operator.resume('mine')).rejects.toThrow(NOT_GRANTED);
  expect(ibm.jobs).toHaveLength(1);
});

test('a grant ends with its run, passes to the run that resume starts, and goes with its campaign', async () => {
  await asOwner('experiment', 'twice');
  await operator.workflow('twice').terminate();
  await work();
  await expect(runThroughPort('experiment', 'twice')).rejects.toThrow(NOT_GRANTED);
  expect((await operator.resume('twice')).expensive_score).toBeGreaterThan(0);
  await deleteCampaign(operator.services, 'twice');
  expect(await operator.count('run_grants', 'twice')).toBe(0);
  expect(ibm.jobs).toHaveLength(1);
});

test("a grant's budget holds where the campaign's own record shows nothing spent", async () => {
  await asOwner('experiment', 'spent', hardwareRung({ max_qpu_seconds: 30 }));
  await operator.query("INSERT INTO submissions VALUES (DEFAULT, 'earlier', 'spent', false, 28)");
  await work();
  await expect(operator.result('spent')).rejects.toThrow(/grant is used up/);
  expect(ibm.jobs).toEqual([]);
});

test("with require_approval, only the owner's approve pays, and not for a namesake's batch by mistake", async () => {
  await work();
  const config = hardwareRung({ require_approval: true });
  await asOwner('experiment', 'ask', config);
  await waitingIn('ask');
  await operator.workflow('ask').executeUpdate('approve', { args: [{ by: 'the owner' }] });
  await expect(operator.result('ask')).rejects.toThrow(NOT_GRANTED);
  await throughPort('experiment', 'namesake', config, { campaign: 'ask' });
  await waitingIn('ask');
  await expect(approve('ask')).rejects.toThrow(/namesake was started through Temporal/);
  expect(ibm.jobs).toEqual([]);

  await asOwner('experiment', 'asked', config);
  await waitingIn('asked');
  await approve('asked');
  expect((await operator.result('asked')).expensive_score).toBeGreaterThan(0);
  expect(ibm.jobs).toHaveLength(1);
});

test('what an earlier release had started is granted by the migration, whatever text it holds', async () => {
  await work();
  await expect(runThroughPort('experiment', 'released')).rejects.toThrow(NOT_GRANTED);
  const odd = `{"odd":${JSON.stringify('\u0000 \ud800 \\u0000')},`;
  await operator.query("UPDATE jobs SET job = ($1 || substr(job::text, 2))::json WHERE campaign_id = 'released'", odd);
  await operator.query('DROP TABLE run_grants, job_grants, submissions, local_attempts');
  await operator.query(readFileSync(packagePath('src', 'store', 'migrations', '004-spending.sql'), 'utf8'));
  expect(await operator.count('job_grants', 'released')).toBe(1);
  await operator.query('DELETE FROM job_grants');
  expect((await operator.resume('released')).expensive_score).toBeGreaterThan(0);
});

test('no job goes that the account has no time for', async () => {
  await work();
  ibm.settings.usage = { usage_limit_seconds: 600, usage_consumed_seconds: 560 };
  await asOwner('experiment', 'quota', hardwareRung({ max_qpu_seconds: 600 }, { expensive_shots: 70_000 }));
  expect((await operator.result('quota')).hardware_failure).toMatch(/not sent: the instance has 40 of its 600/);
  expect(ibm.count(SUBMIT)).toBe(0);
});

test('rehearsal and scoring are given to the threads', async () => {
  const threads = startThreads(1);
  const names: string[] = [];
  await work(undefined, {
    ...threads,
    hardwareWork: (task, signal) => (names.push(task.name), threads.hardwareWork(task, signal)),
  });
  expect(
    (await runThroughPort('experiment', 'rehearsed', hardwareRung({ backend_name: null }))).expensive_score,
  ).toBeGreaterThan(0);
  expect(names).toEqual(['judgeFinalist', 'rehearse', 'compareWithModels']);
});

test('a ceiling holds over campaigns at once, a send in doubt, and a restart', async () => {
  const serve = async (...flags: string[]) => {
    const worker = home.start(['worker', ...flags]);
    await eventually('the worker', () => worker.printed.stderr.includes('is ready'));
    return { log: worker.printed.stderr, stop: () => (worker.process.kill('SIGINT'), worker.finished) };
  };
  const first = await serve('--max-qpu-seconds', '30');
  expect(first.log).toMatch(/holds an IBM key.*up to 30 seconds/);
  ibm.settings.holding = true;
  // IBM lists this one too late, so it is paid for and then sent again.
  ibm.disturb(SUBMIT, (usual) => (usual(), (ibm.jobs[0].unlisted = Infinity), 'drop'));
  const names = ['a', 'b', 'c', 'd'];
  const failures: string[] = [];
  for (const id of names) runThroughPort('experiment', id).catch(({ message }) => failures.push(message));
  await eventually('two campaigns that fail', () => failures.length >= 2);
  expect(failures.slice(0, 2)).toEqual(
    Array(2).fill(expect.stringMatching(/worker's ceiling.*--max-qpu-seconds is 30/)),
  );
  await first.stop();

  const second = await serve('--max-qpu-seconds', '30');
  await expect(runThroughPort('experiment', 'e')).rejects.toThrow(/30 QPU seconds are committed/);
  await second.stop();
  expect(ibm.jobs.map(({ cost }) => cost)).toEqual([12, 12, 6]);

  const strict = await serve('--require-grants');
  expect(strict.log).not.toMatch(/holds an IBM key/);
  await expect(runThroughPort('experiment', 'f')).rejects.toThrow(NOT_GRANTED);
  await strict.stop();
  expect(ibm.jobs).toHaveLength(3);
});
