// Runs campaigns under seeded faults, and holds each to an undisturbed run of the same campaign.
import { deepStrictEqual, equal } from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../src/common/random.js';
import { sum } from '../../src/common/statistics.js';
import { nullIfGone } from '../../src/runtime/archive.js';
import { isAlive } from '../../src/runtime/embedded/processes.js';
import { ensureTemporalProgram } from '../../src/runtime/embedded/temporal-program.js';
import { retryOutages } from '../../src/runtime/services.js';
import { StandIn } from '../hardware/stand-in.js';
import { Home, eventually } from '../support/home.js';
import { Operator } from '../support/operator.js';
import { type Kind, campaignKinds, outcomeOf } from './campaigns.js';
import { FAULT_SHARES, type FaultName, Faults, type OpenCampaign } from './faults.js';

const PATIENCE_MS = 300_000;

export interface SoakPlan {
  seed: number;
  faults: number;
  /** How many faults come close together, before the campaigns must show that they still move. */
  burst: number;
  /** Kills during the home's first-time set-up, on top of the faults. */
  setUpKills: number;
}

export interface SoakReport {
  faults: Record<FaultName, number>;
  campaigns: Record<Kind['name'], number>;
  jobs_paid: number;
  incumbents_judged_again: number;
  results_recomputed: number;
}

/** Kills a first command, or a server that it has just started and is making tables in. */
async function disturbSetUp(home: Home, kills: number, random: Random): Promise<void> {
  for (let made = 0; made < kills; made++) {
    const victim = (['command', 'postgres', 'temporal'] as const)[made % 3];
    const command = home.start(['list']);
    if (victim !== 'command') {
      const { pid } = await eventually(victim, () => {
        const server = home.server(victim);
        return server && isAlive(server) ? server : null;
      });
      await sleep(random.below(100));
      process.kill(pid, 'SIGKILL');
    }
    await sleep(random.below(1200));
    command.process.kill('SIGKILL');
    await command.finished;
  }
}

class Soak {
  readonly report: SoakReport = {
    faults: Object.fromEntries(Object.keys(FAULT_SHARES).map((name) => [name, 0])) as SoakReport['faults'],
    campaigns: { simulated: 0, circuits: 0, hardware: 0 },
    jobs_paid: 0,
    incumbents_judged_again: 0,
    results_recomputed: 0,
  };
  private readonly undisturbed = new Map<Kind, unknown>();
  private open: OpenCampaign[] = [];
  private started = 0;

  constructor(
    private readonly operator: Operator,
    private readonly faults: Faults,
    private readonly ibm: StandIn,
    private readonly log: (line: string) => void,
  ) {}

  /** It holds before its first step until the next `tend`, so that faults find it paused with a proposal too. */
  private async start(kind: Kind): Promise<void> {
    const id = `${kind.name}-${this.started++}`;
    await retryOutages(() => this.operator.startPaused(kind.type, id, kind.input));
    const propose = () => this.operator.workflow(id).executeUpdate('propose', { args: [kind.proposal], updateId: id });
    if (kind.proposal) await retryOutages(propose);
    this.open.push({ id, kind });
  }

  private async check({ id, kind }: OpenCampaign): Promise<void> {
    const outcome = await outcomeOf(this.operator, id);
    const [verification, audit] = [await this.operator.verify(id), await this.operator.audit(id)];
    equal(verification.mismatch, null, `${id}: ${verification.mismatch}`);
    const isFirst = !this.undisturbed.has(kind);
    if (isFirst) this.undisturbed.set(kind, outcome);
    deepStrictEqual(outcome, this.undisturbed.get(kind));
    for (const { tag } of audit.hardware_jobs)
      equal(this.ibm.jobs.filter(({ tags }) => tags.includes(tag)).length, 1, `${id} paid twice for ${tag}.`);
    this.report.jobs_paid += audit.hardware_jobs.length;
    if (isFirst) return;
    this.report.campaigns[kind.name]++;
    this.report.incumbents_judged_again += audit.judged_again.length;
    this.report.results_recomputed += verification.results_recomputed;
    this.log(`${id} is unchanged, and verifies: ${audit.jobs.length} executions, ${audit.runs.length} runs`);
  }

  /** Does as a user would: lifts pauses, and runs the same command again for a campaign that was ended. */
  private async tend(): Promise<void> {
    this.faults.checkWorker();
    for (const campaign of this.open) {
      const { id, kind } = campaign;
      const { name } = (await this.operator.workflow(id).describe()).status;
      if (name === 'RUNNING') await this.operator.workflow(id).signal('resume').catch(nullIfGone);
      else if (name === 'TERMINATED' || name === 'CANCELLED') {
        const { outcome } = await this.operator.start(kind.type, id, kind.input);
        if (outcome) await this.finish(campaign);
      } else if (name !== 'CONTINUED_AS_NEW') await this.finish(campaign);
    }
  }

  private async finish(campaign: OpenCampaign): Promise<void> {
    await this.check(campaign);
    this.open = this.open.filter((each) => each !== campaign);
  }

  private async tendUntil(what: string, isDone: () => boolean | Promise<boolean>): Promise<void> {
    const look = async (): Promise<boolean> => {
      await retryOutages(() => this.tend(), PATIENCE_MS);
      return (await retryOutages(async () => isDone(), PATIENCE_MS)) || sleep(600, false);
    };
    await eventually(`${what}, with ${this.open.map(({ id }) => id)} open`, look, PATIENCE_MS);
  }

  private async progress(): Promise<number> {
    const sql = `SELECT (SELECT count(*) FROM steps) + (SELECT count(*) FROM lessons) + (SELECT count(*) FROM rungs)
      + (SELECT count(*) FROM hardware_jobs) AS rows`;
    return Number((await this.operator.query(sql))[0].rows);
  }

  async run(kinds: Kind[], { faults: count, burst }: SoakPlan, random: Random): Promise<void> {
    for (const kind of kinds) await this.start(kind);
    await this.tendUntil('the undisturbed runs', () => this.open.length === 0);
    const names = Object.keys(FAULT_SHARES) as FaultName[];
    const made = (): number => sum(Object.values(this.report.faults));
    // Each kind comes once before any comes again, so that a short soak has them all.
    const queue = random.shuffled(names);
    while (made() < count) {
      for (const kind of kinds) if (!this.open.some((campaign) => campaign.kind === kind)) await this.start(kind);
      for (let tries = 0; tries < burst && made() < count; tries++) {
        if (queue.length === 0)
          queue.push(...random.shuffled(names.flatMap((name) => Array(FAULT_SHARES[name]).fill(name))));
        const [name, campaign] = [queue.shift()!, random.pick(this.open)];
        await sleep(random.below(400));
        if (await retryOutages(() => this.faults[name](campaign), PATIENCE_MS)) {
          this.report.faults[name]++;
          this.log(`${made()}: ${name}, ${campaign.id}`);
        } else queue.splice(1, 0, name);
      }
      const before = await retryOutages(() => this.progress(), PATIENCE_MS);
      await this.tendUntil('progress', async () => this.open.length < kinds.length || (await this.progress()) > before);
    }
    await this.tendUntil('the last campaigns', () => this.open.length === 0);
    equal(this.ibm.jobs.length, this.report.jobs_paid, 'IBM has a job that no campaign knows of.');
    deepStrictEqual(this.ibm.violations, []);
  }
}

/** Throws if anything is lost, doubled or changed, or an audit does not verify. A failure leaves its home to look at. */
export async function soak(plan: SoakPlan, log: (line: string) => void = () => {}): Promise<SoakReport> {
  const random = new Random(plan.seed, 'soak');
  const [ibm, home] = [new StandIn(), new Home()];
  // An empty cache, so that unpacking PostgreSQL is part of the set-up. Temporal's program is not fetched again.
  Object.assign(home.env, await ibm.start(home.folder), {
    QRATCHET_CACHE: `${home.folder}-cache`,
    PATH: `${dirname(await ensureTemporalProgram())}:${process.env.PATH}`,
    QRATCHET_THREADS: '1',
    QRATCHET_IBM_PACE_MS: '100',
  });
  let operator: Operator | undefined;
  try {
    await disturbSetUp(home, plan.setUpKills, random);
    operator = await Operator.of(home);
    const run = new Soak(operator, new Faults(home, operator, random), ibm, log);
    await run.run(campaignKinds(plan.seed), plan, random);
    return run.report;
  } catch (error) {
    home.isKept = true;
    log(`The home is kept in ${home.state}`);
    throw error;
  } finally {
    await operator?.close();
    await home.close();
    rmSync(home.env.QRATCHET_CACHE!, { recursive: true, force: true, maxRetries: 5 });
    ibm.close();
  }
}
