// A JSON value packed for storage. Threads pack their own, so this file loads no database driver.
import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';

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
