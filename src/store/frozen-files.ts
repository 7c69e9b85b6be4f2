// Users' protocols and circuits, stored as blobs so that every worker and client can read a recipe that names them.
import { type FrozenFile, freezeFile, frozenFilesIn, unknownHashesIn } from '../experiment/frozen-files.js';
import { type Blob, fromBlob, toBlob } from './blob-codec.js';
import { putBlobs } from './blobs.js';
import { type Queryable, select } from './database.js';

/** Stores the files that a value refers to. */
export async function storeFrozenFilesIn(database: Queryable, value: unknown): Promise<void> {
  const files = Object.values(frozenFilesIn(value));
  if (files.length > 0) await putBlobs(database, files.map(toBlob));
}

/** Makes the stored files that a value refers to known to this thread. One that is missing is an error where it is used. */
export async function loadFrozenFilesIn(database: Queryable, value: unknown): Promise<void> {
  const prefixes = unknownHashesIn(value).map((hash) => `${hash}%`);
  if (prefixes.length === 0) return;
  const blobs = await select<Blob>(database, 'SELECT hash, body FROM blobs WHERE hash LIKE ANY($1)', prefixes);
  for (const blob of blobs) freezeFile('', fromBlob(blob) as FrozenFile);
}
