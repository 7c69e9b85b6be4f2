import {
  DefaultLogger,
  GracefulShutdownPeriodExpiredError,
  type LogEntry,
  NativeConnection,
  Runtime,
  Worker,
} from '@temporalio/worker';
import { createActivities } from '../activities/index.js';
import type { Evaluator, SpendingPolicy } from '../activities/resources.js';
import { TASK_QUEUE, THREAD_QUEUE } from '../campaign/execution.js';
import { messageOf } from '../common/errors.js';
import { packagePath } from '../config/files/package.js';
import { BlobCache } from '../store/blob-cache.js';
import { archiveClosedRuns } from './archive.js';
import { BindingError, checkBinding } from './binding.js';
import { logger } from './logger.js';
import { createRunRegistry } from './run-registry.js';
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
  /** By default it pays only for what is granted. */
  spending?: SpendingPolicy;
}

let isRuntimeInstalled = false;

/** Sends the SDK's logs to pino, and leaves signals to the program. */
export function installRuntime(): void {
  if (isRuntimeInstalled) return;
  isRuntimeInstalled = true;
  const forward = ({ level, message, meta }: LogEntry): void => {
    const { error, taskToken, ...fields } = meta ?? {};
    const isLeaving = error instanceof GracefulShutdownPeriodExpiredError;
    // The SDK's own news of polls and retries is detail here; commands say what matters in their own words.
    const isFault = level === 'ERROR' && fields.sdkComponent !== 'core' && !isLeaving;
    const ours = isFault ? 'error' : level === 'INFO' ? 'debug' : 'warn';
    logger()[ours]({ ...fields, err: error as unknown }, message);
  };
  const telemetryOptions = { logging: { filter: { core: 'WARN', other: 'ERROR' }, forward: {} } } as const;
  Runtime.install({ logger: new DefaultLogger('INFO', forward), telemetryOptions, shutdownSignals: [] });
}

async function createWorkers(
  services: Services,
  { evaluator, spending }: Required<WorkerSettings>,
  onOutage: (message: string) => void,
): Promise<{ workers: Worker[]; connection: NativeConnection }> {
  const { servers, database } = services;
  const [searchable, connection] = await Promise.all([
    ensureSearchAttributes(services),
    retryOutages(() => NativeConnection.connect(servers.temporal.options)),
  ]);
  const resources = {
    database,
    blobs: new BlobCache(database),
    evaluator,
    runs: createRunRegistry(services),
    spending,
    searchable,
  };
  const shared = {
    connection,
    namespace: servers.temporal.namespace,
    identity: `${identity()}:${process.pid}`,
    activities: createActivities(resources, onOutage),
    // These bound how long a killed or leaving worker delays a campaign.
    maxHeartbeatThrottleInterval: '1s',
    shutdownGraceTime: '500ms',
    shutdownForceTime: '5s',
  } as const;
  const general = await retryOutages(() =>
    Worker.create({
      ...shared,
      taskQueue: TASK_QUEUE,
      workflowBundle: WORKFLOW_BUNDLE,
      // Few slots, so that one worker does not hoard what others could run.
      maxConcurrentActivityTaskExecutions: evaluator.concurrency + 2,
      maxCachedWorkflows: 50,
      stickyQueueScheduleToStartTimeout: '2s',
    }),
  );
  const forThreads = await retryOutages(() =>
    Worker.create({ ...shared, taskQueue: THREAD_QUEUE, maxConcurrentActivityTaskExecutions: evaluator.concurrency }),
  );
  return { workers: [general, forThreads], connection };
}

/** Starts a worker on qratchet's task queues. It also archives the histories of closed runs. */
export async function startWorker(
  services: Services,
  { evaluator = startThreads(), spending = { requiresGrants: true } }: WorkerSettings = {},
): Promise<RunningWorker> {
  installRuntime();
  let lastOutage = { message: '', at: -Infinity };
  const { workers, connection } = await createWorkers(
    services,
    { evaluator, spending },
    (message) => (lastOutage = { message, at: Date.now() }),
  ).catch(async (error: unknown) => {
    await evaluator.close();
    throw error;
  });
  const running = workers.map((worker) => worker.run());
  let fail: (error: unknown) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  Promise.all(running).catch((error: unknown) => fail(error));
  failure.catch(() => {});
  const stopPolling = (): void => workers.forEach((worker) => worker.getState() === 'RUNNING' && worker.shutdown());
  const stopArchiving = repeat(ARCHIVE_EVERY_MS, async () => {
    try {
      // Either server may have been moved to another since this worker started.
      await checkBinding(services);
      await archiveClosedRuns(services);
    } catch (error) {
      if (!(error instanceof BindingError)) return logger().warn(`Archiving waits: ${messageOf(error)}`);
      stopPolling();
      fail(error);
    }
  });
  return {
    failure,
    // Longer than the wait between two attempts at an activity.
    outage: () => (Date.now() - lastOutage.at < 5000 ? lastOutage.message : null),
    async stop() {
      stopPolling();
      await Promise.allSettled([...running, stopArchiving()]);
      await Promise.allSettled([evaluator.close(), connection.close()]);
    },
  };
}
