import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { waitUntil } from '../waiting.js';

export const LOOPBACK = '127.0.0.1';
const WANTED_TIMEOUT_MS = 3000;

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().on('error', () => resolve(false));
    server.listen(port, LOOPBACK, () => server.close(() => resolve(true)));
  });
}

/** `count` free ports, the `wanted` ones where possible. They lie below the range that outgoing connections take. */
export async function findFreePorts(count: number, wanted: readonly number[] = []): Promise<number[]> {
  const ports: number[] = [];
  for (let index = 0; index < count; index++) {
    let port = wanted.at(index);
    // Running commands know a server by its port, and a killed server may take a moment to let go of it.
    if (port !== undefined) await waitUntil(isFree.bind(null, port), WANTED_TIMEOUT_MS);
    while (port === undefined || ports.includes(port) || !(await isFree(port))) port = randomInt(20_000, 32_000);
    ports.push(port);
  }
  return ports;
}
