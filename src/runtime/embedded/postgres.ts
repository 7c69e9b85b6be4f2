import { randomBytes } from 'node:crypto';
import { chownSync, existsSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { ensureFolder, isRoot } from '../folders.js';
import { clearDrafts, ensureCached } from './cache.js';
import { LOOPBACK } from './ports.js';
import { ensurePostgresPrograms } from './postgres-programs.js';
import { HAS_PROC, type Program, execute, runToEnd } from './processes.js';
import type { ServerKind } from './shared-server.js';

const ROLE = 'qratchet';

/** How PostgreSQL's programs run, and the path by which they reach the cluster's folder. */
type Access = Pick<Program, 'user' | 'folderDescriptor'> & { cluster: string };

function urlOf(password: string, port: number): string {
  return `postgresql://${ROLE}:${password}@${LOOPBACK}:${port}/postgres`;
}

/** PostgreSQL refuses to run as root. */
async function unprivilegedUser(): Promise<{ uid: number; gid: number }> {
  const idOf = async (flag: string, name: string): Promise<number> =>
    Number((await execute('id', [flag, name])).stdout);
  const userOf = async (name: string): Promise<{ uid: number; gid: number }> => ({
    uid: await idOf('-u', name),
    gid: await idOf('-g', name),
  });
  return userOf('postgres').catch(() => userOf('nobody'));
}

async function grantAccess(cluster: string): Promise<Access> {
  if (!isRoot()) return { cluster };
  const user = await unprivilegedUser();
  chownSync(cluster, user.uid, user.gid);
  if (!HAS_PROC) return { user, cluster };
  // Handing over the open folder lets the home lie under folders that are closed to that user, and keeps them closed.
  return { user, cluster: '/proc/self/fd/3', folderDescriptor: openSync(cluster, 'r') };
}

/** Makes `data` and its `password` in an empty folder. */
async function initialise(cluster: string, programs: string): Promise<void> {
  const access = await grantAccess(cluster);
  writeFileSync(join(cluster, 'password'), randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
  if (access.user) chownSync(join(cluster, 'password'), access.user.uid, access.user.gid);
  const args = [
    ['--pgdata', join(access.cluster, 'data'), '--no-locale', '--encoding=UTF8'],
    ['--username', ROLE, '--auth=scram-sha-256', '--pwfile', join(access.cluster, 'password')],
  ];
  await runToEnd({ ...access, path: join(programs, 'initdb'), args: args.flat() });
}

/** Copies an empty cluster from the user's cache, which takes a tenth of the time that making one does. */
async function createCluster(cluster: string, programs: string, access: Access): Promise<void> {
  const name = `${basename(resolve(programs, '../..'))}-cluster-${access.user?.uid ?? process.getuid?.()}`;
  const template = join(
    await ensureCached(name, (draft) => initialise(ensureFolder(join(draft, 'cluster'), 0o700), programs)),
    'cluster',
  );
  const copy = (from: string, to: string): Promise<void> =>
    runToEnd({ ...access, path: '/bin/cp', args: ['-Rp', join(template, from), join(access.cluster, to)] });
  clearDrafts(cluster, 'draft');
  const draft = `draft-${randomBytes(4).toString('hex')}`;
  for (const name of ['password.next', 'password-is-own']) rmSync(join(cluster, name), { force: true });
  await copy('password', 'password');
  await copy('data', draft);
  renameSync(join(cluster, draft), join(cluster, 'data'));
  // The copy reaches the disk meanwhile. Should this fail, the system writes it out by itself within a minute.
  runToEnd({ ...access, path: join(programs, 'initdb'), args: ['--sync-only', join(access.cluster, 'data')] }).catch(
    () => {},
  );
}

/** A copied cluster has the password of the cache's. Each step can be repeated, so a kill at any point locks nobody out. */
async function setOwnPassword(cluster: string, port: number): Promise<void> {
  const [current, next, done] = ['password', 'password.next', 'password-is-own'].map((name) => join(cluster, name));
  if (existsSync(done)) return;
  const { default: pg } = await import('pg');
  if (!existsSync(next)) {
    writeFileSync(`${next}.draft`, randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
    renameSync(`${next}.draft`, next);
  }
  const changeWith = async (file: string): Promise<void> => {
    const client = new pg.Client(urlOf(readFileSync(file, 'utf8'), port)).on('error', () => {});
    await client.connect();
    const password = pg.escapeLiteral(readFileSync(next, 'utf8'));
    await client.query(`ALTER ROLE ${ROLE} PASSWORD ${password}`).finally(() => client.end());
  };
  await changeWith(current).catch(() => changeWith(next));
  renameSync(next, current);
  writeFileSync(done, '');
}

/** Gives a restored cluster to the user that PostgreSQL runs as. */
export async function adoptCluster(cluster: string): Promise<void> {
  if (!isRoot()) return;
  const { uid, gid } = await unprivilegedUser();
  await execute('chown', ['-R', `${uid}:${gid}`, cluster]);
}

export function embeddedPostgres(home: string): ServerKind {
  const folder = ensureFolder(join(home, 'postgres'));
  const cluster = ensureFolder(join(folder, 'cluster'), 0o700);
  const pidFile = join(cluster, 'data', 'postmaster.pid');
  /** The pid comes first and the server's state eighth. */
  const pidLines = (): string[] => {
    try {
      return readFileSync(pidFile, 'utf8').split('\n');
    } catch {
      return [];
    }
  };
  let access: Access | undefined;
  return {
    title: 'PostgreSQL',
    folder,
    portCount: 1,
    stopSignal: 'SIGINT',
    async prepare([port], previous) {
      const programs = await ensurePostgresPrograms();
      access ??= await grantAccess(cluster);
      if (!existsSync(join(cluster, 'data'))) await createCluster(cluster, programs, access);
      // PostgreSQL would take a reused or unreaped pid for a live server, and refuses an empty file.
      if ([`${previous?.pid}`, ''].includes(pidLines()[0])) rmSync(pidFile);
      const args = ['-D', join(access.cluster, 'data'), '-h', LOOPBACK, '-p', `${port}`, '-k', ''];
      return { ...access, path: join(programs, 'postgres'), args };
    },
    isReady({ pid }) {
      const lines = pidLines();
      return lines[0] === `${pid}` && lines[7]?.trim() === 'ready';
    },
    finishSetUp: ({ ports: [port] }) => setOwnPassword(cluster, port),
  };
}

export function embeddedDatabaseUrl(home: string, port: number): string {
  return urlOf(readFileSync(join(home, 'postgres', 'cluster', 'password'), 'utf8'), port);
}
