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

/** Temporal's development server over SQLite. Its ports are gRPC, then the UI. */
export function embeddedTemporal(home: string): ServerKind {
  const folder = ensureFolder(join(home, 'temporal'), 0o700);
  const data = join(folder, 'data');
  // Present until the first start has succeeded: a database whose schema was cut short never opens again.
  const unfinished = join(folder, 'unfinished');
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
        ['server', 'start-dev', '--ip', LOOPBACK, '--port', `${port}`, '--ui-port', `${uiPort}`],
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
      // It prints its address once it serves. An open port alone could be another program's.
      const ready = new RegExp(`Server: +\\S+:${port}\\b`).test(readFileSync(join(folder, 'server.log'), 'utf8'));
      if (ready) rmSync(unfinished, { force: true });
      return ready;
    },
  };
}
