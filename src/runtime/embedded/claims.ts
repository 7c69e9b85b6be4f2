// A claim is an empty file named after its process. A dead process's claim is void, so no crash leaves a lock behind.
import { randomInt, randomUUID } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ensureFolder } from '../folders.js';
import { identify, isAlive } from './processes.js';

const LOCK_TIMEOUT_MS = 10 * 60_000;

export interface Claim {
  /** The pids behind the other live claims in the same folder. */
  otherHolders(): number[];
  drop(): void;
}

export function createClaim(folder: string): Claim {
  const self = identify(process.pid);
  const own = `${self.pid}_${self.birth}_${randomUUID()}`;
  writeFileSync(join(ensureFolder(folder), own), '');
  return {
    otherHolders: () =>
      readdirSync(folder).flatMap((name) => {
        const [pid, birth] = name.split('_');
        if (name === own) return [];
        if (isAlive({ pid: Number(pid), birth })) return [Number(pid)];
        rmSync(join(folder, name), { force: true });
        return [];
      }),
    drop: () => rmSync(join(folder, own), { force: true }),
  };
}

/** Runs `task` while no other live process runs one under the same folder. */
export async function withLock<T>(folder: string, task: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + LOCK_TIMEOUT_MS;
  for (;;) {
    const mine = createClaim(folder);
    try {
      const holders = mine.otherHolders();
      if (holders.length === 0) return await task();
      if (Date.now() > deadline) throw new Error(`Process ${holders[0]} has held ${folder} for ten minutes.`);
    } finally {
      mine.drop();
    }
    await sleep(randomInt(10, 60));
  }
}
