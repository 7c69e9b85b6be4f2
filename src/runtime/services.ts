// Connections to both servers, kept alive for as long as a command needs them.
import { hostname, userInfo } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, type Connection, isGrpcServiceError } from '@temporalio/client';
import { messageOf } from '../common/errors.js';
import { type Database, isOutage, migrate, openDatabase } from '../store/database.js';
import { type BindingMode, checkBinding } from './binding.js';
import { TEMPORAL_SETTINGS } from './embedded/temporal.js';
import type { Servers } from './servers.js';
import { openTemporalConnection } from './temporal-connection.js';
import { repeat } from './waiting.js';

const KEEP_ALIVE_MS = 300;
/** How long a server may be away before a command gives up. */
export const OUTAGE_TIMEOUT_MS = 30_000;
/** How long the user's own server has to answer at a command's start. */
const CONNECT_TIMEOUT_MS = 8000;
/** gRPC's CANCELLED, DEADLINE_EXCEEDED and UNAVAILABLE. */
const TRANSIENT_GRPC_CODES = [1, 4, 14];

export interface Services {
  servers: Servers;
  database: Database;
  client: Client;
  /** Why the embedded servers cannot be kept up; null while they can. */
  problem(): string | null;
  close(): Promise<void>;
}

/** Who acts, as histories show it. */
export function identity(): string {
  if (process.env.QRATCHET_IDENTITY) return process.env.QRATCHET_IDENTITY;
  try {
    return `${userInfo().username}@${hostname()}`;
  } catch {
    return `${process.getuid?.()}@${hostname()}`; // A container's user may have no name.
  }
}

/** Whether an error, or one of its causes, says that a server is away for now. */
export function isTransient(error: unknown): boolean {
  if (isGrpcServiceError(error)) return TRANSIENT_GRPC_CODES.includes(error.code);
  if (!(error instanceof Error)) return false;
  return isOutage(error) || /connect before the deadline/.test(error.message) || isTransient(error.cause);
}

/** Runs a task that is safe to repeat, waiting out a server's restart. */
export async function retryOutages<T>(task: () => Promise<T>, timeoutMs = OUTAGE_TIMEOUT_MS): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await task();
    } catch (error) {
      if (!isTransient(error) || Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

/** Runs a first task on the database. A failure names the server. */
export async function reachDatabase<T>(url: string, task: () => Promise<T>): Promise<T> {
  try {
    return await retryOutages(task, process.env.DATABASE_URL ? CONNECT_TIMEOUT_MS : OUTAGE_TIMEOUT_MS);
  } catch (cause) {
    const place = url.replace(/^.*@|^.*\/\/|\?.*$/g, ''); // Without the password.
    const fix = 'Check the server and DATABASE_URL.';
    throw new Error(`Cannot use PostgreSQL at ${place}: ${messageOf(cause)}. ${fix}`, { cause });
  }
}

/** Checks that the namespace is there, and raises the embedded server's retention. A failure names the server. */
export async function reachTemporal(connection: Connection, temporal: Servers['temporal']): Promise<void> {
  const { namespace, isEmbedded, options } = temporal;
  const retention = TEMPORAL_SETTINGS.retention_days * 86_400;
  const prepare = async (): Promise<void> => {
    const { config } = await connection.withDeadline(Date.now() + CONNECT_TIMEOUT_MS, () =>
      connection.workflowService.describeNamespace({ namespace }),
    );
    if (!isEmbedded || Number(config?.workflowExecutionRetentionTtl?.seconds) >= retention) return;
    const seconds = retention as never; // The generated types ask for a Long, and the encoder takes a number.
    await connection.workflowService.updateNamespace({
      namespace,
      config: { workflowExecutionRetentionTtl: { seconds } },
    });
  };
  await retryOutages(prepare, isEmbedded ? OUTAGE_TIMEOUT_MS : CONNECT_TIMEOUT_MS).catch((cause: unknown) => {
    const problem = isTransient(cause) ? 'it does not answer' : messageOf(cause);
    const fix = 'Check the server, TEMPORAL_ADDRESS and TEMPORAL_NAMESPACE.';
    throw new Error(`Cannot use Temporal at ${options.address}: ${problem}. ${fix}`, { cause });
  });
}

/** Connects, migrates the database and checks its binding. Closing the services, or a failure here, releases the servers. */
export async function connect(servers: Servers, binding: BindingMode = 'use'): Promise<Services> {
  let problem: string | null = null;
  const stopKeepAlive = repeat(KEEP_ALIVE_MS, async () => {
    problem = await servers.keepAlive().then(() => null, messageOf);
  });
  const database = openDatabase(servers.databaseUrl);
  const { connection, disconnect } = openTemporalConnection(servers.temporal);
  const close = async (): Promise<void> => {
    await Promise.allSettled([
      stopKeepAlive(),
      disconnect(),
      Promise.race([database.end(), sleep(2000, null, { ref: false })]),
    ]);
    await servers.release();
  };
  const client = new Client({ connection, namespace: servers.temporal.namespace, identity: identity() });
  const services = { servers, database, client, problem: () => problem, close };
  try {
    await Promise.all([
      reachDatabase(servers.databaseUrl, () => migrate(database)),
      reachTemporal(connection, servers.temporal),
    ]);
    await retryOutages(() => checkBinding(services, binding));
  } catch (error) {
    await close();
    throw error;
  }
  return services;
}
