import { type Blob, fromBlob, toBlob } from './blob-codec.js';
import { type Queryable, insertRows } from './database.js';

export async function putBlobs(database: Queryable, blobs: readonly Blob[]): Promise<void> {
  // In order of hash, so that two writers of the same blobs cannot deadlock.
  await insertRows(
    database,
    'blobs',
    blobs.toSorted((a, b) => (a.hash < b.hash ? -1 : 1)),
  );
}

/** Stores a JSON value and returns its hash. */
export async function putBlob(database: Queryable, value: unknown): Promise<string> {
  const blob = toBlob(value);
  await putBlobs(database, [blob]);
  return blob.hash;
}

/** The value with this hash. The caller knows its type from where the hash came. */
export async function getBlob<T>(database: Queryable, hash: string): Promise<T> {
  const { rows } = await database.query<{ body: Buffer }>('SELECT body FROM blobs WHERE hash = $1', [hash]);
  if (rows.length === 0) {
    throw new Error(`The database lacks the stored value ${hash}. "qratchet rebuild" remakes what it can.`);
  }
  return fromBlob({ hash, body: rows[0].body }) as T;
}
