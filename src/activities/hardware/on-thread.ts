import { cancellationSignal } from '@temporalio/activity';
import { frozenFilesIn } from '../../experiment/frozen-files.js';
import type { Resources } from '../resources.js';
import type { THREAD_WORK } from './thread-work.js';

type Work = typeof THREAD_WORK;

/** Runs a function of `THREAD_WORK` on one of the worker's threads, until the activity is cancelled. */
export function onThread<Name extends keyof Work>(
  { evaluator }: Pick<Resources, 'evaluator'>,
  name: Name,
  ...args: Parameters<Work[Name]>
): Promise<ReturnType<Work[Name]>> {
  const task = { name, args, files: frozenFilesIn(args) };
  return evaluator.hardwareWork(task, cancellationSignal()) as Promise<ReturnType<Work[Name]>>;
}
