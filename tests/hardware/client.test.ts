// The REST client over real HTTP, with no Temporal.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { USUAL_ACCOUNT, findAccount, holdsKey } from '../../src/ibm/account.js';
import { checkBackend, checkRepDelay } from '../../src/ibm/backends.js';
import { IbmClient, connectToIbm } from '../../src/ibm/client.js';
import { findInstance } from '../../src/ibm/instance.js';
import { cancelJob, fetchJobResults, fetchJobStatus, fetchJobUsage, findJobs, submitJob } from '../../src/ibm/jobs.js';
import { whyOverQuota } from '../../src/ibm/quota.js';
import { apiUrl, searchUrl, tokenUrl } from '../../src/ibm/settings.js';
import { AccessTokens } from '../../src/ibm/token.js';
import { LIST, POLL, SUBMIT } from './set-up.js';
import { CRN, KEY, OPEN_PLAN, StandIn, crnOf, ok, refusal } from './stand-in.js';

const TOKEN = /identity\/token/;
const BACKENDS = /backends$/;
const ibm = new StandIn();
const home = mkdtempSync(join(tmpdir(), 'qratchet-ibm-'));
const accountFile = join(home, '.qiskit', 'qiskit-ibm.json');
let env: Record<string, string>;

beforeAll(async () => {
  env = {
    ...(await ibm.start(home)),
    QISKIT_IBM_CHANNEL: '',
    QRATCHET_IBM_TOKEN_VARS: '',
    QRATCHET_IBM_TIMEOUT_MS: '',
    QRATCHET_IBM_PROGRAM: '',
    QISKIT_IBM_URL: '',
    http_proxy: '',
  };
  mkdirSync(join(home, '.qiskit'));
});
beforeEach(() => {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  rmSync(accountFile, { force: true });
  ibm.reset();
});
afterEach(() => expect(ibm.violations).toEqual([]));
afterAll(() => {
  vi.unstubAllEnvs();
  ibm.close();
  rmSync(home, { recursive: true });
});

const connect = () => connectToIbm(USUAL_ACCOUNT);
const check = async () => checkBackend(await connect(), 'ibm_fez');
const circuit = (body: string) => `OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[1] c;\n${body}\nc[0] = measure $4;\n`;
const submit = async (tag = 'mine', body = 'x $4;') =>
  (await submitJob(await connect(), { backend: 'ibm_fez', tag, cost: 9, pubs: [{ qasm: circuit(body), shots: 10 }] }))
    .id;

describe('requests', () => {
  test('an expired token is renewed once for all who wait, and a submission is replayed once', async () => {
    await check();
    ibm.reset();
    ibm.expireTokens();
    await Promise.all([check(), check(), submit()]);
    expect([ibm.count(TOKEN), ibm.count(SUBMIT), ibm.jobs.length]).toEqual([1, 2, 1]);
    ibm.disturb(BACKENDS, refusal(401, 1219, 'No.'), Infinity);
    await expect(check()).rejects.toThrow(/401.*Check the API key/);
  });

  test('a token is renewed before it expires', async () => {
    ibm.disturb(TOKEN, ok({ access_token: 'short-lived', expires_in: 10 }));
    const tokens = new AccessTokens(findAccount(USUAL_ACCOUNT));
    const take = () => tokens.use(async (token) => token);
    expect([await take(), await take(), await take()]).toEqual(['short-lived', ibm.tokens.at(-1), ibm.tokens.at(-1)]);
  });

  test('a 429 is retried no sooner than Retry-After', async () => {
    const times: number[] = [];
    ibm.disturb(BACKENDS, () => (times.push(Date.now()), { status: 429, headers: { 'Retry-After': '1' } }));
    ibm.disturb(BACKENDS, (usual) => (times.push(Date.now()), usual()));
    await check();
    expect(times[1] - times[0]).toBeGreaterThan(950);
  });

  test('a request that hangs is given up and repeated', async () => {
    const id = await submit();
    vi.stubEnv('QRATCHET_IBM_TIMEOUT_MS', '400');
    ibm.disturb(POLL, 'hang');
    expect(await fetchJobStatus(await connect(), id)).toMatchObject({ state: 'running' });
    expect(ibm.count(POLL)).toBe(2);
  });

  test.each([refusal(503, 1, 'Away.'), 'drop', 'hang'] as const)(
    'a submission is never repeated after %j',
    async (fault) => {
      await check();
      vi.stubEnv('QRATCHET_IBM_TIMEOUT_MS', '200');
      ibm.disturb(SUBMIT, fault);
      await expect(submit()).rejects.toMatchObject({ isTransient: true });
      expect(ibm.count(SUBMIT)).toBe(1);
    },
  );

  test.each([BACKENDS, TOKEN])("a firewall's 403 at %s is not blamed on the key", async (route) => {
    ibm.expireTokens();
    ibm.disturb(route, { status: 403, body: '<html>Blocked</html>', headers: { 'cf-ray': '8f2a41c0-FRA' } });
    const error = await check().catch((thrown) => thrown);
    expect(error).toMatchObject({ name: 'IbmError', message: expect.stringMatching(/403.*Ray ID 8f2a41c0-FRA/) });
  });

  test('a redirect is not followed', async () => {
    ibm.disturb(BACKENDS, { status: 307, headers: { location: `${env.IAM_URL}/elsewhere` } });
    await expect(check()).rejects.toThrow(/307/);
    expect(ibm.count(/elsewhere/)).toBe(0);
  });

  test('the hosts follow the region, unless the environment names others', () => {
    expect(new URL(searchUrl(false)).origin).toBe(env.IAM_URL);
    vi.stubEnv('QRATCHET_IBM_API_URL', env.IAM_URL);
    expect(apiUrl('eu-de', false)).toBe(env.QRATCHET_IBM_API_URL);
    // Only the text is made here. Nothing is sent.
    vi.stubEnv('QRATCHET_IBM_API_URL', '');
    vi.stubEnv('IAM_URL', '');
    expect([apiUrl('us-east', false), apiUrl('eu-de', false), apiUrl('us-east', true), tokenUrl(false)]).toEqual([
      'https://quantum.cloud.ibm.com/api/v1',
      'https://eu-de.quantum.cloud.ibm.com/api/v1',
      'https://private.us-east.quantum.cloud.ibm.com/api/v1',
      'https://iam.cloud.ibm.com/identity/token',
    ]);
  });
});

describe('jobs', () => {
  test('a listing is read to its last page, and only jobs that carry the tag count', async () => {
    const ids = [];
    for (const tag of ['a', 'b', 'mine', 'c', 'mine']) ids.push(await submit(tag));
    Object.assign(ibm.settings, { pageSize: 2, ignoresTags: true });
    expect(await findJobs(await connect(), 'mine')).toEqual([ids[2], ids[4]]);
    expect(ibm.count(LIST)).toBe(3);
  });

  const overCap = { state: 'failed', reason: 'it ran too long for its cost cap' };
  test.each([
    [{ state: { status: 'COMPLETED' } }, { state: 'completed', reason: null }],
    [
      { state: { status: 'Failed', reason: 'Bad.', reasonCode: '1506' } },
      { state: 'failed', reason: 'code 1506: Bad' },
    ],
    [{ state: { status: 'Cancelled' } }, { state: 'cancelled', reason: null }],
    [{ state: { status: 'Cancelled', reason_code: 1305 } }, overCap],
    [{ state: { status: 'Cancelled', reason: 'Ran too long', reasonCode: null } }, overCap],
    [{ status: 'Cancelled - Ran too long' }, overCap],
    [{ state: { status: 'Warming' } }, { state: 'queued', reason: null }],
  ])('the status %j', async (body, expected) => {
    ibm.disturb(POLL, ok(body));
    expect(await fetchJobStatus(await connect(), 'any')).toEqual(expected);
  });

  test.each(['h $4;', 'id $4;', 'cz $4, $9;'])('the stand-in fails a job that holds %s', async (body) => {
    const [client, id] = [await connect(), await submit('mine', body)];
    await fetchJobStatus(client, id);
    expect(await fetchJobStatus(client, id)).toMatchObject({
      state: 'failed',
      reason: expect.stringContaining('1517'),
    });
  });

  test('the worker may name the program, and the executor refuses unequal shots before it sends', async () => {
    vi.stubEnv('QRATCHET_IBM_PROGRAM', 'executor');
    await submit();
    const pubs = [10, 20].map((shots) => ({ qasm: circuit(''), shots }));
    await expect(submitJob(await connect(), { backend: 'ibm_fez', tag: 't', cost: 9, pubs })).rejects.toThrow(
      /one number of shots/,
    );
    expect(ibm.jobs.map(({ program_id }) => program_id)).toEqual(['executor']);
    vi.stubEnv('QRATCHET_IBM_PROGRAM', 'exector');
    await expect(submit()).rejects.toThrow(/Did you mean "executor"/);
  });

  test.each(['sampler', 'executor'])('rep_delay reaches the %s, even when it is 0', async (program) => {
    vi.stubEnv('QRATCHET_IBM_PROGRAM', program);
    const job = { backend: 'ibm_fez', tag: 't', cost: 9, pubs: [{ qasm: circuit(''), shots: 10 }] };
    for (const repDelay of [undefined, 0, 1e-4]) await submitJob(await connect(), { ...job, repDelay });
    expect(ibm.jobs.map(({ params }) => params.options.execution?.rep_delay)).toEqual([undefined, 0, 1e-4]);
  });

  test('a rep_delay that the device does not offer is refused', async () => {
    const client = await connect();
    await checkRepDelay(client, 'ibm_fez', 5e-4);
    await expect(checkRepDelay(client, 'ibm_fez', 6e-4)).rejects.toThrow(/ibm_fez takes 0 to 0.0005 seconds/);
    ibm.disturb(/configuration$/, ok({ dynamic_reprate_enabled: false }));
    await expect(checkRepDelay(client, 'ibm_fez', 1e-4)).rejects.toThrow(/fixed wait/);
  });

  test.each([
    [ok({ usage_limit_seconds: 600, usage_consumed_seconds: 560 }), /has 40 of its 600 QPU seconds left.*needs 147/],
    [ok({ usage_allocation_seconds: 100, time_available_at: '2027-01-17' }), /has 100 of.*due at 2027-01-17/],
    [ok({ usage_limit_seconds: 600, usage_allocation_seconds: 100, usage_consumed_seconds: 453 }), null],
    [ok({ usage_consumed_seconds: 9000 }), null],
    [refusal(403, 1, 'Not for this key.'), null],
  ])('a batch of 147 s against the usage %j', async (reply, expected) => {
    ibm.disturb(/usage$/, reply);
    expect(await whyOverQuota(await connect(), 147)).toEqual(expected && expect.stringMatching(expected));
  });

  test('a quota that IBM fails to give is not taken to be there', async () => {
    ibm.disturb(/usage$/, refusal(500, 1, 'Internal error.'), Infinity);
    await expect(whyOverQuota(await connect(), 1)).rejects.toThrow(/500/);
  });

  test('results may take longer than the deadline while they keep arriving, but may not stall', async () => {
    let requests = 0;
    const slow = createServer((_, reply) => {
      reply.write('x');
      if (++requests === 1) return;
      let left = 14;
      const timer = setInterval(() => (left-- > 0 ? reply.write('x') : reply.end()), 50);
      reply.on('close', () => clearInterval(timer));
    });
    await new Promise<void>((resolve) => slow.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => (slow.closeAllConnections(), void slow.close()));
    const account = findAccount(USUAL_ACCOUNT);
    const base = `http://127.0.0.1:${(slow.address() as AddressInfo).port}`;
    vi.stubEnv('QRATCHET_IBM_TIMEOUT_MS', '500');
    const client = new IbmClient(new AccessTokens(account), CRN, base, account.network);
    expect(await fetchJobResults(client, 'any')).toBe('x'.repeat(15));
    expect(requests).toBeGreaterThan(1);
  });

  test('pending usage is no figure, and cancelling twice does no harm', async () => {
    const [client, id] = [await connect(), await submit()];
    expect(await fetchJobUsage(client, id)).toBeNull();
    await cancelJob(client, id);
    await cancelJob(client, id);
    ibm.disturb(/metrics/, ok({ usage: { status: 'complete', value: 3, unit: 'resource_units' } }));
    expect(await fetchJobUsage(client, id)).toEqual({ qpu_seconds: null, resource_units: 3 });
    ibm.disturb(/metrics/, ok({ usage: { status: 'complete', value: 0.25, details: [{ metric: { value: 15 } }] } }));
    expect(await fetchJobUsage(client, id)).toEqual({ qpu_seconds: 15, resource_units: 0.25 });
  });
});

describe('accounts', () => {
  const save = (entries: object) => writeFileSync(accountFile, JSON.stringify(entries));
  const instanceOf = (instance: string | null) => {
    const account = { ...findAccount(USUAL_ACCOUNT), instance };
    return findInstance(account, new AccessTokens(account));
  };

  test("the environment comes first, and then Qiskit's order of saved accounts", () => {
    const entries = {
      retired: { channel: 'ibm_quantum', token: 'retired', is_default_account: true },
      'default-ibm-cloud': { channel: 'ibm_cloud', token: 'cloud' },
      lab: { channel: 'ibm_quantum_platform', token: 'lab', instance: 'paid' },
    };
    save(entries);
    expect(findAccount(USUAL_ACCOUNT)).toMatchObject({ key: KEY, instance: CRN });
    vi.stubEnv('QISKIT_IBM_TOKEN', '');
    expect(findAccount(USUAL_ACCOUNT)).toMatchObject({ key: 'lab', instance: 'paid' });
    expect(findAccount({ ...USUAL_ACCOUNT, channel: 'ibm_cloud', instance: 'x' })).toMatchObject({
      key: 'cloud',
      instance: 'x',
    });
    save({ ...entries, chosen: { channel: 'ibm_cloud', token: 'chosen', is_default_account: true } });
    expect(findAccount(USUAL_ACCOUNT).key).toBe('chosen');
    expect(() => findAccount({ ...USUAL_ACCOUNT, token_env_var: 'UNSET_IBM_KEY' })).toThrow(/UNSET_IBM_KEY is not set/);
    expect(() => findAccount({ ...USUAL_ACCOUNT, channel: 'ibm_quantum' })).toThrow(/closed on 1 July 2025/);
    save({ retired: entries.retired });
    expect(() => findAccount(USUAL_ACCOUNT)).toThrow(/no IBM API key/);
  });

  test('a worker holds a key if any variable or saved account could give one', () => {
    vi.stubEnv('QISKIT_IBM_TOKEN', '');
    vi.stubEnv('QRATCHET_IBM_TOKEN_VARS', 'MINE');
    expect(holdsKey()).toBe(false);
    vi.stubEnv('MINE', 'made-up');
    expect(holdsKey()).toBe(true);
    vi.stubEnv('MINE', '');
    save({ lab: { channel: 'ibm_cloud', token: 'made-up' } });
    expect(holdsKey()).toBe(true);
  });

  const saveAccount = (settings: object) => {
    save({ mine: { channel: 'ibm_quantum_platform', token: KEY, url: 'https://cloud.ibm.com', ...settings } });
    vi.stubEnv('QISKIT_IBM_TOKEN', '');
    vi.stubEnv('QISKIT_IBM_INSTANCE', '');
  };
  const FRANKFURT = crnOf('frankfurt').replace('us-east', 'eu-de');

  test.each([
    [{ instance: 'auto' }, CRN],
    [{ instance: 'auto', region: 'eu-de' }, FRANKFURT],
    [{ tags: ['Lab'] }, FRANKFURT],
    [{ plans_preference: ['Premium', 'open'] }, crnOf('paid')],
    [{ plans_preference: ['flex', 'open'] }, CRN],
    [
      { plans_preference: ['premium'], region: 'eu-de' },
      /none has a plan of plans_preference \(premium\) and the region eu-de/,
    ],
    [{ region: 7 }, /"region" is not as Qiskit saves it/],
    [{ proxies: { username_ntlm: 'me', password_ntlm: 'p4ss' } }, /NTLM/],
    [{ proxies: { urls: { all: 'socks5://127.0.0.1:1' } } }, /proxy is not an http or https address/],
  ])('a saved account with %j', async (settings, expected) => {
    ibm.settings.instances.push({
      name: 'frankfurt',
      crn: FRANKFURT,
      service_plan_unique_id: OPEN_PLAN,
      tags: ['lab'],
    });
    saveAccount(settings);
    const find = async () => (await instanceOf(findAccount(USUAL_ACCOUNT).instance)).crn;
    if (expected instanceof RegExp) await expect(find()).rejects.toThrow(expected);
    else expect(await find()).toBe(expected);
  });

  test("every request goes through the environment's proxy or the account's, unless NO_PROXY exempts its host", async () => {
    const seen: string[] = [];
    const proxy = createServer()
      .on('request', (incoming, reply) => {
        seen.push(new URL(incoming.url!).pathname);
        const { url, method, headers } = incoming;
        incoming.pipe(request(url!, { method, headers }, (answer) => answer.pipe(reply.writeHead(answer.statusCode!))));
      })
      .on('connect', ({ url }, socket) => (seen.push(url!), socket.end('HTTP/1.1 403 No\r\n\r\n')));
    await new Promise<void>((resolve) => proxy.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => (proxy.closeAllConnections(), void proxy.close()));
    const address = `127.0.0.1:${(proxy.address() as AddressInfo).port}`;

    vi.stubEnv('http_proxy', `http://${address}`);
    await check();
    expect(seen).toEqual([]);
    vi.stubEnv('no_proxy', 'elsewhere.example');
    ibm.reset();
    ibm.expireTokens();
    await check();
    expect(seen.splice(0)).toEqual(ibm.calls.map(({ route }) => route.split(' ')[1]));

    vi.stubEnv('http_proxy', '');
    saveAccount({ proxies: { urls: { http: `http://${address}` } } });
    await check();
    expect(new Set(seen.splice(0))).toEqual(new Set(['/identity/token', '/v3/resources/search', '/api/v1/backends']));

    // The proxy refuses the tunnel, so nothing needs to speak TLS.
    vi.stubEnv('https_proxy', address);
    vi.stubEnv('IAM_URL', env.IAM_URL.replace('http', 'https'));
    ibm.expireTokens();
    await expect(check()).rejects.toThrow(`gave no answer through the proxy ${address}`);
    expect(seen).toContain(new URL(env.IAM_URL).host);
  });

  test('a variable is read only if its name or the worker says that it is for IBM', () => {
    const keyIn = (name: string) => (
      vi.stubEnv(name, 'made-up'),
      findAccount({ ...USUAL_ACCOUNT, token_env_var: name }).key
    );
    expect(keyIn('LAB_IBM_KEY')).toBe('made-up');
    for (const name of ['DATABASE_URL', 'TEMPORAL_API_KEY', 'IBM_DB_PASSWORD', 'MINE'])
      expect(() => keyIn(name)).toThrow(/QRATCHET_IBM_TOKEN_VARS/);
    vi.stubEnv('QRATCHET_IBM_TOKEN_VARS', 'OURS, MINE');
    expect(keyIn('MINE')).toBe('made-up');
  });

  test('neither a refused key nor a broken account file is quoted', async () => {
    vi.stubEnv('QISKIT_IBM_TOKEN', 'wr0ng-key');
    await expect(check()).rejects.toThrow(/refused the API key in QISKIT_IBM_TOKEN.*BXNIM0415E: \[secret\] was not/);
    vi.stubEnv('QISKIT_IBM_TOKEN', '');
    writeFileSync(accountFile, `{"a": {"token": wr0ng-key}}`);
    expect((await check().catch((error) => error)).message).toMatch(/^(?!.*wr0ng).*is not a JSON object/);
  });

  test('a paid instance is used only when it is named', async () => {
    expect(await instanceOf(null)).toEqual({ crn: CRN, region: 'us-east' });
    expect((await instanceOf('paid')).crn).toBe(crnOf('paid'));
    ibm.settings.instances.pop();
    await expect(instanceOf(null)).rejects.toThrow(/one of: paid/);
    await expect(instanceOf(CRN.replace('us-east', 'not.a/region'))).rejects.toThrow(/malformed/);
  });
});
