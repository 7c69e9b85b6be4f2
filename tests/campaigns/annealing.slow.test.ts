// Runs of annealing as activities, and the workflow type `discover`, on real servers with workers of one thread.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readOpenRuns } from '../../src/client/annealing.js';
import { packagePath } from '../../src/config/files/package.js';
import { Home, type Running, eventually } from '../support/home.js';
import { Operator } from '../support/operator.js';
import { temporal } from '../support/temporal.js';

const home = new Home({ QRATCHET_THREADS: '1' });
let operator: Operator;
let worker: Running;
beforeAll(async () => {
  operator = await Operator.of(home);
  worker = home.start(['worker']);
});
afterAll(async () => {
  await operator.close();
  await home.close();
});

const example = (name) => readFileSync(packagePath('examples/protocols', name), 'utf8');
const search = (runs, moves) => ({
  protocol: example('h_412.yaml'),
  circuit: example('h_412.qasm'),
  device: 'fake_fez',
  noise: 'scheduled',
  set: { step_budget: 1, max_challengers_per_step: runs, moves_per_challenger: moves, optimization_level: 1 },
});
const pendingRuns = async (id) =>
  ((await operator.workflow(id).describe()).raw.pendingActivities ?? []).filter(
    ({ activityType }) => activityType.name === 'anneal',
  );
const STARTED = 2;
const workersAtWork = async (id) =>
  (await pendingRuns(id)).filter(({ state }) => state === STARTED).map(({ lastWorkerIdentity }) => lastWorkerIdentity);

test("Temporal's own command starts a discovery from texts, and bad input fails at once with its cause", async () => {
  const execute = (id, input) =>
    temporal(
      operator.address,
      'workflow',
      'execute',
      '--type',
      'discover',
      '--task-queue',
      'qratchet',
      '-w',
      id,
      '--input',
      JSON.stringify(input),
    );
  const { result } = await execute('texts', { ...search(2, 3000), max_history_events: 1 });
  expect(result.winner.spec).toMatchObject({
    protocol: expect.stringMatching(/^h_412@/),
    circuit: expect.stringMatching(/^found@/),
  });
  expect(result.fault_distance.winner.detect).toBeGreaterThanOrEqual(result.fault_distance.start.detect);
  expect(result.winner.analysis).toMatchObject({ lead: expect.any(Number), error_budget: {}, drifted: {} });
  expect(await home.json(['status', 'texts'])).toMatchObject({ kind: 'discover', state: 'completed' });
  expect(await operator.verify('texts')).toMatchObject({ verified: true });

  await expect(execute('other', { ...search(1, 1), protocol: 'cz_422' })).rejects.toThrow(
    /is no preparation of cz_422/,
  );
  await expect(execute('nowhere', { protocol: 'cz_422' })).rejects.toThrow(/device: give a device/);
  await expect(execute('nothing', null)).rejects.toThrow(/give one JSON object/);
});

test('each worker takes as many runs as it has threads, and a cancel frees them', async () => {
  const second = home.start(['worker']);
  const handle = await operator.discover('endless', search(4, 1e8));
  await eventually('two workers at work', async () => new Set(await workersAtWork('endless')).size === 2);
  expect(await workersAtWork('endless')).toHaveLength(2);
  expect(await pendingRuns('endless')).toHaveLength(4);
  await handle.cancel();
  // With its thread still annealing, neither worker could do this.
  expect((await operator.run('experiment', 'after', { config: 'rung1' })).score).toBeGreaterThan(0);
  second.process.kill('SIGTERM');
  await second.finished;
});

test('a run whose worker is killed goes on from its checkpoint, to the same winner', async () => {
  const input = search(1, 300_000);
  const whole = await (await operator.discover('whole', input)).result();
  const handle = await operator.discover('killed', input);
  const shareDone = async () => (await readOpenRuns(operator.services, 'killed')).at(0) ?? 0;
  const before = await eventually('a checkpoint', async () => ((await shareDone()) > 0.4 ? shareDone() : 0));
  worker.process.kill('SIGKILL');
  await worker.finished;
  worker = home.start(['worker']);
  const shares = [];
  const attempts = new Set();
  await eventually('the run to end', async () => {
    for (const { attempt } of await pendingRuns('killed')) attempts.add(attempt);
    const open = await readOpenRuns(operator.services, 'killed');
    shares.push(...open);
    return open.length === 0;
  });
  expect(attempts).toContain(2);
  expect(Math.min(...shares)).toBeGreaterThanOrEqual(before);
  expect((await handle.result()).winner).toEqual(whole.winner);
});
