import { chmodSync, existsSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../folders.js';
import { withLock } from './claims.js';

/** Removes the drafts that interrupted attempts left in `folder`. A killed attempt's child may still write in one. */
export function clearDrafts(folder: string, prefix: string): void {
  for (const name of readdirSync(folder).filter((entry) => entry.startsWith(prefix))) {
    try {
      rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // It is in nobody's way, and the next attempt clears it.
    }
  }
}

/** The cache's folder `name`. `fill` makes it once, as a draft that takes the name only when it is whole. */
export async function ensureCached(name: string, fill: (draft: string) => Promise<void>): Promise<string> {
  const cache = cacheFolder();
  const folder = join(cache, name);
  if (existsSync(folder)) return folder;
  await withLock(`${folder}.lock`, async () => {
    if (existsSync(folder)) return;
    clearDrafts(cache, `${name}.draft`);
    const draft = mkdtempSync(`${folder}.draft`);
    await fill(draft);
    chmodSync(draft, 0o755);
    renameSync(draft, folder);
  });
  return folder;
}
