// `up` and `worker`, which run until they are stopped.
import type { Command } from 'commander';
import type { SpendingPolicy } from '../../activities/resources.js';
import { TASK_QUEUE } from '../../campaign/execution.js';
import { Interrupted } from '../../common/errors.js';
import { logger } from '../../runtime/logger.js';
import { type Servers, namedDatabase } from '../../runtime/servers.js';
import { repeat } from '../../runtime/waiting.js';
import { CEILING_DAYS } from '../../store/submissions.js';
import { wholeNumber } from '../options.js';
import { type OutputOptions, printResult, tell, warn } from '../output.js';
import { type Session, inSession } from '../session.js';

const USUAL_PORT = 8421;

type Log = Record<'info' | 'warn' | 'error', (line: string) => void>;

interface ServeOptions {
  requireGrants?: boolean;
  maxQpuSeconds?: number;
  temporalUi?: boolean;
}

/** Null unless this worker would pay for whoever can reach a Temporal that asks for no credentials. */
async function openSpendingWarning(
  { options, isEmbedded }: Servers['temporal'],
  { requiresGrants, maxQpuSeconds }: SpendingPolicy,
): Promise<string | null> {
  const hasCredentials = Boolean(options?.apiKey || (typeof options?.tls === 'object' && options.tls?.clientCertPair));
  const { holdsKey } = await import('../../ibm/account.js');
  if (requiresGrants || hasCredentials || !holdsKey()) return null;
  const who = isEmbedded ? 'Any user of this machine' : 'Whoever can reach it';
  const risk =
    maxQpuSeconds === undefined
      ? 'without limit. Add --require-grants, or --max-qpu-seconds'
      : `up to ${maxQpuSeconds} seconds in ${CEILING_DAYS} days. To pay only for your own campaigns, add --require-grants`;
  return `This worker holds an IBM key, and Temporal at ${options?.address} asks for no log-in. ${who} can spend your QPU time, ${risk}.`;
}

/** Runs a worker until the user stops it. It waits out any outage, and says so in `log`. */
async function serve(
  log: Log,
  options: ServeOptions,
  onReady: (session: Session) => void | Promise<void>,
): Promise<void> {
  const spending = { requiresGrants: options.requireGrants ?? false, maxQpuSeconds: options.maxQpuSeconds };
  const task = async (session: Session): Promise<never> => {
    const warning = await openSpendingWarning(session.servers.temporal, spending);
    if (warning) log.warn(warning);
    const running = await session.ensureWorker();
    await onReady(session);
    let known: string | null = null;
    repeat(1000, async () => {
      const fault = session.problem() ?? running.outage();
      if (fault !== known) log[fault ? 'error' : 'info'](fault ?? 'Back at work.');
      known = fault;
    });
    return running.failure;
  };
  await inSession(task, { willWork: true, withUi: options.temporalUi, spending }).catch((error: unknown) => {
    if (!(error instanceof Interrupted)) throw error;
    log.info('Stopped. Open campaigns go on when a worker is next up.');
  });
}

function worker(options: ServeOptions): Promise<void> {
  return serve(logger('info'), options, ({ servers: { temporal } }) => {
    logger().info(
      { address: temporal.options.address, namespace: temporal.namespace, task_queue: TASK_QUEUE },
      'The worker is ready.',
    );
  });
}

function up(options: OutputOptions & ServeOptions & { port?: number }): Promise<void> {
  // `worker` is run as a service, whose log is JSON. `up` is run by a person.
  return serve({ info: tell, warn, error: warn }, options, async (session) => {
    const { servers } = session;
    const { dashboardApi } = await import('../../dashboard/api.js');
    const { serveSite } = await import('../../dashboard/server.js');
    const site = await serveSite({ port: options.port, preferredPort: USUAL_PORT, api: dashboardApi(session) });
    const addresses = {
      dashboard: site.url,
      temporal_ui: servers.uiUrl,
      temporal_address: servers.temporal.options.address,
      // The user's own URL is not repeated, since it holds their password.
      database_url: namedDatabase() ? null : servers.databaseUrl,
    };
    printResult(options, addresses, ({ dashboard, temporal_ui, temporal_address, database_url }) =>
      [
        `Dashboard      ${dashboard}`,
        `Temporal's UI  ${temporal_ui ?? (servers.temporal.isEmbedded ? 'off' : 'not known; set QRATCHET_TEMPORAL_UI')}`,
        `Temporal       ${temporal_address}`,
        `PostgreSQL     ${database_url ?? 'at DATABASE_URL'}`,
        'A worker is up. Ctrl-C stops.',
      ].join('\n'),
    );
  });
}

function addSpendingOptions(command: Command): Command {
  return command
    .option('--require-grants', "pay only for hardware jobs that this home's owner has started or approved")
    .option(
      '--max-qpu-seconds <s>',
      `the most QPU seconds to pay for in any ${CEILING_DAYS} days, over all campaigns (default: no ceiling)`,
      wholeNumber(0, 1e9),
    );
}

export function register(program: Command): void {
  const upCommand = program
    .command('up')
    .description('run the servers, a worker and the dashboard until stopped, and print their addresses')
    .option('--port <n>', "the dashboard's port; 0 is any (default: 8421, if it is free)", wholeNumber(0, 65535))
    .option('--no-temporal-ui', "leave the embedded Temporal's UI off; it has no log-in");
  addSpendingOptions(upCommand).action(up);
  addSpendingOptions(program.command('worker').description('run a worker until stopped')).action(worker);
}
