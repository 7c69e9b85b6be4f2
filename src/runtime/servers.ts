// Where Temporal and PostgreSQL are: named by the environment, or else embedded.
import { type ClientConnectConfig, loadClientConfigProfile, loadClientConnectConfig } from '@temporalio/envconfig';
import { InputError, messageOf } from '../common/errors.js';
import { LOOPBACK } from './embedded/ports.js';
import { embeddedDatabaseUrl, embeddedPostgres } from './embedded/postgres.js';
import { type ServerLease, leaseServer } from './embedded/shared-server.js';
import { embeddedTemporal } from './embedded/temporal.js';
import { assertDiskHasRoom, ensureFolder, homeFolder } from './folders.js';

export interface Servers {
  temporal: { options: ClientConnectConfig['connectionOptions']; namespace: string; isEmbedded: boolean };
  /** Temporal's UI: the embedded one if it was asked for, or QRATCHET_TEMPORAL_UI. */
  uiUrl: string | null;
  databaseUrl: string;
  isDatabaseEmbedded: boolean;
  /** False when a worker cannot be running: this process alone uses the embedded Temporal. */
  mayHaveWorkers(): boolean;
  /** Restarts any embedded server that has died. Throws if that fails or their disk is full. */
  keepAlive(): Promise<void>;
  release(): Promise<void>;
}

/** The server that TEMPORAL_ADDRESS, or a profile in temporal.toml, names. */
export function namedTemporal(): Servers['temporal'] | null {
  try {
    if (!loadClientConfigProfile().address) return null;
    const { connectionOptions, namespace = 'default' } = loadClientConnectConfig();
    return { options: connectionOptions, namespace, isEmbedded: false };
  } catch (error) {
    throw new InputError(`Temporal's connection settings cannot be read: ${messageOf(error)}`);
  }
}

export function namedDatabase(): string | null {
  const url = process.env.DATABASE_URL;
  if (!url) return null;
  if (/^postgres(ql)?:\/\//.test(url)) return url;
  throw new InputError('DATABASE_URL must look like postgresql://user:password@host:5432/database.');
}

/** Starts or joins, side by side, whichever servers the environment does not name. */
export async function startServers({ withUi = false } = {}): Promise<Servers> {
  const named = namedTemporal();
  const databaseUrl = namedDatabase();
  const home = homeFolder();
  const started = await Promise.allSettled([
    named ? null : leaseServer(embeddedTemporal(ensureFolder(home), withUi)),
    databaseUrl ? null : leaseServer(embeddedPostgres(ensureFolder(home))),
  ]);
  const [temporal, postgres] = started.map((result) => (result.status === 'fulfilled' ? result.value : null));
  const leases = [temporal, postgres].filter((lease): lease is ServerLease => lease !== null);
  const release = async (): Promise<void> => void (await Promise.all(leases.map((lease) => lease.release())));
  const failure = started.find((result) => result.status === 'rejected');
  if (failure) {
    await release();
    throw failure.reason;
  }
  return {
    temporal: named ?? {
      options: { address: `${LOOPBACK}:${temporal!.ports[0]}` },
      namespace: 'default',
      isEmbedded: true,
    },
    uiUrl: temporal
      ? withUi
        ? `http://${LOOPBACK}:${temporal.ports[1]}`
        : null
      : process.env.QRATCHET_TEMPORAL_UI || null,
    databaseUrl: databaseUrl ?? embeddedDatabaseUrl(home, postgres!.ports[0]),
    isDatabaseEmbedded: postgres !== null,
    mayHaveWorkers: () => temporal?.isShared() ?? true,
    async keepAlive() {
      if (leases.length > 0) assertDiskHasRoom(home);
      await Promise.all(leases.map((lease) => lease.restartIfDead()));
    },
    release,
  };
}
