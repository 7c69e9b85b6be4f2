import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { type Queryable, insertRows } from './database.js';

export type Blob = {
  hash: string;
  body: Uint8Array;
};

function sha256(json: string): string {
  return createHash('sha256').update(json).digest('hex');
}

export function toBlob(value: unknown): Blob {
  const json = JSON.stringify(value);
  return { hash: sha256(json), body: gzipSync(json, { level: 1 }) };
}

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

function unzipped(body: Uint8Array): string | undefined {
  try {
    return gunzipSync(body).toString();
  } catch {
    return undefined;
  }
}

/** A blob's value, checked against its hash. */
export function fromBlob({ hash, body }: Blob): unknown {
  const json = unzipped(body);
  if (json === undefined || sha256(json) !== hash) throw new Error(`The stored value ${hash} has been altered.`);
  return JSON.parse(json);
}

/** The value with this hash. The caller knows its type from where the hash came. */
export async function getBlob<T>(database: Queryable, hash: string): Promise<T> {
  const { rows } = await database.query<{ body: Buffer }>('SELECT body FROM blobs WHERE hash = $1', [hash]);
  if (rows.length === 0) {
    throw new Error(`The database lacks the stored value ${hash}. Do all workers have the same DATABASE_URL?`);
  }
  return fromBlob({ hash, body: rows[0].body }) as T;
}
