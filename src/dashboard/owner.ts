// Who is at the other end of a loopback connection. The system knows, so the owner's programs need no log-in.
import { readFile } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { endianness } from 'node:os';
import type { HttpBindings } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';
import { HAS_PROC, execute } from '../runtime/embedded/processes.js';

const ESTABLISHED = '01';

/** An address as /proc/net writes it, in words of four bytes in the machine's order. */
function procAddress(bytes: number[], port: number): string {
  const words = Buffer.from(bytes);
  const hex = (endianness() === 'LE' ? words.swap32() : words).toString('hex');
  return `${hex}:${port.toString(16).padStart(4, '0')}`.toUpperCase();
}

async function uidFromProc({ localAddress, localPort, remoteAddress, remotePort }: Socket): Promise<number | null> {
  // A client may reach an IPv4 address through an IPv6 socket.
  const tables = { tcp: [], tcp6: [...Array<number>(10).fill(0), 255, 255] };
  for (const [table, prefix] of Object.entries(tables)) {
    const written = (address = '', port = 0): string =>
      procAddress([...prefix, ...address.split('.').map(Number)], port);
    const peer = `${written(remoteAddress, remotePort)} ${written(localAddress, localPort)} ${ESTABLISHED} `;
    const lines = (await readFile(`/proc/net/${table}`, 'utf8').catch(() => '')).split('\n');
    // Only an established socket counts: one that its process has closed is listed as root's.
    const fields = lines
      .find((line) => line.includes(peer))
      ?.trim()
      .split(/\s+/);
    if (fields) return Number(fields[7]);
  }
  return null;
}

async function uidFromLsof({ localAddress, localPort, remoteAddress, remotePort }: Socket): Promise<number | null> {
  const args = ['-nP', `-iTCP@${remoteAddress}:${remotePort}`, '-sTCP:ESTABLISHED', '-Fun'];
  const { stdout } = await execute('lsof', args).catch(() => ({ stdout: '' }));
  const peer = `n${remoteAddress}:${remotePort}->${localAddress}:${localPort}`;
  const lines = stdout.split('\n');
  const uid = lines.slice(0, lines.indexOf(peer) + 1).findLast((line) => line.startsWith('u'));
  return uid === undefined ? null : Number(uid.slice(1));
}

const uids = new WeakMap<Socket, number>();

/** Null if the system does not say. */
async function peerUid(socket: Socket): Promise<number | null> {
  // The table is read in pieces while it changes, so one reading can miss a line.
  for (let tries = 0; tries < 3 && !uids.has(socket); tries++) {
    const uid = await (HAS_PROC ? uidFromProc : uidFromLsof)(socket);
    if (uid !== null) uids.set(socket, uid);
  }
  return uids.get(socket) ?? null;
}

/** `uid` is the user who sent the request. */
export interface Caller {
  Bindings: HttpBindings;
  Variables: { uid: number };
}

/** Refuses every user but the one who runs the server, and root, who has that user's rights in any case. */
export const ownerOnly: MiddlewareHandler<Caller> = async (context, next) => {
  const uid = await peerUid(context.env.incoming.socket);
  if (uid === null || (uid !== 0 && uid !== process.getuid?.()))
    return context.json({ error: 'This dashboard answers only the user who started it.' }, 403);
  context.set('uid', uid);
  await next();
};
