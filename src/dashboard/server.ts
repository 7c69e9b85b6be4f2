// Serves the web app, and an API where there is one, to this machine alone.
import { existsSync, readFileSync } from 'node:fs';
import { type Server, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono, type MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';
import { InputError, messageOf } from '../common/errors.js';
import { packagePath } from '../config/files/package.js';
import { LOOPBACK, findFreePorts } from '../runtime/embedded/ports.js';
import { ownerOnly } from './owner.js';
import { hashSource } from './report-page.js';

export interface SiteOptions {
  /** Exactly this port; 0 is any free one. */
  port?: number;
  /** Without `port`: this one if it is free. A browser keeps a learner's progress by address. */
  preferredPort?: number;
  /** Routes to mount under /api. With them the app shows the dashboard. */
  api?: Hono;
}

export interface Site {
  url: string;
  close(): Promise<void>;
}

const SELF = "'self'";
const NONE = "'none'";

/** Runs before the app's script has arrived, so that the server reads a campaign while the browser starts the app. */
const PREFETCH_SCRIPT = String.raw`{
  const [, path] = /^#(\/campaigns\/[^/?]+)/.exec(location.hash) ?? [];
  if (path) fetch('api' + path + '/record', { method: 'HEAD' });
}`;

function headersAllowing(inlineScripts: string[]): MiddlewareHandler {
  return secureHeaders({
    strictTransportSecurity: false,
    xFrameOptions: 'DENY',
    contentSecurityPolicy: {
      defaultSrc: [NONE],
      scriptSrc: [SELF, ...inlineScripts.map(hashSource)],
      // The simulator's worker travels inside the one script.
      workerSrc: ['blob:'],
      styleSrc: [SELF],
      // KaTeX places its symbols with style attributes.
      styleSrcAttr: ["'unsafe-inline'"],
      imgSrc: [SELF, 'data:'],
      fontSrc: [SELF],
      connectSrc: [SELF],
      baseUri: [NONE],
      formAction: [NONE],
      frameAncestors: [NONE],
    },
  });
}

/** Refuses a name that was merely pointed at this machine, and any request that another site's page makes. */
const localOnly: MiddlewareHandler = async (context, next) => {
  const host = context.req.header('host') ?? '';
  if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host)) {
    return context.json({ error: `This server answers only to ${LOOPBACK} and localhost.` }, 403);
  }
  const origin = context.req.header('origin');
  if (origin !== undefined && origin !== `http://${host.toLowerCase()}`) {
    return context.json({ error: 'This server answers only its own pages.' }, 403);
  }
  await next();
};

/** The built web app. */
export function siteFolder(): string {
  const folder = packagePath('dist', 'web');
  if (!existsSync(join(folder, 'index.html'))) throw new Error(`${folder} holds no web app. Run "npm run build".`);
  return folder;
}

function appOf(api: Hono | undefined): Hono {
  const root = siteFolder();
  const app = new Hono().use(headersAllowing(api ? [PREFETCH_SCRIPT] : []), localOnly);
  if (api) app.use('/api/*', ownerOnly).route('/api', api);
  app.on('GET', ['/', '/index.html'], (context) => {
    const page = readFileSync(join(root, 'index.html'), 'utf8');
    context.header('Cache-Control', 'no-cache');
    if (!api) return context.html(page);
    return context.html(
      page.replace('<html', '<html data-dashboard').replace('<title', `<script>${PREFETCH_SCRIPT}</script><title`),
    );
  });
  app.get('/assets/*', serveStatic({ root }));
  app.notFound((context) => context.json({ error: `There is nothing at ${context.req.path}.` }, 404));
  app.onError((error, context) => context.json({ error: messageOf(error) }, error instanceof InputError ? 400 : 500));
  return app;
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once('error', (error) => {
      reject(new InputError(`--port ${port}: cannot listen there (${error.message}). Name another port.`));
    });
    server.listen(port, LOOPBACK, resolve);
  });
}

export async function serveSite({ port, preferredPort, api }: SiteOptions = {}): Promise<Site> {
  const answer = getRequestListener(appOf(api).fetch, { overrideGlobalObjects: false });
  const server = createServer((request, response) => void answer(request, response));
  await listen(server, port ?? (preferredPort ? (await findFreePorts(1, [preferredPort]))[0] : 0));
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
