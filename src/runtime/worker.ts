import { DefaultLogger, type LogEntry, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import { createActivities } from '../activities/index.js';
import type { Evaluator } from '../activities/resources.js';
import { TASK_QUEUE } from '../campaign/execution.js';
import { messageOf } from '../common/errors.js';
import { packagePath } from '../config/files/package.js';
import { BlobCache } from '../store/blob-cache.js';
import { archiveClosedRuns } from './archive.js';
import { logger } from './logger.js';
import { ensureSearchAttributes } from './search-attributes.js';
import { type Services, identity, retryOutages } from './services.js';
import { startThreads } from './threads.js';
import { repeat } from './waiting.js';

const ARCHIVE_EVERY_MS = 2000;

export const WORKFLOW_BUNDLE = { codePath: packagePath('dist', 'workflows.js') };

export interface RunningWorker {
  /** Rejects if the worker fails, and never resolves. */
  failure: Promise<never>;
  /** Why its activities have just been failing; null if they have not. */
  outage(): string | null;
  stop(): Promise<void>;
}

export interface WorkerSettings {
  evaluator?: Evaluator;
  /** For a command's own worker: a thread for workflow code would take longer to start than that code takes to run. */
  workflowsOnMainThread?: boolean;
}

let isRuntimeInstalled = false;

/** Sends the SDK's logs to pino, and leaves signals to the program. */
export function installRuntime(): void {
  if (isRuntimeInstalled) return;
  isRuntimeInstalled = true;
  const forward = ({ level, message, meta }: LogEntry): void => {
    const { error, taskToken, ...fields } = meta ?? {};
    // The SDK's own news of polls and retries is detail here; commands say what matters in their own words.
    const ours = level === 'ERROR' && fields.sdkComponent !== 'core' ? 'error' : level === 'INFO' ? 'debug' : 'warn';
    logger()[ours]({ ...fields, err: error as unknown }, message);
  };
  const telemetryOptions = { logging: { filter: { core: 'WARN', other: 'ERROR' }, forward: {} } } as const;
  Runtime.install({ logger: new DefaultLogger('INFO', forward), telemetryOptions, shutdownSignals: [] });
}

async function createWorker(
  services: Services,
  { evaluator, workflowsOnMainThread }: Required<WorkerSettings>,
  onOutage: (message: string) => void,
): Promise<{ worker: Worker; connection: NativeConnection }> {
  const { servers, database } = services;
  const [searchable, connection] = await Promise.all([
    ensureSearchAttributes(services),
    retryOutages(() => NativeConnection.connect(servers.temporal.options)),
  ]);
  const resources = { database, blobs: new BlobCache(database), evaluator, searchable };
  const worker = await retryOutages(() =>
    Worker.create({
      connection,
      namespace: servers.temporal.namespace,
      taskQueue: TASK_QUEUE,
      identity: `${identity()}:${process.pid}`,
      workflowBundle: WORKFLOW_BUNDLE,
      activities: createActivities(resources, onOutage),
      // Few slots, so that one worker does not hoard what others could run.
      maxConcurrentActivityTaskExecutions: evaluator.concurrency + 2,
      maxCachedWorkflows: 50,
      // Despite its name, this only keeps workflow code on this thread, with no limit on how long it may run there.
      debugMode: workflowsOnMainThread,
      // These three bound how long a killed or leaving worker delays a campaign.
      stickyQueueScheduleToStartTimeout: '2s',
      maxHeartbeatThrottleInterval: '1s',
      shutdownForceTime: '5s',
    }),
  );
  return { worker, connection };
}

/** Starts a worker on qratchet's task queue. It also archives the histories of closed runs. */
export async function startWorker(
  services: Services,
  { evaluator = startThreads(), workflowsOnMainThread = false }: WorkerSettings = {},
): Promise<RunningWorker> {
  installRuntime();
  let lastOutage = { message: '', at: -Infinity };
  const { worker, connection } = await createWorker(
    services,
    { evaluator, workflowsOnMainThread },
    (message) => (lastOutage = { message, at: Date.now() }),
  ).catch(async (error: unknown) => {
    await evaluator.close();
    throw error;
  });
  const running = worker.run();
  const failure = running.then(() => new Promise<never>(() => {}));
  failure.catch(() => {});
  const stopArchiving = repeat(ARCHIVE_EVERY_MS, () =>
    archiveClosedRuns(services).catch((error: unknown) => logger().warn(`Archiving waits: ${messageOf(error)}`)),
  );
  return {
    failure,
    // Longer than the wait between two attempts at an activity.
    outage: () => (Date.now() - lastOutage.at < 5000 ? lastOutage.message : null),
    async stop() {
      if (worker.getState() === 'RUNNING') worker.shutdown();
      await Promise.allSettled([running, stopArchiving()]);
      await Promise.allSettled([evaluator.close(), connection.close()]);
    },
  };
}
