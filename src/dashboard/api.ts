// The dashboard's routes, which the server mounts under /api.
import { hostname } from 'node:os';
import { Client } from '@temporalio/client';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type { z } from 'zod';
import { approveHardware } from '../client/hardware/controls.js';
import { checkedCampaignId } from '../client/start-request.js';
import { startOrJoin } from '../client/start.js';
import { listCampaigns, readCampaignStatus } from '../client/status.js';
import { proposeChallenger, resumeCampaign, signalCampaign } from '../client/steer.js';
import { InputError } from '../common/errors.js';
import { SHIPPED_CONFIGS, loadShippedConfig } from '../config/files/rung-files.js';
import { SHIPPED_DEVICES } from '../devices/shipped.js';
import type { Services } from '../runtime/services.js';
import { readRevision } from '../store/overview.js';
import { readDevices, readExperiment } from './experiment.js';
import type { Caller } from './owner.js';
import { RecordCache } from './record-cache.js';
import { APPROVAL, PROPOSAL, START, checked, toStartRequest } from './requests.js';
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
  return { configs, devices: SHIPPED_DEVICES };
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

function reading(services: Services): Hono {
  const { database } = services;
  const records = new RecordCache(services);
  return new Hono()
    .get('/catalogue', (context) => context.json(catalogue()))
    .get('/campaigns', async (context) => context.json(await listCampaigns(services)))
    .get('/campaigns/:campaign', async (context) => context.json(await liveStatus(services, campaignIn(context))))
    .get('/campaigns/:campaign/record', async (context) =>
      context.body(await records.readJson(campaignIn(context)), 200, { 'Content-Type': 'application/json' }),
    )
    .get('/campaigns/:campaign/experiments/:id', async (context) => {
      const experiment = await readExperiment(database, campaignIn(context), context.req.param('id'));
      return context.json({ experiment, devices: await readDevices(database, experiment) } satisfies ExperimentAnswer);
    });
}

function steering(services: Services): Hono {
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
  return new Hono()
    .post('/campaigns', async (context) => {
      const { campaign, joined, warnings } = await startOrJoin(
        servicesOf(context),
        toStartRequest(await readBody(context, START)),
      );
      return context.json({ campaign, joined, warnings });
    })
    .post('/campaigns/:campaign/pause', (context) => signal(context, 'pause'))
    .post('/campaigns/:campaign/resume', (context) => signal(context, 'resume'))
    .post('/campaigns/:campaign/stop', (context) => signal(context, 'stop'))
    .post('/campaigns/:campaign/propose', async (context) =>
      context.json(
        await proposeChallenger(servicesOf(context), campaignIn(context), await readBody(context, PROPOSAL)),
      ),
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
    .route('/', reading(services))
    .route('/', steering(services));
}
