// The dashboard's routes, which the server mounts under /api. requests.ts has the bodies that they take, and views.ts
// the types of their answers. A refusal is status 400 with `{"error": "..."}`.
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { Client } from '@temporalio/client';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type { z } from 'zod';
import type { ProposalReceipt } from '../campaign/proposal.js';
import { approveHardware } from '../client/hardware/controls.js';
import { type StartRequest, checkedCampaignId } from '../client/start-request.js';
import { startOrJoin } from '../client/start.js';
import { readCampaignStatus } from '../client/status.js';
import {
  findExecution,
  proposeChallenger,
  readRunningProtocol,
  resumeCampaign,
  signalCampaign,
} from '../client/steer.js';
import { InputError } from '../common/errors.js';
import { packagePath } from '../config/files/package.js';
import { SHIPPED_CONFIGS, loadShippedConfig } from '../config/files/rung-files.js';
import { SHIPPED_DEVICES } from '../devices/shipped.js';
import { freezePreparation } from '../experiment/preparation/validity.js';
import { protocolTitle } from '../protocols/describe.js';
import { allProtocols } from '../protocols/index.js';
import type { Services } from '../runtime/services.js';
import { exportCsv } from '../store/exchange/flat.js';
import { storeFrozenFilesIn } from '../store/frozen-files.js';
import { readRevision } from '../store/overview.js';
import { listAnswers } from './answer.js';
import { readDevices, readExperiment, readExperimentFiles } from './experiment.js';
import type { Caller } from './owner.js';
import { RecordCache } from './record-cache.js';
import { reportPage } from './report-page.js';
import { buildReport } from './report.js';
import { APPROVAL, DISCOVERY, PROPOSAL, START, checked, toDiscoveryRequest, toStartRequest } from './requests.js';
import type { Catalogue, ExperimentAnswer, LiveStatus } from './views.js';

const MOST_BYTES = 2 ** 20;

function campaignIn(context: Context): string {
  return checkedCampaignId(context.req.param('campaign')!);
}

async function readBody<T>(context: Context, schema: z.ZodType<T>): Promise<T> {
  const value: unknown = await context.req.json().catch(() => {
    throw new InputError('The request is not JSON.');
  });
  return checked(schema, value);
}

function catalogue(): Catalogue {
  const configs = SHIPPED_CONFIGS.map((name) => {
    const { name: title, description } = loadShippedConfig(name);
    return { name, title, description };
  });
  const protocols = allProtocols().map((protocol) => ({
    name: protocol.name,
    title: protocolTitle(protocol),
    circuits: Object.keys(protocol.circuits ?? {}),
  }));
  const template = readFileSync(packagePath('configs', 'template.yaml'), 'utf8');
  return { configs, devices: SHIPPED_DEVICES, protocols, template };
}

async function liveStatus(services: Services, campaign: string): Promise<LiveStatus> {
  const { uiUrl, temporal } = services.servers;
  const status = await readCampaignStatus(services, campaign);
  const workflows = `/namespaces/${encodeURIComponent(temporal.namespace)}/workflows`;
  return {
    ...status,
    revision: await readRevision(services.database, campaign),
    temporal_workflows: uiUrl && !status.imported_from ? uiUrl.replace(/\/+$/, '') + workflows : null,
  };
}

function attachment(context: Context, type: string, text: string): Response {
  return context.body(text, 200, { 'Content-Type': `${type}; charset=utf-8`, 'Content-Disposition': 'attachment' });
}

async function propose(
  services: Services,
  campaign: string,
  { qasm, ...proposal }: z.infer<typeof PROPOSAL>,
): Promise<ProposalReceipt> {
  if (qasm === undefined) return proposeChallenger(services, campaign, proposal);
  const circuit = freezePreparation(await readRunningProtocol(services, campaign), qasm, 'Your circuit');
  await storeFrozenFilesIn(services.database, circuit);
  return proposeChallenger(services, campaign, { ...proposal, set: { ...proposal.set, circuit } });
}

function readRoutes(services: Services): Hono {
  const { database } = services;
  const records = new RecordCache(services);
  return new Hono()
    .get('/catalogue', (context) => context.json(catalogue()))
    .get('/campaigns', async (context) => context.json(await listAnswers(services)))
    .get('/campaigns/:campaign', async (context) => context.json(await liveStatus(services, campaignIn(context))))
    .get('/campaigns/:campaign/record', async (context) =>
      context.body(await records.readJson(campaignIn(context)), 200, { 'Content-Type': 'application/json' }),
    )
    .get('/campaigns/:campaign/experiments/:id', async (context) => {
      const experiment = await readExperiment(database, campaignIn(context), context.req.param('id'));
      return context.json({ experiment, devices: await readDevices(database, experiment) } satisfies ExperimentAnswer);
    })
    .get('/campaigns/:campaign/experiments/:id/files', async (context) =>
      context.json(await readExperimentFiles(database, campaignIn(context), context.req.param('id'))),
    )
    .get('/campaigns/:campaign/experiments.csv', async (context) => {
      const { campaign } = await findExecution(services, campaignIn(context));
      return attachment(context, 'text/csv', await exportCsv(database, campaign));
    })
    .get('/campaigns/:campaign/report.html', async (context) =>
      attachment(context, 'text/html', reportPage(await buildReport(services, campaignIn(context)))),
    );
}

function steeringRoutes(services: Services): Hono {
  const { connection, options } = services.client;
  const asRoot = new Client({ connection, namespace: options.namespace, identity: `root@${hostname()}` });
  /** So that the audit does not name the owner for what root did. */
  const servicesOf = (context: Context): Services =>
    (context as Context<Caller>).get('uid') === process.getuid?.() ? services : { ...services, client: asRoot };
  async function signal(context: Context, name: 'pause' | 'resume' | 'stop'): Promise<Response> {
    const campaign = campaignIn(context);
    await (name === 'resume'
      ? resumeCampaign(servicesOf(context), campaign)
      : signalCampaign(servicesOf(context), campaign, name));
    return context.json({ campaign, signal: name });
  }
  async function start(context: Context, request: StartRequest): Promise<Response> {
    const { campaign, joined, warnings } = await startOrJoin(servicesOf(context), request);
    return context.json({ campaign, joined, warnings });
  }
  return new Hono()
    .post('/campaigns', async (context) => start(context, toStartRequest(await readBody(context, START))))
    .post('/discoveries', async (context) => start(context, toDiscoveryRequest(await readBody(context, DISCOVERY))))
    .post('/campaigns/:campaign/pause', (context) => signal(context, 'pause'))
    .post('/campaigns/:campaign/resume', (context) => signal(context, 'resume'))
    .post('/campaigns/:campaign/stop', (context) => signal(context, 'stop'))
    .post('/campaigns/:campaign/propose', async (context) =>
      context.json(await propose(servicesOf(context), campaignIn(context), await readBody(context, PROPOSAL))),
    )
    .post('/campaigns/:campaign/approve', async (context) =>
      context.json(await approveHardware(servicesOf(context), campaignIn(context), await readBody(context, APPROVAL))),
    );
}

export function dashboardApi(services: Services): Hono {
  const tooLarge = (context: Context): Response => context.json({ error: 'The request is over 1 MiB.' }, 413);
  return new Hono()
    .use(async (context, next) => {
      context.header('Cache-Control', 'no-store');
      // Another site's form cannot send this type, whatever its browser does about Origin.
      if (context.req.method !== 'POST' || /^application\/json\b/i.test(context.req.header('content-type') ?? '')) {
        return next();
      }
      return context.json({ error: 'Send Content-Type: application/json.' }, 415);
    })
    .use(bodyLimit({ maxSize: MOST_BYTES, onError: tooLarge }))
    .route('/', readRoutes(services))
    .route('/', steeringRoutes(services));
}
