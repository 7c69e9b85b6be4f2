// Reset, terminate and delete from Temporal's own tools.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { listCampaigns, readCampaignStatus } from '../../src/client/status.js';
import { resumeCampaign } from '../../src/client/steer.js';
import { nullIfGone } from '../../src/runtime/archive.js';
import { hardwareRung, homeBeside, startBriskTemporal } from '../hardware/set-up.js';
import { StandIn } from '../hardware/stand-in.js';
import { type Home, type Running, eventually } from '../support/home.js';
import { Operator } from '../support/operator.js';
import { longRung, smallRung } from '../support/rungs.js';
import { temporal } from '../support/temporal.js';

const ibm = new StandIn();
const configs = [longRung(3), smallRung({ rung: 2, step_budget: 1 })];
let home: Home;
let operator: Operator;
let worker: Running;
let stopTemporal: () => void;
let undisturbed;

beforeAll(async () => {
  home = await homeBeside(ibm);
  stopTemporal = await startBriskTemporal(home);
  operator = await Operator.of(home);
  worker = home.start(['worker']);
  undisturbed = await operator.run('ratchet', 'undisturbed', { configs });
});
afterAll(async () => {
  await operator.close();
  stopTemporal();
  await home.close();
  ibm.close();
});

const workflow = (verb: string, id: string, ...rest: string[]) =>
  temporal(operator.address, 'workflow', verb, '-w', id, ...rest);
const rowsOf = (table: string, id: string) =>
  operator.query(`SELECT * FROM ${table} t WHERE campaign_id = $1 ORDER BY t::text`, id);
const actionsOf = async (id: string) => (await operator.audit(id)).steering.map(({ action }) => action);
const expectVerified = async (id: string) => expect((await operator.verify(id)).mismatch).toBeNull();

async function startPaused(id: string, type = 'ratchet', input: object = { configs }) {
  await operator.startPaused(type, id, input);
  await eventually('the starting recipe', () => operator.count('rungs', id));
  return operator.workflow(id);
}

test.each(['LastWorkflowTask', 'FirstWorkflowTask'])(
  'a paused ratchet that is reset to its %s stays paused, hears resume, and leaves no rung behind',
  async (type) => {
    await startPaused(type);
    const watching = operator.result(type);
    await workflow('reset', type, '--type', type, '--reason', 'a slip');
    await eventually('the restart', async () => (await operator.count('jobs', type)) === 2);
    expect(await readCampaignStatus(operator.services, type)).toMatchObject({ state: 'paused', step: 0 });
    expect(await operator.resume(type)).toEqual(undisturbed);
    expect(await watching).toEqual(undisturbed);
    const { jobs, steering, runs, warnings } = await operator.audit(type);
    expect(jobs.map(({ status }) => status)).toEqual(['terminated', 'completed']);
    expect(steering.map(({ action }) => action)).toEqual(['start', 'pause', 'reset', 'resume']);
    expect(steering[2]).toMatchObject({ by: 'unknown', detail: { reason: expect.stringContaining('a slip') } });
    expect(warnings).toEqual([expect.stringContaining('was reset')]);
    for (const { workflow_id, run_id } of runs)
      expect((await operator.workflow(workflow_id, run_id).describe()).closeTime).toBeDefined();
    await expectVerified(type);
  },
);

test('a rung that is reset under its ratchet goes on', async () => {
  await startPaused('child');
  await operator.reset('child/rung-1', ([first]) => first);
  await eventually('the restart', async () => (await operator.count('jobs', 'child')) === 2);
  expect(await operator.resume('child')).toEqual(undisturbed);
  expect((await operator.audit('child')).steering).toContainEqual(
    expect.objectContaining({ action: 'reset', workflow_id: 'child/rung-1' }),
  );
  await expectVerified('child');
});

test('a ratchet that is terminated and then reset does not wait for the rung that ended with it', async () => {
  await (await startPaused('revived')).terminate();
  await operator.reset('revived', (tasks) => tasks.at(-1), { exclude: ['Signal'] });
  await eventually('the restart', async () => (await operator.count('jobs', 'revived')) === 2);
  expect(await operator.resume('revived')).toEqual(undisturbed);
  await expectVerified('revived');
});

test('a campaign that is reset to after its cancellation is cancelled again, in the name of nobody new', async () => {
  const handle = await startPaused('cancelled');
  await handle.cancel();
  await expect(handle.result()).rejects.toThrow();
  await operator.reset('cancelled', (tasks) => tasks.at(-1));
  await expect(operator.result('cancelled')).rejects.toThrow();
  expect((await operator.audit('cancelled')).jobs.map(({ status }) => status)).toEqual(['cancelled', 'cancelled']);
  expect(await actionsOf('cancelled')).toEqual(['start', 'pause', 'cancel', 'reset']);
  await expectVerified('cancelled');
});

test.each(['rung', 'step'])('a finished %s that is reset to before a proposal keeps its one timeline', async (type) => {
  const handle = await startPaused(type, type, { config: longRung(3) });
  await handle.executeUpdate('propose', { args: [{ shots: 16 }] });
  const result = await operator.resume(type);
  const before = await Promise.all(['experiments', 'steps', 'lessons'].map((table) => rowsOf(table, type)));
  await operator.reset(type, (tasks) => tasks[2], { exclude: ['Update'] });
  expect(await operator.result(type)).toEqual(result);
  expect(await Promise.all(['experiments', 'steps', 'lessons'].map((table) => rowsOf(table, type)))).toEqual(before);
  expect((await operator.audit(type)).rungs[0].steps).toHaveLength(type === 'rung' ? 3 : 1);
  expect(await actionsOf(type)).toEqual(['start', 'pause', 'propose', 'resume', 'reset']);
  await expectVerified(type);
});

test('a hardware job is approved only by an update, and no reset pays for it again or loses its counts', async () => {
  await operator.start('rung', 'paid', { config: hardwareRung({ require_approval: true }), hardware: true });
  await eventually('the wait for approval', () => operator.count('hardware_jobs', 'paid'));
  await operator.workflow('paid').signal('approve');
  await eventually('the signal', async () => (await actionsOf('paid')).length > 1);
  expect(await actionsOf('paid')).toEqual(['start', 'ignored_signal']);
  await operator.workflow('paid').executeUpdate('approve');
  const result = await operator.result('paid');
  const [before] = await rowsOf('hardware_jobs', 'paid');
  expect(before.job).toMatchObject({ state: 'completed', qpu_seconds: 4 });

  // Each of these has its activity pending, which Temporal then runs again.
  const child = `paid/hardware-${before.job.batch}`;
  const { runId } = await operator.workflow(child).describe();
  for (const activity of ['record', 'sendHardwareJob']) {
    await operator.reset(
      child,
      (_, events) => {
        const at = events.findIndex(
          (event) => event.activityTaskScheduledEventAttributes?.activityType?.name === activity,
        );
        return events.slice(at).find((event) => event.workflowTaskCompletedEventAttributes);
      },
      { runId },
    );
    await expect(operator.workflow(child).result()).rejects.toMatchObject({ cause: { type: 'BehindRecord' } });
  }
  await operator.reset('paid', (tasks) => tasks[3], { exclude: ['Update'] });
  expect(await operator.result('paid')).toEqual(result);
  expect([await rowsOf('hardware_jobs', 'paid'), ibm.jobs.length]).toEqual([[before], 1]);
  expect(await operator.verify('paid')).toMatchObject({ mismatch: null, hardware_scores_recomputed: 2 });
});

test('an accepted proposal outlives a termination, and is tried once', async () => {
  const handle = await startPaused('proposed');
  await handle.executeUpdate('propose', { args: [{ set: { shots: 16 }, by: 'ada' }] });
  await handle.terminate();
  await operator.resume('proposed');
  const { rungs } = await operator.audit('proposed');
  const tried = rungs.flatMap(({ steps }) =>
    steps.map((step) => step.challengers.filter(({ origin }) => origin === 'proposed')),
  );
  expect(tried).toMatchObject([[{ mutation: 'shots: 256 -> 16' }], [], [], []]);
  expect((await rowsOf('proposals', 'proposed')).map(({ state }) => state)).toEqual(['accepted', 'settled']);
  await expectVerified('proposed');
});

test('what waits in a later rung is not spent on a finished one', async () => {
  await operator.start('ratchet', 'later', {
    configs: [smallRung({ step_budget: 1 }), longRung(2000, 2, { rung: 2 })],
  });
  const handle = operator.workflow('later');
  await eventually('the second rung', async () => (await operator.count('rungs', 'later')) === 2);
  await handle.signal('pause');
  await handle.executeUpdate('propose', { args: [{ shots: 16 }] });
  await handle.terminate();
  await resumeCampaign(operator.services, 'later');
  await eventually('the proposal to be tried', async () => (await operator.count('proposals', 'later')) === 2);
  await handle.signal('stop');
  expect(await operator.result('later')).toMatchObject([{ step_count: 1 }, { ended_by: 'stop' }]);
  expect(
    await operator.query("SELECT rung FROM experiments WHERE campaign_id = 'later' AND trial->>'origin' = 'proposed'"),
  ).toEqual([{ rung: 2 }]);
});

test('a campaign that Temporal deletes unarchived is no longer running, is still told, and resumes', async () => {
  await startPaused('deleted');
  worker.process.kill('SIGKILL');
  for (const id of ['deleted/rung-1', 'deleted']) await workflow('delete', id, '--yes');
  for (const id of ['deleted/rung-1', 'deleted'])
    await eventually('the deletion', async () => (await operator.workflow(id).describe().catch(nullIfGone)) === null);
  expect(await listCampaigns(operator.services)).toContainEqual(
    expect.objectContaining({ campaign: 'deleted', state: 'terminated', error: expect.stringContaining('deleted') }),
  );
  expect((await operator.audit('deleted')).rungs).toMatchObject([{ rung: 1, start: { origin: 'start' } }]);
  worker = home.start(['worker']);
  expect(await operator.resume('deleted')).toEqual(undisturbed);
  expect((await operator.audit('deleted')).lost_runs).toHaveLength(2);
  expect(await operator.verify('deleted')).toMatchObject({
    verdict: 'damaged',
    mismatch: expect.stringMatching(/is lost/),
  });
});
