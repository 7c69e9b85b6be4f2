import { accessSync, constants, mkdirSync, statfsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Below this, the servers' logs and journals may fail to grow. */
const LEAST_FREE_BYTES = 32 * 2 ** 20;

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Where the embedded servers keep their data. Root's lies outside its own folder, which PostgreSQL cannot enter. */
export function homeFolder(): string {
  if (process.env.QRATCHET_HOME) return resolve(process.env.QRATCHET_HOME);
  if (isRoot()) return '/var/lib/qratchet';
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'qratchet');
}

/** Where the servers' programs are kept: the user's cache, or the home for a user who has no cache to write in. */
export function cacheFolder(): string {
  const base = isRoot() ? '/var/cache' : process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const folder = process.env.QRATCHET_CACHE ? resolve(process.env.QRATCHET_CACHE) : join(base, 'qratchet');
  try {
    accessSync(ensureFolder(folder), constants.W_OK);
    return folder;
  } catch (error) {
    if (process.env.QRATCHET_CACHE) throw error;
    return ensureFolder(join(homeFolder(), 'cache'));
  }
}

/** Creates a folder if it is missing, and returns it. */
export function ensureFolder(folder: string, mode = 0o755): string {
  mkdirSync(folder, { recursive: true, mode });
  return folder;
}

export function assertDiskHasRoom(folder: string): void {
  const { bavail, bsize } = statfsSync(folder);
  if (bavail * bsize >= LEAST_FREE_BYTES) return;
  const free = Math.floor((bavail * bsize) / 2 ** 20);
  throw new Error(`The disk that holds ${folder} is full (${free} MB free). Free some space.`);
}
