// Which Temporal namespace this database serves.
import { type Queryable, select } from './database.js';

export interface Binding {
  database_id: string;
  /** Null until the database is first used. */
  namespace_id: string | null;
  namespace_label: string | null;
  is_home: boolean;
}

export async function readBinding(database: Queryable): Promise<Binding> {
  const [binding] = await select<Binding>(database, 'SELECT * FROM binding');
  if (binding) return binding;
  await database.query('INSERT INTO binding DEFAULT VALUES ON CONFLICT DO NOTHING');
  return readBinding(database);
}

/** Says whether it was written: false if another process has changed the binding since `before` was read. */
export async function replaceBinding(
  database: Queryable,
  before: Binding,
  { namespace_id, namespace_label, is_home }: Omit<Binding, 'database_id'>,
): Promise<boolean> {
  const sql = `UPDATE binding SET namespace_id = $2, namespace_label = $3, is_home = $4
    WHERE namespace_id IS NOT DISTINCT FROM $1`;
  return (await database.query(sql, [before.namespace_id, namespace_id, namespace_label, is_home])).rowCount === 1;
}
