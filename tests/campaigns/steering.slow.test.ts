// Campaigns driven from Temporal's own command and UI, and from qratchet's, with only `qratchet up`'s worker running.
import { Client, Connection } from '@temporalio/client';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CHROMIUM, launchChromium } from '../support/chromium.js';
import { type Addresses, Home, eventually } from '../support/home.js';
import { longRung, smallRung } from '../support/rungs.js';
import { sql, temporal } from '../support/temporal.js';

const home = new Home();
let up: Addresses;
/** Acts at a chosen moment, which a command's start would miss. */
let client: Client;
beforeAll(async () => {
  up = await home.up();
  client = new Client({ connection: await Connection.connect({ address: up.temporal_address }) });
});
afterAll(async () => {
  await client.connection.close();
  await home.close();
});

const workflow = (verb: string, id: string, ...rest: string[]) =>
  temporal(up.temporal_address, 'workflow', ...verb.split(' '), '-w', id, ...rest);
const launch = (verb: string, type: string, id: string, input: unknown) =>
  workflow(verb, id, '--type', type, '--task-queue', 'qratchet', '--input', JSON.stringify(input));
const statusOf = async (id: string) => (await workflow('query', id, '--name', 'status')).queryResult[0];
const stepCount = async (id: string) =>
  Number((await sql(up.database_url, 'SELECT count(*) FROM steps WHERE campaign_id = $1', id))[0].count);

/** The number of steps once it has stayed the same for a second. */
async function stepsAtRest(id: string): Promise<number> {
  let last = { count: -1, since: 0 };
  await eventually('the steps to cease', async () => {
    const count = await stepCount(id);
    if (count !== last.count) last = { count, since: Date.now() };
    return Date.now() - last.since > 1500;
  });
  return last.count;
}

test('a shipped rung starts from the temporal command, and can be found by its search attributes', async () => {
  const { result } = await launch('execute', 'ratchet', 'shipped', { configs: ['rung1'] });
  expect(result).toHaveLength(1);
  const query = `QratchetCampaign = 'shipped' AND QratchetRung = 1 AND QratchetBestScore >= ${result[0].winner.score - 1e-9}`;
  await eventually(
    'both workflows',
    async () => (await temporal(up.temporal_address, 'workflow', 'list', '--query', query)).length === 2,
  );
  expect(await statusOf('shipped')).toMatchObject({
    state: 'completed',
    incumbent: { experiment_id: result[0].winner.experiment_id },
  });
});

test.each([
  ['ratchet', null, /one JSON object/],
  ['ratchet', { config: 'rung1', seeed: 1 }, /Did you mean .+seed/],
  ['rung', { configs: [{ step_budget: -1 }] }, /step_budget/],
  ['ratchet', { handover: { job: {} } }, /unknown key/],
  ['ratchet', { configs: [home.rungFile('on-disk', smallRung())] }, /rung1/],
  ['experiment', { config: 'rung1', set: { target_backend: home.folder } }, /fake_fez/],
])('%s with input %j fails at once, and reads no file', async (type, input, message) => {
  await expect(launch('execute', type, 'bad', input)).rejects.toThrow(message);
});

test('the temporal command pauses, proposes, resumes and stops, across continued runs', async () => {
  await launch('start', 'ratchet', 'steered', {
    configs: [longRung(2000), smallRung({ rung: 2 })],
    max_history_events: 40,
  });
  await eventually('three steps', async () => (await stepCount('steered')) >= 3);
  await workflow('signal', 'steered', '--name', 'pause', '--identity', 'ada');
  // The UI offers these too, and a slip there must do no harm.
  await client.workflow.getHandle('steered/rung-1').signal('steerRung');
  for (const name of ['reportStanding', 'reportHardware']) await client.workflow.getHandle('steered').signal(name);
  const held = await stepsAtRest('steered');
  expect(await statusOf('steered')).toMatchObject({ state: 'paused', rung: 1, step: held, rungs: [1, 2] });

  const propose = (value: object) =>
    workflow('update execute', 'steered', '--name', 'propose', '--identity', 'grace', '--input', JSON.stringify(value));
  await expect(propose({ verification: 'z_olny' })).rejects.toThrow(/z_only/);
  await expect(propose({ target_backend: '/some/folder' })).rejects.toThrow(/froze no calibration/);
  await expect(propose({})).rejects.toThrow(/must change a field/);
  expect((await propose({ shots: 16 })).result).toEqual({ accepted: true, number: 1, changes: { shots: 16 } });
  expect((await statusOf('steered')).pending_proposals).toBe(1);

  await workflow('signal', 'steered', '--name', 'resume', '--identity', 'ada');
  await eventually('the next step', async () => (await stepCount('steered')) > held);
  await workflow('signal', 'steered', '--name', 'stop', '--identity', 'ada');
  const { result } = await workflow('result', 'steered');
  expect(result).toMatchObject([{ rung: 1, ended_by: 'stop', lesson: { rung: 1 } }]);

  const audit = await home.json(['audit', 'steered', '--verify']);
  const proposed = audit.rungs[0].steps[held].challengers.filter(({ origin }) => origin === 'proposed');
  expect(proposed).toMatchObject([{ mutation: expect.stringMatching(/^shots: \d+ -> 16$/) }]);
  const named = audit.steering.filter(({ by }) => ['ada', 'grace'].includes(by));
  expect(named.map(({ action, by }) => `${by} ${action}`)).toEqual([
    'ada pause',
    'grace propose',
    'ada resume',
    'ada stop',
  ]);
  // Beside those, only the start and the three slips: the workflows' own messages are not steering.
  expect(audit.steering).toHaveLength(8);
  expect(audit.runs.length).toBeGreaterThan(3);
});

test("qratchet's own commands detach, list, pause, propose, resume, stop and watch", async () => {
  const config = home.rungFile('long', longRung(2000));
  expect(await home.json(['run-rung', '--config', config, '--campaign', 'own', '--detach'])).toMatchObject({
    state: 'running',
  });
  await home.json(['pause', 'own']);
  const watching = home.start(['watch', 'own']);
  const held = await stepsAtRest('own');
  expect(await home.json(['propose', 'own', '--set', 'seed_style=u_magic', '--by', 'an agent'])).toMatchObject({
    number: 1,
  });
  expect(await home.json(['status', 'own'])).toMatchObject({
    state: 'paused',
    step: held,
    pending_proposals: 1,
    has_worker: true,
  });
  expect(await home.json(['list'])).toContainEqual(expect.objectContaining({ campaign: 'own', state: 'paused' }));

  await eventually('news of the pause', () =>
    watching.printed.stderr.includes('Paused. To go on: qratchet resume own'),
  );
  const resumed = home.start(['resume', 'own']);
  await eventually('the next step', async () => (await stepCount('own')) > held);
  await home.json(['stop', 'own']);
  const result = JSON.parse((await resumed.finished).stdout);
  expect(result.steps[held].challengers_tested).toHaveLength(3);
  expect(JSON.parse((await watching.finished).stdout)).toEqual(result);
  expect(await home.run(['pause', 'own'])).toMatchObject({ code: 2, stderr: expect.stringMatching(/not running/) });
  expect(await home.run(['status', 'nobody'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/no campaign "nobody"/),
  });
});

test('a campaign that is terminated, and then cancelled in a continued run, resumes to the same result', async () => {
  const configs = [longRung(6), smallRung({ rung: 2, step_budget: 1 })];
  const whole = client.workflow.execute('ratchet', { workflowId: 'uncut', taskQueue: 'qratchet', args: [{ configs }] });
  const input = { configs, max_history_events: 1 };
  for (const end of ['terminate', 'cancel']) {
    const before = await stepCount('cut');
    await client.workflow.start('ratchet', { workflowId: 'cut', taskQueue: 'qratchet', args: [input] });
    await eventually('two steps', async () => (await stepCount('cut')) > before + 1);
    const handle = client.workflow.getHandle('cut');
    await handle[end]();
    await expect(handle.result()).rejects.toThrow();
  }
  expect(await home.json(['status', 'cut'])).toMatchObject({ state: 'cancelled' });
  expect(await home.json(['resume', 'cut'])).toEqual((await whole).map((rung) => ({ ...rung, campaign: 'cut' })));
  const { jobs, rungs, runs } = await home.json(['audit', 'cut', '--verify']);
  expect(jobs.map(({ status }) => status)).toEqual(['terminated', 'cancelled', 'completed']);
  expect(rungs[0].steps).toHaveLength(6);
  // So continuing as new, after every step, has changed no result either.
  expect(runs.length).toBeGreaterThan(8);
});

test.runIf(CHROMIUM)("Temporal's UI starts a campaign, tells its story and stops it", async () => {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
    page.setDefaultTimeout(60_000);
    await page.route(
      (url) => url.hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    const workflows = `${up.temporal_ui}/namespaces/default/workflows`;
    await page.goto(`${workflows}/start-workflow`);
    await page.locator('#workflowId').fill('from-ui');
    await page.locator('#taskQueue').fill('qratchet');
    await page.locator('#workflowType').fill('ratchet');
    await page
      .locator('.cm-content')
      .first()
      .fill(JSON.stringify({ configs: [longRung(2000)] }));
    // The form takes its input, and shifts, when the editor loses the focus.
    await page.locator('.cm-content').first().blur();
    await page.getByText('Task Queue is Active').waitFor();
    await page.getByRole('button', { name: 'Start Workflow' }).last().click();
    await eventually('a step', () => stepCount('from-ui'));

    const { runId } = (await workflow('describe', 'from-ui')).workflowExecutionInfo.execution;
    const signal = async (name: string) => {
      await page.getByRole('button', { name: 'More Actions' }).click();
      await page.getByRole('menuitem', { name: 'Send a Signal' }).click();
      await page.getByRole('button', { name: 'Select a signal' }).click();
      await page.getByRole('dialog').getByText(name, { exact: true }).click();
      await page.getByRole('button', { name: 'Submit' }).click();
    };
    await page.goto(`${workflows}/from-ui/${runId}/user-metadata`);
    await page
      .frameLocator('iframe')
      .last()
      .getByText(/Incumbent: r1-/)
      .waitFor();
    await signal('stop');
    expect((await workflow('result', 'from-ui')).result).toMatchObject([{ ended_by: 'stop' }]);
  } finally {
    await browser.close();
  }
});
