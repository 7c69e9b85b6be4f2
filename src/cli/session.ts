// The servers, connections and worker that a command holds while it runs, and lets go of however it ends.
import type { SpendingPolicy } from '../activities/resources.js';
import { Interrupted } from '../common/errors.js';
import type { BindingMode } from '../runtime/binding.js';
import { startServers } from '../runtime/servers.js';
import type { Services } from '../runtime/services.js';
import type { RunningWorker } from '../runtime/worker.js';

export const RUN_AGAIN = 'Nothing is lost. To go on, run the same command again.';

/** `resume` prints a workflow's own result. It neither writes a store nor does what a command's `onResult` does. */
export function resumeAdvice(
  campaign: string,
  { storeDir, onResult }: { storeDir?: string; onResult?: unknown } = {},
): string {
  const isPlain = /^[\w.][\w.-]*$/.test(campaign);
  const word = isPlain ? campaign : `'${campaign.replaceAll("'", "'\\''")}'`;
  if (storeDir !== undefined) return RUN_AGAIN;
  if (onResult) return `Nothing is lost. To go on, run the same command with --campaign=${word}`;
  return `Nothing is lost. To go on: qratchet resume ${isPlain ? '' : '-- '}${word}`;
}

/** Runs `task`, and if it is interrupted adds the advice that holds at that moment. */
export async function withResumeAdvice<T>(advice: () => string, task: () => Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    if (error instanceof Interrupted) error.message += ` ${advice()}`;
    throw error;
  }
}

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/** Rejects on Ctrl-C and its kin. A second one ends the process at once, which loses nothing either. */
function listenForInterruption(): Promise<never> {
  let isFirst = true;
  const interruption = new Promise<never>((_, reject) => {
    for (const [signal, code] of Object.entries(EXIT_CODES)) {
      process.on(signal, () => {
        if (!isFirst) process.exit(code);
        // A launcher such as npm passes on the Ctrl-C that the terminal has already sent here.
        setTimeout(() => (isFirst = false), 300);
        reject(new Interrupted(code));
      });
    }
  });
  interruption.catch(() => {});
  return interruption;
}

export interface Session extends Services {
  /** Starts this command's worker. */
  ensureWorker(): Promise<RunningWorker>;
}

export interface SessionOptions {
  /** Loads the worker's code and threads while the servers start. */
  willWork?: boolean;
  /** Has the embedded Temporal serve its UI. */
  withUi?: boolean;
  binding?: BindingMode;
  spending?: SpendingPolicy;
}

export async function inSession<T>(
  task: (session: Session) => Promise<T>,
  { willWork = false, withUi, binding, spending }: SessionOptions = {},
): Promise<T> {
  const interruption = listenForInterruption();
  const starting = startServers({ withUi });
  starting.catch(() => {});
  const loadWorker = async (): Promise<(services: Services) => Promise<RunningWorker>> => {
    const evaluator = (await import('../runtime/threads.js')).startThreads();
    const { startWorker } = await import('../runtime/worker.js');
    return (services) => startWorker(services, { evaluator, spending });
  };
  const loading = willWork ? loadWorker() : undefined;
  loading?.catch(() => {});

  const { connect } = await import('../runtime/services.js');
  const services = await connect(await starting, binding);
  let worker: Promise<RunningWorker> | undefined;
  const work = (): Promise<RunningWorker> => (worker ??= (loading ?? loadWorker()).then((start) => start(services)));
  try {
    return await Promise.race([interruption, task({ ...services, ensureWorker: work })]);
  } finally {
    await (await worker?.catch(() => undefined))?.stop();
    await services.close();
  }
}
