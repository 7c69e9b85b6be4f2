import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Evaluator } from '../activities/resources.js';
import { InputError } from '../common/errors.js';
import { packagePath } from '../config/files/package.js';

/** Each thread takes memory, and beyond this Temporal's round trips set the pace. */
const MOST_BY_DEFAULT = 8;

function threadCount(): number {
  const asked = process.env.QRATCHET_THREADS;
  if (!asked) return Math.min(availableParallelism(), MOST_BY_DEFAULT);
  if (/^[1-9]\d{0,2}$/.test(asked)) return Number(asked);
  throw new InputError(`QRATCHET_THREADS is "${asked}". Give a whole number from 1 to 999.`);
}

/** The threads that compile and simulate, so that the event loop stays free for heartbeats. */
export function startThreads(count = threadCount()): Evaluator {
  const pool = new Piscina({
    filename: pathToFileURL(packagePath('dist', 'evaluation-thread.js')).href,
    minThreads: count,
    maxThreads: count,
    // A second task waits in each thread, which then never idles while the main thread is busy.
    concurrentTasksPerWorker: 2,
  });
  return {
    evaluate: (task, signal) => pool.run(task, { signal }),
    analyse: (task, parts, signal) => pool.run({ task, parts }, { name: 'analyse', signal }),
    whyOutsideLimits: (task, limits, signal) => pool.run({ task, limits }, { name: 'checkLimits', signal }),
    leastDistance: (task, starts) => pool.run({ task, starts }, { name: 'leastDistance' }),
    anneal(run, { signal, onSlice }) {
      const { port1: slices, port2: port } = new MessageChannel();
      slices.on('message', onSlice);
      return pool.run({ ...run, port }, { name: 'anneal', signal, transferList: [port] }).finally(() => slices.close());
    },
    hardwareWork: (task, signal) => pool.run(task, { name: 'hardwareWork', signal }),
    concurrency: count,
    close: () => pool.destroy(),
  };
}
