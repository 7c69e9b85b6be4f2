import { readFileSync, readdirSync } from 'node:fs';
import { packagePath } from '../files/package-path.js';
import { type Database, inTransaction, select } from './database.js';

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
