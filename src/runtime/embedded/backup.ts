// A home's two stores as one file. Both servers are down while it is copied, so the two are of one moment.
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { create, extract } from 'tar';
import { z } from 'zod';
import { InputError, messageOf } from '../../common/errors.js';
import { validated } from '../../common/validation.js';
import { codeVersion } from '../../config/files/package.js';
import { ensureFolder } from '../folders.js';
import { clearDrafts } from './cache.js';
import { adoptCluster, embeddedPostgres } from './postgres.js';
import { whileStopped } from './shared-server.js';
import { embeddedTemporal } from './temporal.js';

const MANIFEST = 'backup.json';
const CLUSTER = 'postgres/cluster';
const TEMPORAL_DATA = 'temporal/data';
const PARTS = [CLUSTER, TEMPORAL_DATA, 'lessons'];
const PLATFORM = `${process.platform}-${process.arch}`;

const manifestSchema = z.object({ made_at: z.string(), code_version: z.string(), platform: z.string() });
export type Manifest = z.infer<typeof manifestSchema>;

function whileBothStopped<T>(home: string, task: () => Promise<T>): Promise<T> {
  return whileStopped(embeddedTemporal(home), () => whileStopped(embeddedPostgres(home), task));
}

function holdsData(home: string): boolean {
  return [join(CLUSTER, 'data'), TEMPORAL_DATA].some((part) => existsSync(join(home, part)));
}

/** The file holds the database's password, so only its owner may read it. */
export async function backUpHome(home: string, file: string): Promise<Manifest> {
  if (!holdsData(home)) throw new InputError(`${home} holds no campaigns, so there is nothing to back up.`);
  const manifest = { made_at: new Date().toISOString(), code_version: codeVersion(), platform: PLATFORM };
  const draft = `${file}.${process.pid}.draft`;
  try {
    await whileBothStopped(home, async () => {
      writeFileSync(join(home, MANIFEST), JSON.stringify(manifest));
      const parts = [MANIFEST, ...PARTS].filter((part) => existsSync(join(home, part)));
      // A killed server leaves its pid behind, which would be a stranger's where the backup is restored.
      const filter = (path: string): boolean => !path.endsWith('postmaster.pid');
      await create({ file: draft, cwd: home, gzip: { level: 1 }, mode: 0o600, strict: true, filter }, parts);
      rmSync(join(home, MANIFEST));
    });
    renameSync(draft, file);
    return manifest;
  } finally {
    rmSync(draft, { force: true });
  }
}

async function unpack(file: string, folder: string): Promise<Manifest> {
  let manifest: Manifest;
  try {
    await extract({ file, cwd: folder, strict: true, preserveOwner: false });
    const json: unknown = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'));
    manifest = validated(manifestSchema, json, ({ text }) => new Error(`${MANIFEST}: ${text}`));
  } catch (error) {
    throw new InputError(`${file} is damaged, or is not a file that "qratchet backup" wrote (${messageOf(error)}).`);
  }
  if (manifest.platform === PLATFORM) return manifest;
  throw new InputError(`${file} is from ${manifest.platform}, and PostgreSQL's files open only on the same platform.`);
}

/** What the home held is moved to `replaced`, if `mayReplace` allows that. A bad file changes nothing. */
export async function restoreHome(
  home: string,
  file: string,
  mayReplace: boolean,
): Promise<Manifest & { replaced: string | null }> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new InputError(`${file}: there is no such file.`);
  return whileBothStopped(ensureFolder(home), async () => {
    if (holdsData(home) && !mayReplace)
      throw new InputError(
        `${home} holds data already. Add --replace to set that aside, or name another QRATCHET_HOME.`,
      );
    clearDrafts(home, 'restoring-');
    const draft = mkdtempSync(join(home, 'restoring-'));
    try {
      const manifest = await unpack(file, draft);
      const replaced = holdsData(home) ? mkdtempSync(join(home, 'replaced-')) : null;
      for (const part of PARTS) {
        const own = join(home, part);
        const restored = join(draft, part);
        if (replaced && existsSync(own)) {
          ensureFolder(dirname(join(replaced, part)));
          renameSync(own, join(replaced, part));
        }
        rmSync(own, { recursive: true, force: true });
        if (existsSync(restored)) renameSync(restored, own);
      }
      // With this mark, Temporal's next start would take the data for a set-up that was cut short, and remove it.
      rmSync(join(home, 'temporal', 'unfinished'), { force: true });
      await adoptCluster(ensureFolder(join(home, CLUSTER), 0o700));
      return { ...manifest, replaced };
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  });
}
