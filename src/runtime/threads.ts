import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import type { EvaluationTask, Resources } from '../activities/resources.js';
import { InputError } from '../common/errors.js';
import { packagePath } from '../config/files/package.js';
import type { PackedEvaluation } from '../store/evaluations.js';

/** Each thread takes memory, and beyond this Temporal's round trips set the pace. */
const MOST_BY_DEFAULT = 8;

export type Threads = Piscina<EvaluationTask, PackedEvaluation>;

function threadCount(): number {
  const asked = process.env.QRATCHET_THREADS;
  if (!asked) return Math.min(availableParallelism(), MOST_BY_DEFAULT);
  if (/^[1-9]\d{0,2}$/.test(asked)) return Number(asked);
  throw new InputError(`QRATCHET_THREADS is "${asked}". Give a whole number from 1 to 999.`);
}

/** The threads that compile and simulate, so that the event loop stays free for heartbeats. */
export function startThreads(count = threadCount()): Threads {
  return new Piscina({
    filename: pathToFileURL(packagePath('dist', 'evaluation-thread.js')).href,
    minThreads: count,
    maxThreads: count,
    // A second task waits in each thread, which then never idles while the main thread is busy.
    concurrentTasksPerWorker: 2,
  });
}

/** The exports of the thread file, as activities call them. */
export function workOf(threads: Piscina): Pick<Resources, 'evaluate' | 'analyse'> {
  return { evaluate: (task) => threads.run(task), analyse: (task) => threads.run(task, { name: 'analyse' }) };
}
