import pg from 'pg';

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
const PASSING_STATE = /^(08|40|53|57|58)/;
const NETWORK_CODE = /^E(CONN|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|AI_AGAIN|NOTFOUND)/;

/** Whether an error says that the database is away or full for now, so that waiting can mend it. */
export function isOutage(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return PASSING_STATE.test(error.code ?? '');
  if (!(error instanceof Error)) return false;
  const code = 'code' in error ? String(error.code) : '';
  return NETWORK_CODE.test(code) || /Connection terminated|connection error|trying to connect/.test(error.message);
}
