import { ensurePostgresPrograms } from '../../src/runtime/embedded/postgres-programs.js';
import { ensureTemporalProgram } from '../../src/runtime/embedded/temporal-program.js';

/** Fetches the servers' programs once, before any test's clock runs. */
export default async function setup(): Promise<void> {
  await Promise.all([ensureTemporalProgram(), ensurePostgresPrograms()]);
}
