// Kills the command, a worker, Temporal and PostgreSQL at seeded moments, and holds the outcome to an undisturbed run's.
import { deepStrictEqual, equal, ok } from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../src/common/random.js';
import { sum } from '../../src/common/statistics.js';
import { embeddedDatabaseUrl } from '../../src/runtime/embedded/postgres.js';
import { isAlive } from '../../src/runtime/embedded/processes.js';
import { ensureTemporalProgram } from '../../src/runtime/embedded/temporal-program.js';
import { Home, type Running, eventually } from '../support/home.js';
import { longRung } from '../support/rungs.js';
import { sql } from '../support/temporal.js';

const VICTIMS = ['command', 'worker', 'temporal', 'postgres'] as const;
type Victim = (typeof VICTIMS)[number];

export interface SoakPlan {
  seed: number;
  /** Rounds follow one another, each in a new home, until this many kills are made. */
  kills: number;
  /** Of each round's kills, how many fall in its first-time set-up. */
  setUpKills: number;
  stepsARung: number;
}

export interface SoakReport {
  rounds: number;
  kills: Record<Victim, number>;
  duringSetUp: number;
  /** For each kill in mid-campaign, the seconds until two more steps were on record: one may have been under way. */
  recoveries: number[];
}

class Round {
  readonly home = new Home();
  private readonly args: string[];
  private command?: Running;
  private worker?: Running;

  constructor(
    private readonly plan: SoakPlan,
    temporalFolder: string,
  ) {
    // An empty cache, so that unpacking PostgreSQL is part of the set-up. Temporal's program is not fetched again.
    Object.assign(this.home.env, {
      QRATCHET_CACHE: `${this.home.folder}-cache`,
      PATH: `${temporalFolder}:${process.env.PATH}`,
    });
    const configs = [1, 2].map((rung) =>
      this.home.rungFile(
        `rung-${rung}`,
        longRung(plan.stepsARung, 2, { rung, tier_policy: { calibration_drift: rung / 10 } }),
      ),
    );
    this.args = ['run-ratchet', '--config', ...configs, '--campaign', 'soak', '--seed', `${plan.seed}`];
  }

  startCommand(byResume = false): void {
    this.command = this.home.start(byResume ? ['resume', 'soak'] : this.args);
  }

  startWorker(): void {
    this.worker = this.home.start(['worker']);
  }

  async workerReady(): Promise<void> {
    await eventually('the worker', () => this.worker!.printed.stderr.includes('The worker is ready'));
  }

  get isOver(): boolean {
    return this.command!.process.exitCode !== null;
  }

  /** Null while the database cannot be asked. */
  async steps(): Promise<number | null> {
    try {
      const url = embeddedDatabaseUrl(this.home.state, this.home.server('postgres')!.ports[0]);
      return Number((await sql(url, 'SELECT count(*) FROM steps'))[0].count);
    } catch {
      return null;
    }
  }

  liveServer(name: 'temporal' | 'postgres'): { pid: number } | undefined {
    const server = this.home.server(name);
    return server && isAlive(server) ? server : undefined;
  }

  /** Says whether the victim was there to kill. A killed command or worker is started again, as its user would. */
  async kill(victim: Victim, byResume = false): Promise<boolean> {
    if (victim === 'temporal' || victim === 'postgres') {
      const server = this.liveServer(victim);
      return server !== undefined && process.kill(server.pid, 'SIGKILL');
    }
    const running = this[victim];
    if (!running?.process.kill('SIGKILL')) return false;
    await running.finished;
    if (victim === 'worker') this.startWorker();
    else this.startCommand(byResume);
    return true;
  }

  /** The command's result and every experiment, once the audit has verified them and the servers are down. */
  async outcome(): Promise<unknown> {
    const { code, stdout, stderr } = await this.command!.finished;
    equal(code, 0, stderr);
    if (this.worker) await this.workerReady();
    const [exported, audit] = await Promise.all([
      this.home.run(['export', 'soak', '--format', 'jsonl']),
      this.home.json(['audit', 'soak', '--verify']),
    ]);
    if (this.worker) equal(this.worker.process.exitCode, null, `The worker gave up: ${this.worker.printed.stderr}`);
    this.worker?.process.kill('SIGTERM');
    await this.worker?.finished;
    for (const name of ['temporal', 'postgres'] as const) ok(!this.liveServer(name), `${name} was left running.`);
    const steps = audit.rungs.map((rung: { steps: { at: string }[] }) => rung.steps.map(({ at, ...step }) => step));
    return { result: JSON.parse(stdout), experiments: exported.stdout, steps, jobs: audit.jobs.length };
  }

  async close(): Promise<void> {
    await this.home.close();
    rmSync(this.home.env.QRATCHET_CACHE!, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function disturb(
  round: Round,
  plan: SoakPlan,
  random: Random,
  report: SoakReport,
  log: (line: string) => void,
): Promise<void> {
  const total = (): number => sum(Object.values(report.kills));
  round.startCommand();
  for (let made = 0; made < plan.setUpKills && total() < plan.kills;) {
    const victim = random.pick(['command', 'temporal', 'postgres'] as const);
    // A server is hit just after it starts, when it makes its tables or the command migrates them.
    if (victim !== 'command') await eventually(victim, () => round.isOver || round.liveServer(victim));
    await sleep(random.below(victim === 'command' ? 1200 : 300));
    if (await round.steps()) break;
    if (!(await round.kill(victim))) continue;
    log(`killed ${victim} during set-up`);
    report.kills[victim]++;
    report.duringSetUp++;
    made++;
  }
  round.startWorker();
  await eventually('the first step', async () => round.isOver || round.steps());

  for (let victims: Victim[] = []; total() < plan.kills;) {
    if (victims.length === 0) victims = random.shuffled(VICTIMS);
    const victim = victims.pop()!;
    // A worker that is not polling yet would be no loss.
    if (victim === 'worker') await round.workerReady();
    await sleep(random.below(250));
    const before = await round.steps();
    if (round.isOver || before === 2 * plan.stepsARung) return;
    const killedAt = Date.now();
    if (before === null || !(await round.kill(victim, random.uniform() < 0.5))) continue;
    report.kills[victim]++;
    const goal = Math.min(before + 2, 2 * plan.stepsARung);
    await eventually(
      `work to go on after the ${victim} was killed`,
      async () => round.isOver || ((await round.steps()) ?? 0) >= goal,
    );
    report.recoveries.push((Date.now() - killedAt) / 1000);
    log(`killed ${victim} at step ${before}; back at work in ${report.recoveries.at(-1)!.toFixed(1)} s`);
  }
}

/** Throws if anything is lost, doubled or changed. */
export async function soak(plan: SoakPlan, log: (line: string) => void = () => {}): Promise<SoakReport> {
  const temporalFolder = dirname(await ensureTemporalProgram());
  const play = async (script: (round: Round) => Promise<void> | void): Promise<unknown> => {
    const round = new Round(plan, temporalFolder);
    try {
      await script(round);
      return await round.outcome();
    } finally {
      await round.close();
    }
  };
  const undisturbed = await play((round) => round.startCommand());
  const report: SoakReport = {
    rounds: 0,
    kills: { command: 0, worker: 0, temporal: 0, postgres: 0 },
    duringSetUp: 0,
    recoveries: [],
  };
  while (sum(Object.values(report.kills)) < plan.kills) {
    log(`round ${++report.rounds}`);
    const random = new Random(plan.seed, 'soak', report.rounds);
    deepStrictEqual(await play((round) => disturb(round, plan, random, report, log)), undisturbed);
  }
  return report;
}
