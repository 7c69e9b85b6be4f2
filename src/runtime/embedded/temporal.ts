import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { packagePath } from '../../config/files/package.js';
import { ensureFolder } from '../folders.js';
import { LOOPBACK } from './ports.js';
import type { ServerKind } from './shared-server.js';
import { ensureTemporalProgram } from './temporal-program.js';

export const TEMPORAL_SETTINGS = z
  .object({ retention_days: z.int(), dynamic_config: z.record(z.string(), z.json()) })
  .parse(JSON.parse(readFileSync(packagePath('temporal', 'settings.json'), 'utf8')));

/** Temporal's development server over SQLite. Its ports are gRPC, then the UI, which has no log-in and so runs only if asked for. */
export function embeddedTemporal(home: string, withUi = false): ServerKind {
  const folder = ensureFolder(join(home, 'temporal'), 0o700);
  const data = join(folder, 'data');
  // Present until the first start has succeeded: a database whose schema was cut short never opens again.
  const unfinished = join(folder, 'unfinished');
  const readLog = (): string => readFileSync(join(folder, 'server.log'), 'utf8');
  return {
    title: 'Temporal',
    folder,
    portCount: 2,
    // Its state is all in SQLite's journal, and it spends a second asleep on any gentler signal.
    stopSignal: 'SIGKILL',
    async prepare([port, uiPort]) {
      const path = await ensureTemporalProgram();
      if (existsSync(unfinished)) rmSync(data, { recursive: true, force: true });
      if (!existsSync(data)) writeFileSync(unfinished, '');
      const args = [
        ['server', 'start-dev', '--ip', LOOPBACK, '--port', `${port}`],
        withUi ? ['--ui-port', `${uiPort}`, '--ui-disable-news-fetch'] : ['--headless'],
        // It would ask Temporal's makers for news of a later version.
        ['--dynamic-config-value', 'frontend.enableServerVersionCheck=false'],
        ['--db-filename', join(ensureFolder(data), 'temporal.db'), '--log-level', 'error'],
        ['--sqlite-pragma', 'journal_mode=WAL', '--sqlite-pragma', 'synchronous=NORMAL'],
        ...Object.entries(TEMPORAL_SETTINGS.dynamic_config).map(([key, value]) => [
          '--dynamic-config-value',
          `${key}=${JSON.stringify(value)}`,
        ]),
      ];
      return { path, args: args.flat() };
    },
    isReady({ ports: [port] }) {
      // It prints its addresses once it serves. An open port alone could be another program's.
      const ready = new RegExp(`Server: +\\S+:${port}\\b[^]*Metrics:`).test(readLog());
      if (ready) rmSync(unfinished, { force: true });
      return ready;
    },
    suffices: () => !withUi || /UI: +http/.test(readLog()),
  };
}
