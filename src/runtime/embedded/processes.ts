import { execFile, spawn, spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { waitUntil } from '../waiting.js';

/** One process for good: a pid alone can pass to a stranger after a crash or a reboot. */
export interface ProcessId {
  pid: number;
  birth: string;
}

export interface Program {
  path: string;
  args: string[];
  user?: { uid: number; gid: number };
  /** An open folder that the program gets as descriptor 3. */
  folderDescriptor?: number;
}

export const HAS_PROC = existsSync('/proc/self/stat');
const BOOT = HAS_PROC ? readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 8) : '';

export const execute = promisify(execFile);

/** When the process started, or null if it has ended. One that only waits to be reaped has ended. */
function birthOf(pid: number): string | null {
  if (!HAS_PROC) {
    const line = spawnSync('ps', ['-o', 'stat=,lstart=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim();
    return line === '' || line.startsWith('Z') ? null : line.replace(/^\S+|\W/g, '');
  }
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    // A killed process shows as a zombie while its other threads still hold its ports and files.
    return fields[0] === 'Z' && Number(fields[17]) <= 1 ? null : `${BOOT}.${fields[19]}`;
  } catch {
    return null;
  }
}

export function identify(pid: number): ProcessId {
  return { pid, birth: birthOf(pid) ?? 'ended' };
}

export function isAlive({ pid, birth }: ProcessId): boolean {
  return birthOf(pid) === birth;
}

/**
 * Starts a program that outlives this process, with its output in `logFile`. It waits at a gate until `remember`
 * has returned, so a crash in between cannot leave a server that nobody knows of.
 */
export function startDaemon(program: Program, logFile: string, remember: (id: ProcessId) => void): void {
  const log = openSync(logFile, 'w');
  const child = spawn('/bin/sh', ['-c', 'read go && exec "$@"', 'sh', program.path, ...program.args], {
    ...program.user,
    cwd: '/',
    detached: true,
    stdio: ['pipe', log, log, program.folderDescriptor ?? 'ignore'],
  });
  closeSync(log);
  child.unref();
  // Either failure shows as a process that is not alive.
  child.on('error', () => {});
  child.stdin?.on('error', () => {});
  try {
    if (child.pid === undefined) throw new Error(`Could not start ${program.path}.`);
    remember(identify(child.pid));
    child.stdin?.write('go\n');
  } finally {
    child.stdin?.end();
  }
}

/** Runs a program to its end. A failure carries what it printed. */
export function runToEnd(program: Program): Promise<void> {
  const child = spawn(program.path, program.args, {
    ...program.user,
    cwd: '/',
    stdio: ['ignore', 'ignore', 'pipe', program.folderDescriptor ?? 'ignore'],
  });
  let printed = '';
  child.stderr?.on('data', (chunk: Buffer) => (printed += chunk.toString()));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code) => (code === 0 ? resolve() : reject(new Error(`${program.path} failed: ${printed}`))));
  });
}

/** Asks a process to end, and insists after ten seconds. */
export async function stopProcess(id: ProcessId, request: NodeJS.Signals): Promise<void> {
  for (const signal of [request, 'SIGKILL'] as const) {
    try {
      if (isAlive(id)) process.kill(id.pid, signal);
    } catch (error) {
      if (isAlive(id)) throw error;
    }
    if (await waitUntil(() => !isAlive(id), 10_000)) return;
  }
}
