// `up` and `worker`, which run until they are stopped.
import type { Command } from 'commander';
import { TASK_QUEUE } from '../../campaign/execution.js';
import { Interrupted } from '../../common/errors.js';
import { logger } from '../../runtime/logger.js';
import { namedDatabase } from '../../runtime/servers.js';
import { repeat } from '../../runtime/waiting.js';
import { wholeNumber } from '../options.js';
import { type OutputOptions, printResult, tell, warn } from '../output.js';
import { type Session, inSession } from '../session.js';

const USUAL_PORT = 8421;

type Log = Record<'info' | 'error', (line: string) => void>;

/** Runs a worker until the user stops it. It waits out any outage, and says so in `log`. */
async function serve(log: Log, onReady: (session: Session) => void | Promise<void>, withUi = false): Promise<void> {
  const task = async (session: Session): Promise<never> => {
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
  await inSession(task, { willWork: true, withUi }).catch((error: unknown) => {
    if (!(error instanceof Interrupted)) throw error;
    log.info('Stopped. Open campaigns go on when a worker is next up.');
  });
}

function worker(): Promise<void> {
  return serve(logger('info'), ({ servers: { temporal } }) => {
    const { namespace, options } = temporal;
    logger().info({ address: options.address, namespace, task_queue: TASK_QUEUE }, 'The worker is ready.');
  });
}

function up(options: OutputOptions & { port?: number; temporalUi: boolean }): Promise<void> {
  // `worker` is run as a service, whose log is JSON. `up` is run by a person.
  return serve(
    { info: tell, error: warn },
    async (session) => {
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
    },
    options.temporalUi,
  );
}

export function register(program: Command): void {
  const upCommand = program
    .command('up')
    .description('run the servers, a worker and the dashboard until stopped, and print their addresses')
    .option('--port <n>', "the dashboard's port; 0 is any (default: 8421, if it is free)", wholeNumber(0, 65535))
    .option('--no-temporal-ui', "leave the embedded Temporal's UI off; it has no log-in");
  upCommand.action(() => up(upCommand.optsWithGlobals()));
  const workerCommand = program.command('worker').description('run a worker until stopped');
  workerCommand.action(() => worker());
}
