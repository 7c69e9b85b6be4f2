import pg from 'pg';
import { execute } from '../../src/runtime/embedded/processes.js';
import { ensureTemporalProgram } from '../../src/runtime/embedded/temporal-program.js';

/** Runs the real `temporal` command against a server, and returns its JSON. A failure carries all that it printed. */
export async function temporal(address: string, ...args: string[]): Promise<ReturnType<typeof JSON.parse>> {
  const all = [...args, '--address', address, '--output', 'json'];
  const { stdout } = await execute(await ensureTemporalProgram(), all, { maxBuffer: 2 ** 28 }).catch((error) => {
    throw new Error(`temporal ${args[0]} ${args[1]} failed: ${error.stdout}${error.stderr}`);
  });
  return /^\s*[[{]/.test(stdout) ? JSON.parse(stdout) : stdout;
}

/** The rows of one statement, on a connection of its own. */
export async function sql(url: string, text: string, ...values: unknown[]): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5000 }).on('error', () => {});
  await client.connect();
  try {
    return (await client.query(text, values.length > 0 ? values : undefined)).rows;
  } finally {
    await client.end();
  }
}
