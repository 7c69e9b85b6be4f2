// How often an activity is tried, by a worker in this process whose simulator misbehaves.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { MOST_SILENT_ATTEMPTS } from '../../src/activities/attempts.js';
import type { Evaluator } from '../../src/activities/resources.js';
import { startThreads } from '../../src/runtime/threads.js';
import { startWorker } from '../../src/runtime/worker.js';
import { Home, eventually } from '../support/home.js';
import { Operator } from '../support/operator.js';
import { smallRung } from '../support/rungs.js';

const home = new Home();
let operator: Operator;
beforeAll(async () => void (operator = await Operator.of(home)));
afterAll(async () => {
  await operator.close();
  await home.close();
});

/** `before` runs ahead of each evaluation. */
function workerWith(before: () => unknown) {
  const threads = startThreads(1);
  const evaluator: Evaluator = { ...threads, evaluate: async (task) => (await before(), threads.evaluate(task)) };
  return startWorker(operator.services, { evaluator });
}

const experiment = (id: string, seed: number) => operator.run('experiment', id, { config: 'rung1', seed });

test('outages use up no tries, however many there are, and an unknown error has three', async () => {
  const outage = Object.assign(new Error('away'), { code: 'ECONNREFUSED' });
  const errors = [...Array(MOST_SILENT_ATTEMPTS + 1).fill(outage), new Error('odd'), new Error('odd')];
  const worker = await workerWith(() => errors.length > 0 && Promise.reject(errors.shift()));
  try {
    expect((await experiment('patient', 1)).score).toBeGreaterThan(0);
    errors.push(...Array(5).fill(new Error('odd')));
    await expect(experiment('broken', 2)).rejects.toThrow('odd');
    expect(errors).toHaveLength(2);
  } finally {
    await worker.stop();
  }
});

test('a worker that leaves hands on its work at once, and work that loses every worker fails its campaign', async () => {
  let isAtWork = false;
  const leaving = await workerWith(() => new Promise(() => (isAtWork = true)));
  await operator.start('experiment', 'fatal', { config: 'rung1', seed: 3 });
  await eventually('the evaluation', () => isAtWork);
  await leaving.stop();
  const [pending] = (await operator.workflow('fatal').describe()).raw.pendingActivities!;
  expect(pending.lastFailure?.message).toBe('The worker was stopped.');

  // A worker that dies says nothing. These say only that they failed, which spares the wait for each heartbeat.
  const { client } = operator.services;
  const { workflowService } = client;
  const poll = () => workflowService.pollActivityTaskQueue({ namespace: 'default', taskQueue: { name: 'qratchet' } });
  for (let deaths = 0; deaths < MOST_SILENT_ATTEMPTS; deaths++) {
    const { taskToken } = await client.withDeadline(Date.now() + 90_000, poll);
    const failure = { applicationFailureInfo: { nextRetryDelay: { nanos: 1e6 } } };
    await workflowService.respondActivityTaskFailed({ namespace: 'default', taskToken, failure });
  }
  const worker = await workerWith(() => {});
  try {
    await expect(operator.result('fatal')).rejects.toThrow(/evaluateAlone lost its worker 10 times/);
    expect((await operator.resume('fatal')).score).toBeGreaterThan(0);
  } finally {
    await worker.stop();
  }
});

test('a local activity that has lost every worker fails its campaign, and one that ends leaves no count', async () => {
  // A worker that dies leaves its count behind. This trigger stands for ten, and then nine, of them.
  const afterDeaths = (deaths: number) =>
    operator.query(`CREATE OR REPLACE FUNCTION died() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN NEW.attempts := NEW.attempts + ${deaths}; RETURN NEW; END';
      CREATE OR REPLACE TRIGGER died BEFORE INSERT ON local_attempts FOR EACH ROW EXECUTE FUNCTION died()`);
  const worker = await workerWith(() => {});
  try {
    await afterDeaths(MOST_SILENT_ATTEMPTS);
    await expect(operator.run('step', 'local', { config: smallRung() })).rejects.toThrow(/propose lost its worker 10/);
    await afterDeaths(MOST_SILENT_ATTEMPTS - 1);
    expect((await operator.resume('local')).winner_id).toBeTypeOf('string');
    expect(await operator.query('SELECT * FROM local_attempts')).toEqual([]);
  } finally {
    await worker.stop();
  }
});
