import { readFileSync, readdirSync } from 'node:fs';
import pg from 'pg';
import { packagePath } from '../config/files/package.js';

export type Database = pg.Pool;
/** The pool, or one connection in a transaction. */
export type Queryable = Pick<pg.Pool, 'query'>;

export function openDatabase(url: string): Database {
  const pool = new pg.Pool({ connectionString: url, connectionTimeoutMillis: 5000, keepAlive: true, max: 6 });
  // A lost connection fails the query that needs it. Unheard, its event would end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

export async function inTransaction<T>(database: Database, task: (transaction: Queryable) => Promise<T>): Promise<T> {
  const client = await database.connect();
  try {
    await client.query('BEGIN');
    const result = await task(client);
    await client.query('COMMIT');
    client.release();
    return result;
  } catch (error) {
    client.release(true); // Closing the connection rolls back, whatever state it is in.
    throw error;
  }
}

/** The rows of a query, which the caller knows the shape of. */
export async function select<Row>(database: Queryable, sql: string, ...values: unknown[]): Promise<Row[]> {
  return (await database.query(sql, values)).rows as Row[];
}

/** PostgreSQL takes at most 65,535 values in a statement. */
const ROWS_A_STATEMENT = 1000;

/** Inserts rows that all have the same columns. `onConflict` makes it safe to repeat. */
export async function insertRows(
  database: Queryable,
  table: string,
  rows: readonly Record<string, unknown>[],
  onConflict = 'DO NOTHING',
): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_A_STATEMENT) {
    const columns = Object.keys(rows[0]);
    const batch = rows.slice(start, start + ROWS_A_STATEMENT);
    const tuples = batch.map((_, row) => `(${columns.map((_, column) => `$${row * columns.length + column + 1}`)})`);
    const values = batch.flatMap((row) => columns.map((column) => row[column]));
    await database.query(`INSERT INTO ${table} (${columns}) VALUES ${tuples} ON CONFLICT ${onConflict}`, values);
  }
}

/** SQLSTATE classes: connection, transaction rollback, out of resources (a full disk), shutdown, I/O. */
const TRANSIENT_STATE = /^(08|40|53|57|58)/;
const NETWORK_CODE = /^E(CONN|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|AI_AGAIN|NOTFOUND)/;

/** Whether an error says that the database is away or full for now, so that waiting can fix it. */
export function isOutage(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return TRANSIENT_STATE.test(error.code ?? '');
  if (!(error instanceof Error)) return false;
  const code = 'code' in error ? String(error.code) : '';
  return NETWORK_CODE.test(code) || /Connection terminated|connection error|trying to connect/.test(error.message);
}

const FOLDER = packagePath('src', 'store', 'migrations');
/** Any fixed number: workers that start together take turns under it. */
const MIGRATION_LOCK = 422_422;

/** Applies the numbered migrations that the database lacks, all or none. */
export async function migrate(database: Database): Promise<void> {
  const files = readdirSync(FOLDER).sort();
  await inTransaction(database, async (transaction) => {
    await transaction.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    await transaction.query('CREATE TABLE IF NOT EXISTS migrations (name text PRIMARY KEY)');
    const applied = (await select<{ name: string }>(transaction, 'SELECT name FROM migrations')).map(
      ({ name }) => name,
    );
    const unknown = applied.find((name) => !files.includes(name));
    if (unknown) throw new Error(`The database has migration ${unknown}, from a newer qratchet. Upgrade this one.`);
    for (const file of files.filter((name) => !applied.includes(name))) {
      await transaction.query(readFileSync(`${FOLDER}/${file}`, 'utf8'));
      await transaction.query('INSERT INTO migrations VALUES ($1)', [file]);
    }
  });
}
