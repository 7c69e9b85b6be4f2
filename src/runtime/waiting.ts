import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `isDone` holds, and says whether it did so in time. */
export async function waitUntil(isDone: () => boolean | Promise<boolean>, timeoutMs: number): Promise<boolean> {
  const deadline = Date.now() + timeoutMs;
  while (!(await isDone())) {
    if (Date.now() > deadline) return false;
    await sleep(15);
  }
  return true;
}

/** Runs `task` again and again, `pauseMs` apart. The function returned ends that, after the turn in progress. */
export function repeat(pauseMs: number, task: () => Promise<void>): () => Promise<void> {
  const ending = new AbortController();
  const loop = (async () => {
    while (await sleep(pauseMs, true, { signal: ending.signal }).catch(() => false)) await task();
  })();
  return () => {
    ending.abort();
    return loop;
  };
}
