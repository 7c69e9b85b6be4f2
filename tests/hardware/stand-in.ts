// A strict stand-in for IBM's token, search and Runtime services, on loopback. It answers from the simulator.
import { type IncomingHttpHeaders, type ServerResponse, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { z } from 'zod';
import type { Circuit, Outcomes } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { Random } from '../../src/common/random.js';
import { loadShippedDevice } from '../../src/config/files/devices.js';
import type { Device } from '../../src/devices/device.js';
import { driftedDevice } from '../../src/devices/drift.js';
import { sampleCounts } from '../../src/sim/sample.js';
import { simulate } from '../../src/sim/simulate.js';
import { RESULT_SHAPES, type Sampled, configurationOf, propertiesOf } from './ibm-documents.js';

export const KEY = 'k3y+for/the=stand-in_0nly';
export const crnOf = (name: string) => `crn:v1:bluemix:public:quantum-computing:us-east:a/0a1b:${name}::`;
export const CRN = crnOf('5ec2e7-free');
export const CALIBRATED_AT = '2026-12-01T06:00:00Z';
export const OPEN_PLAN = '850b21a7-71de-4e53-9441-1abdd202f35d';
/** The machine is this much worse than its calibration says. */
const DRIFT = 1.3;

const qasm = z.string().startsWith('OPENQASM 3.0;');
const ndarray = z.strictObject({ __type__: z.literal('ndarray'), __value__: z.base64() });
const repetition = z.strictObject({ rep_delay: z.number().min(0).optional() });
const envelope = {
  backend: z.string(),
  tags: z.array(z.string().max(86)).min(1).max(8),
  cost: z.int().min(1).max(10_800),
};
const toSampler = z.strictObject({
  program_id: z.literal('sampler'),
  ...envelope,
  params: z.strictObject({
    version: z.literal(2),
    support_qiskit: z.literal(false),
    pubs: z.array(z.tuple([qasm, ndarray, z.int().min(1)])).min(1),
    options: z.strictObject({
      dynamical_decoupling: z.strictObject({ enable: z.boolean() }),
      twirling: z.strictObject({ enable_gates: z.boolean(), enable_measure: z.boolean() }),
      execution: repetition.optional(),
    }),
  }),
});
/** tests/peers holds this body to IBM's own model. Here it is read into the Sampler's form. */
const toExecutor = z.strictObject({
  program_id: z.literal('executor'),
  ...envelope,
  params: z
    .object({
      schema_version: z.literal('v2.0'),
      options: repetition,
      quantum_program: z
        .object({ shots: z.int().min(1), circuits: z.object({ data: z.array(qasm) }), items: z.array(z.object({})) })
        .refine(({ circuits, items }) => circuits.data.length === items.length),
    })
    .transform(({ options, quantum_program: { circuits, shots } }) => ({
      options: { execution: options },
      pubs: circuits.data.map((text): [string, null, number] => [text, null, shots]),
    })),
});
const submission = z.discriminatedUnion('program_id', [toSampler, toExecutor]);

export type IbmJob = z.infer<typeof submission> & {
  id: string;
  state: { status: string; reason?: string; reason_code?: number | null };
  polls: number;
  /** Listings that will still leave it out. */
  unlisted: number;
  sampled?: Sampled[];
};

export interface Call {
  /** Such as "POST /api/v1/jobs". */
  route: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: string;
}

export type Reply = { status: number; body?: unknown; headers?: Record<string, string> } | 'drop' | 'hang';
type Fault = (usual: () => Reply, call: Call) => Reply | Promise<Reply>;

export const ok = (body: unknown): Reply => ({ status: 200, body });
export const refusal = (status: number, code: number, message: string): Reply => ({
  status,
  body: { errors: [{ code, message }], trace: 't' },
});

/** What a test may change; `reset` puts it back. */
const usualSettings = () => ({
  /** While true, jobs stay queued. */
  holding: false,
  /** How jobs end, where not by running. */
  ending: null as IbmJob['state'] | null,
  unlisted: 0,
  pageSize: 200,
  /** A server that does not know the filter lists every job. */
  ignoresTags: false,
  shape: 'plain' as keyof typeof RESULT_SHAPES,
  /** A fault of the machine that no calibration shows. */
  distort: (probabilities: Outcomes, _circuit: Circuit) => probabilities,
  programs: ['sampler', 'executor'],
  usage: { usage_limit_reached: false } as object,
  deviceStatus: { state: true, status: 'active', length_queue: 3 } as object,
  devices: ['ibm_fez', 'ibm_kingston'],
  instances: [
    { name: 'paid', crn: crnOf('paid'), service_plan_unique_id: 'premium' },
    { name: 'free', crn: CRN, service_plan_unique_id: OPEN_PLAN },
  ] as { name: string; crn: string; service_plan_unique_id: string; tags?: string[] }[],
});

export class StandIn {
  settings = usualSettings();
  jobs: IbmJob[] = [];
  calls: Call[] = [];
  /** Every token ever issued. */
  readonly tokens: string[] = [];
  /** Requests that broke the contract. */
  readonly violations: string[] = [];
  private readonly live = new Set<string>();
  private faults: { route: RegExp; fault: Fault; times: number }[] = [];
  private created = 0;
  private readonly server = createServer((request, response) => {
    const url = new URL(request.url!, 'http://stand-in');
    const call = { route: `${request.method} ${url.pathname}`, query: url.searchParams, headers: request.headers };
    text(request).then(
      (body) => this.serve({ ...call, body }, response),
      () => response.destroy(),
    );
  });

  /** Listens, and returns the environment that keeps a qratchet from reaching anything else. */
  async start(home: string): Promise<Record<string, string>> {
    await new Promise<void>((resolve) => this.server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return {
      HOME: home,
      IAM_URL: url,
      QRATCHET_IBM_API_URL: `${url}/api/v1`,
      QISKIT_IBM_TOKEN: KEY,
      QISKIT_IBM_INSTANCE: CRN,
      QRATCHET_IBM_PACE_MS: '5',
      no_proxy: '*',
    };
  }

  close(): void {
    this.server.closeAllConnections();
    this.server.close();
  }

  reset(): void {
    Object.assign(this, { settings: usualSettings(), jobs: [], calls: [], faults: [] });
  }

  /** Puts `fault` in the way of the next requests to a route. */
  disturb(route: RegExp, fault: Fault | Reply, times = 1): void {
    this.faults.push({ route, fault: typeof fault === 'function' ? fault : () => fault, times });
  }

  mend(): void {
    this.faults = [];
  }

  expireTokens(): void {
    this.live.clear();
  }

  count(route: RegExp): number {
    return this.calls.filter((call) => route.test(call.route)).length;
  }

  private async serve(call: Call, response: ServerResponse): Promise<void> {
    this.calls.push(call);
    const found = this.faults.find((each) => each.route.test(call.route) && each.times-- > 0);
    const reply = found ? await found.fault(() => this.answer(call), call) : this.answer(call);
    if (reply === 'drop') response.destroy();
    else if (reply !== 'hang') {
      const { status, headers, body } = reply;
      response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
    }
  }

  private violation(call: Call, what: string): Reply {
    this.violations.push(`${call.route}: ${what}`);
    return refusal(400, 1200, what);
  }

  private answer(call: Call): Reply {
    const { route, headers, body } = call;
    if (route === 'POST /identity/token') return this.issueToken(call);
    if (!this.live.has(headers.authorization ?? '')) return refusal(401, 1219, 'The token is not valid.');
    if (body && headers['content-type'] !== 'application/json') return this.violation(call, 'Content-Type');
    if (route === 'POST /v3/resources/search') return this.search(call);
    if (route === 'GET /api/v1/premium') return ok({ overview_ui: { en: { display_name: 'Premium' } } });
    if (headers['ibm-api-version'] !== '2026-04-15') return this.violation(call, 'IBM-API-Version');
    if (headers.accept !== 'application/json') return this.violation(call, 'Accept');
    if (!this.settings.instances.some(({ crn }) => crn === headers['service-crn']))
      return refusal(404, 1279, `No instance ${headers['service-crn']}.`);

    if (route === 'GET /api/v1/instances/usage') return ok(this.settings.usage);
    const [method, kind, name, part] = /^(\w+) \/api\/v1\/(\w+)(?:\/(\w+))?(?:\/(\w+))?$/.exec(route)?.slice(1) ?? [];
    if (kind === 'backends' && method === 'GET') return this.backends(name, part);
    if (kind !== 'jobs') return this.violation(call, 'no such route');
    if (!name) return method === 'POST' ? this.create(call) : this.list(call);
    const job = this.jobs.find(({ id }) => id === name);
    return job ? this.aboutJob(call, job, `${method} ${part ?? ''}`) : refusal(404, 1291, 'No such job.');
  }

  private issueToken(call: Call): Reply {
    const form = new URLSearchParams(call.body);
    const isForm = call.headers['content-type'] === 'application/x-www-form-urlencoded';
    if (!isForm || form.get('grant_type') !== 'urn:ibm:params:oauth:grant-type:apikey')
      return this.violation(call, 'form');
    if (form.get('apikey') !== KEY)
      return { status: 400, body: { errorCode: 'BXNIM0415E', errorMessage: `${form.get('apikey')} was not found.` } };
    const access_token = `b3arer.${this.tokens.length}.s1gnature`;
    this.tokens.push(access_token);
    this.live.add(`Bearer ${access_token}`);
    return ok({ access_token, token_type: 'Bearer', expires_in: 3600, refresh_token: 'not_supported' });
  }

  /** One instance a page. */
  private search(call: Call): Reply {
    const { query, search_cursor = '0' } = JSON.parse(call.body);
    if (query !== 'service_name:quantum-computing') return this.violation(call, 'query');
    const next = Number(search_cursor) + 1;
    const items = this.settings.instances.slice(next - 1, next).map((each) => ({ ...each, doc: { extensions: {} } }));
    return ok({ items, search_cursor: next < this.settings.instances.length ? `${next}` : undefined });
  }

  private deviceOf(name: string): Device {
    return loadShippedDevice(name.replace('ibm_', 'fake_'));
  }

  private backends(name?: string, part?: string): Reply {
    const listed = this.settings.devices.map((each) => ({ name: each, status: { name: 'online' }, queue_length: 3 }));
    if (!name) return ok({ devices: [...listed, { name: 'mock_fez', class: 'mock' }] });
    if (!this.settings.devices.includes(name)) return refusal(404, 1007, 'No such backend.');
    if (part === 'status') return ok(this.settings.deviceStatus);
    const device = this.deviceOf(name);
    return ok(part === 'configuration' ? configurationOf(device) : propertiesOf(device, CALIBRATED_AT));
  }

  private create(call: Call): Reply {
    const { data, error } = submission.safeParse(JSON.parse(call.body));
    if (!data) return this.violation(call, z.prettifyError(error));
    if (!this.settings.programs.includes(data.program_id)) return refusal(404, 1211, 'Program not found.');
    if (!this.settings.devices.includes(data.backend)) return refusal(404, 1007, 'No such backend.');
    if (data.params.pubs.reduce((all, pub) => all + pub[2], 0) > 10_000_000) return this.violation(call, 'executions');
    const id = `d${++this.created}job`;
    this.jobs.push({ ...data, id, state: { status: 'Queued' }, polls: 0, unlisted: this.settings.unlisted });
    return ok({ id, backend: data.backend });
  }

  private list({ query }: Call): Reply {
    const tags = this.settings.ignoresTags ? [] : query.getAll('tags');
    const found = this.jobs.filter((job) => tags.every((tag) => job.tags.includes(tag)) && job.unlisted-- <= 0);
    const [offset, limit] = [Number(query.get('offset')), Math.min(Number(query.get('limit')), this.settings.pageSize)];
    const jobs = found.slice(offset, offset + limit).map(({ id, tags, state }) => ({ id, tags, state }));
    return ok({ jobs, count: found.length, offset, limit });
  }

  /** As at IBM, a circuit that is not native is accepted, and then fails. */
  private run(job: IbmJob): IbmJob['state'] {
    const device = driftedDevice(this.deviceOf(job.backend), DRIFT);
    const random = new Random(0, 'stand-in');
    try {
      job.sampled = job.params.pubs.map(([qasm, , shots]) => {
        if (/^id /m.test(qasm) || (/^ecr /m.test(qasm) && !qasm.includes('gate ecr'))) throw new Error('Unknown gate.');
        const circuit = parseQasm(qasm, 'pub');
        const counts = sampleCounts(
          this.settings.distort(simulate(circuit, device, 'scheduled'), circuit),
          shots,
          random,
        );
        const all = Object.entries(counts).flatMap(([bits, count]) => Array(count).fill(parseInt(bits, 2)));
        return { registers: circuit.registers, shots: all };
      });
      return { status: 'Completed' };
    } catch (error) {
      return { status: 'Failed', reason_code: 1517, reason: (error as Error).message };
    }
  }

  private aboutJob(call: Call, job: IbmJob, action: string): Reply {
    const isOpen = ['Queued', 'Running'].includes(job.state.status);
    switch (action) {
      case 'GET ':
        if (isOpen && !this.settings.holding)
          job.state = job.state.status === 'Queued' ? { status: 'Running' } : (this.settings.ending ?? this.run(job));
        job.polls++;
        return ok({ id: job.id, backend: job.backend, tags: job.tags, status: job.state.status, state: job.state });
      case 'GET results':
        if (!job.sampled) return { status: 204 };
        return ok(RESULT_SHAPES[job.program_id === 'executor' ? 'executor' : this.settings.shape](job.sampled));
      case 'GET metrics': {
        const seconds = job.sampled ? 4 : job.state.status === 'Failed' ? 1 : 0;
        const usage = { qpu_charge_time_seconds: seconds, value: seconds / 2, unit: 'resource_units' };
        return ok({ usage: { ...usage, status: isOpen ? 'pending' : 'complete' } });
      }
      case 'POST cancel':
        if (!isOpen) return refusal(409, 1209, 'The job has ended.');
        job.state = { status: 'Cancelled' };
        return { status: 204 };
      default:
        return this.violation(call, 'no such route');
    }
  }
}
