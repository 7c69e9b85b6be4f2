// Runs the built `qratchet` as a user would, against real embedded servers in a home of the test's own.
import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stringify } from 'yaml';
import { packagePath } from '../../src/config/files/package.js';
import { createClaim } from '../../src/runtime/embedded/claims.js';
import { identify, stopProcess } from '../../src/runtime/embedded/processes.js';
import { lastServer } from '../../src/runtime/embedded/shared-server.js';

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  process: ChildProcess;
  /** What it has printed so far. */
  printed: { stdout: string; stderr: string };
  finished: Promise<Finished>;
}

export interface Addresses {
  dashboard: string;
  temporal_ui: string;
  temporal_address: string;
  database_url: string;
}

type Env = Record<string, string | undefined>;

/** Polls until `look` gives something truthy, and returns that. */
export async function eventually<T>(
  what: string,
  look: () => T | Promise<T>,
  timeoutMs = 120_000,
): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(50)) {
    const seen = await look();
    if (seen) return seen;
  }
  throw new Error(`Timed out waiting for ${what}.`);
}

export class Home {
  /** The commands' working folder. Their QRATCHET_HOME is `state` inside it. */
  readonly folder = mkdtempSync(join(tmpdir(), 'qratchet-test-'));
  readonly state = join(this.folder, 'state');
  /** The installed qratchet that commands run from. */
  product = packagePath();
  /** Whether `close` leaves the folder, for someone to look at. */
  isKept = false;
  private readonly running = new Set<Running>();

  /** `env` is added to every command's environment. */
  constructor(readonly env: Env = {}) {}

  /** This home's environment. It names none of the user's own servers or credentials. */
  environment(env: Env = {}): Env {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(TEMPORAL_|DATABASE_URL$|QISKIT_|IAM_URL$|(https?|all|no)_proxy$)/i.test(name),
    );
    const own = { QRATCHET_HOME: this.state, TEMPORAL_CONFIG_FILE: join(this.folder, 'none.toml') };
    return { ...Object.fromEntries(inherited), ...own, ...this.env, ...env };
  }

  start(args: string[], env: Env = {}): Running {
    const child = spawn(process.execPath, [join(this.product, 'bin', 'qratchet.js'), ...args], {
      cwd: this.folder,
      env: this.environment(env),
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const printed = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text: string) => (printed.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (printed.stderr += text));
    const finished = new Promise<Finished>((resolve) => child.on('close', (code) => resolve({ code, ...printed })));
    const running = { process: child, printed, finished };
    this.running.add(running);
    void finished.then(() => this.running.delete(running));
    return running;
  }

  run(args: string[], env: Env = {}): Promise<Finished> {
    return this.start(args, env).finished;
  }

  /** The JSON of a command that must succeed. */
  async json(args: string[], env: Env = {}): Promise<ReturnType<typeof JSON.parse>> {
    const { code, stdout, stderr } = await this.run(args, env);
    if (code !== 0) throw new Error(`qratchet ${args.join(' ')} exited ${code}:\n${stderr}`);
    return JSON.parse(stdout);
  }

  /** Starts `qratchet up`, which later commands join. */
  async up(env: Env = {}): Promise<Running & Addresses> {
    const running = this.start(['up'], env);
    await eventually('qratchet up', () => {
      if (running.process.exitCode !== null) throw new Error(`qratchet up exited:\n${running.printed.stderr}`);
      return running.printed.stdout.endsWith('}\n');
    });
    return { ...running, ...(JSON.parse(running.printed.stdout) as Addresses) };
  }

  /** Writes a rung file and returns its path. */
  rungFile(name: string, config: object): string {
    const path = join(this.folder, `${name}.yaml`);
    writeFileSync(path, stringify(config));
    return path;
  }

  server(name: 'temporal' | 'postgres'): ReturnType<typeof lastServer> {
    return lastServer(join(this.state, name));
  }

  /** Ends every command and server of this home, and removes it. */
  async close(): Promise<void> {
    for (const { process } of this.running) process.kill('SIGKILL');
    await Promise.all([...this.running].map(({ finished }) => finished));
    // A detached campaign's watcher would start the servers again.
    const others = createClaim(join(this.state, 'postgres', 'users'))
      .otherHolders()
      .filter((pid) => pid !== process.pid);
    for (const pid of others) await stopProcess(identify(pid), 'SIGKILL');
    const [temporal, postgres] = [this.server('temporal'), this.server('postgres')];
    if (temporal) await stopProcess(temporal, 'SIGKILL');
    if (postgres) await stopProcess(postgres, 'SIGQUIT');
    if (!this.isKept) rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

export function jsonLines(text: string): ReturnType<typeof JSON.parse>[] {
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}
