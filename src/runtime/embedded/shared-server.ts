// One embedded server, shared by every command that uses the same home. The last user to leave stops it.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { InputError } from '../../common/errors.js';
import { assertDiskHasRoom, ensureFolder } from '../folders.js';
import { waitUntil } from '../waiting.js';
import { createClaim, withLock } from './claims.js';
import { findFreePorts } from './ports.js';
import { type ProcessId, type Program, isAlive, startDaemon, stopProcess } from './processes.js';

const START_TIMEOUT_MS = 60_000;
/** A start can fail while a killed server's children wind down, or when another program takes the port first. */
const START_ATTEMPTS = 6;

export interface ServerKind {
  title: string;
  /** Holds its data, log and claims. */
  folder: string;
  portCount: number;
  stopSignal: NodeJS.Signals;
  /** Does any first-time set-up, clears what the dead `previous` server left, and says what to run. */
  prepare(ports: number[], previous: ProcessId | undefined): Promise<Program>;
  isReady(server: RunningServer): boolean;
  /** Whether a server that another command started will do. If not, it is started again. */
  suffices?(): boolean;
  /** Runs once the server is ready, before anyone uses it. */
  finishSetUp?(server: RunningServer): Promise<void>;
}

const runningServer = z.object({ pid: z.int(), birth: z.string(), ports: z.array(z.int()) });
export type RunningServer = z.infer<typeof runningServer>;

export interface ServerLease {
  ports: number[];
  /** Whether another live process uses the server too. */
  isShared(): boolean;
  /** Starts the server again if it has died. */
  restartIfDead(): Promise<void>;
  release(): Promise<void>;
}

/** The last server started in `folder`, alive or not. */
export function lastServer(folder: string): RunningServer | undefined {
  const file = join(folder, 'server.json');
  if (!existsSync(file)) return undefined;
  try {
    return runningServer.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return undefined; // Only a power cut tears this file, and then no server is left either.
  }
}

async function launch(kind: ServerKind, previous: RunningServer | undefined): Promise<void> {
  assertDiskHasRoom(kind.folder);
  const ports = await findFreePorts(kind.portCount, previous?.ports);
  startDaemon(await kind.prepare(ports, previous), join(kind.folder, 'server.log'), (id) => {
    writeFileSync(join(kind.folder, 'server.json.new'), JSON.stringify({ ...id, ports }));
    renameSync(join(kind.folder, 'server.json.new'), join(kind.folder, 'server.json'));
  });
}

async function ensureRunning(kind: ServerKind): Promise<RunningServer> {
  for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
    await sleep(attempt * 200);
    const previous = lastServer(kind.folder);
    if (!previous || !isAlive(previous)) await launch(kind, previous);
    const server = lastServer(kind.folder)!;
    const settled = await waitUntil(() => !isAlive(server) || kind.isReady(server), START_TIMEOUT_MS);
    if (!settled) break;
    if (isAlive(server) && kind.suffices?.() === false) await stopProcess(server, kind.stopSignal);
    if (!isAlive(server)) continue;
    // A server that dies in its set-up is started again.
    await kind.finishSetUp?.(server).catch(async (error: unknown) => {
      if (!(await waitUntil(() => !isAlive(server), 1000))) throw error;
    });
    if (isAlive(server)) return server;
  }
  const logFile = join(kind.folder, 'server.log');
  const tail = readFileSync(logFile, 'utf8').trim().split('\n').slice(-5).join('\n');
  throw new Error(`The embedded ${kind.title} did not start. ${logFile} ends:\n${tail}`);
}

/** Joins the server if it is up, and starts it otherwise. */
export async function leaseServer(kind: ServerKind): Promise<ServerLease> {
  const lock = join(ensureFolder(kind.folder), 'lock');
  const use = createClaim(join(kind.folder, 'users'));
  const release = (): Promise<void> =>
    withLock(lock, async () => {
      use.drop();
      const server = lastServer(kind.folder);
      if (server && use.otherHolders().length === 0) await stopProcess(server, kind.stopSignal);
    });

  let server = await withLock(lock, () => ensureRunning(kind)).catch(async (error: unknown) => {
    await release();
    throw error;
  });
  const { ports } = server;
  const revive = async (): Promise<void> => {
    if (!isAlive(server)) server = await withLock(lock, () => ensureRunning(kind));
    if (server.ports[0] !== ports[0]) throw new Error(`Another program took the embedded ${kind.title}'s port.`);
  };
  return { ports, isShared: () => use.otherHolders().length > 0, restartIfDead: revive, release };
}

/** Runs `task` while the server is down and no command can start it. Throws InputError if a command is using it. */
export function whileStopped<T>(kind: ServerKind, task: () => Promise<T>): Promise<T> {
  return withLock(join(ensureFolder(kind.folder), 'lock'), async () => {
    const use = createClaim(join(kind.folder, 'users'));
    const holders = use.otherHolders();
    use.drop();
    if (holders.length > 0) {
      throw new InputError(
        `The embedded ${kind.title} is in use by process ${holders.join(', ')}. Stop that first; its campaigns can be resumed.`,
      );
    }
    const server = lastServer(kind.folder);
    if (server) await stopProcess(server, kind.stopSignal);
    return task();
  });
}
