// What the soak does to the processes, the stores and the campaigns. Each fault says whether it could be made.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '../../src/common/random.js';
import { nullIfGone } from '../../src/runtime/archive.js';
import { isAlive } from '../../src/runtime/embedded/processes.js';
import { type Home, type Running, eventually } from '../support/home.js';
import type { Operator } from '../support/operator.js';
import { installVersion } from '../support/upgrade.js';
import type { Kind } from './campaigns.js';

/** How many of every fifty faults are of each kind. Those that start a process cost the most time. */
export const FAULT_SHARES = {
  killWorker: 2,
  killCommand: 1,
  killTemporal: 2,
  killPostgres: 4,
  upgrade: 1,
  temporalOutage: 5,
  postgresOutage: 5,
  resetTop: 8,
  resetChild: 7,
  pause: 8,
  terminate: 4,
  cancel: 3,
};
export type FaultName = keyof typeof FAULT_SHARES;

export interface OpenCampaign {
  id: string;
  kind: Kind;
}

type Fault = (campaign: OpenCampaign) => Promise<boolean>;

export class Faults implements Record<FaultName, Fault> {
  private worker!: Running;
  private upgrades = 0;

  constructor(
    private readonly home: Home,
    private readonly operator: Operator,
    private readonly random: Random,
  ) {
    this.startWorker();
  }

  private startWorker(): void {
    this.worker = this.home.start(['worker']);
  }

  /** Throws if the worker has given up. */
  checkWorker(): void {
    if (this.worker.process.exitCode !== null) throw new Error(`The worker gave up: ${this.worker.printed.stderr}`);
  }

  private async replaceWorker(signal: NodeJS.Signals, beforeStart = (): void => {}): Promise<boolean> {
    // A worker that is not polling yet would be no loss.
    await eventually(
      'the worker',
      () => (this.checkWorker(), this.worker.printed.stderr.includes('The worker is ready')),
    );
    this.worker.process.kill(signal);
    await this.worker.finished;
    beforeStart();
    this.startWorker();
    return true;
  }

  killWorker(): Promise<boolean> {
    return this.replaceWorker('SIGKILL');
  }

  /** The new version computes what the old did, so that the outcome can still be held to an undisturbed run's. */
  upgrade(): Promise<boolean> {
    return this.replaceWorker('SIGTERM', () => {
      this.home.product = installVersion(join(this.home.folder, 'upgraded'), `0.${++this.upgrades}.0+soak`);
    });
  }

  async killCommand({ id }: OpenCampaign): Promise<boolean> {
    const command = this.home.start(['resume', id]);
    await eventually('the command', () => command.process.exitCode !== null || command.printed.stderr.includes(id));
    await sleep(this.random.below(1500));
    const wasKilled = command.process.kill('SIGKILL');
    await command.finished;
    return wasKilled;
  }

  private async liveServer(name: 'temporal' | 'postgres'): Promise<number> {
    return eventually(name, () => {
      const server = this.home.server(name);
      return server && isAlive(server) ? server.pid : null;
    });
  }

  async killTemporal(): Promise<boolean> {
    return process.kill(await this.liveServer('temporal'), 'SIGKILL');
  }

  async killPostgres(): Promise<boolean> {
    return process.kill(await this.liveServer('postgres'), 'SIGKILL');
  }

  /** The processes hang, and answer nothing, as behind a broken network. */
  private async freeze(pids: number[]): Promise<boolean> {
    const signalAll = (signal: NodeJS.Signals): void => {
      for (const pid of pids) {
        try {
          process.kill(pid, signal);
        } catch {
          // A connection's process may have ended since it was listed.
        }
      }
    };
    signalAll('SIGSTOP');
    // One in twenty outlasts the timeouts of heartbeats and workflow tasks.
    await sleep(this.random.below(20) === 0 ? 6000 : 100 + this.random.below(600)).finally(() => signalAll('SIGCONT'));
    return true;
  }

  async temporalOutage(): Promise<boolean> {
    return this.freeze([await this.liveServer('temporal')]);
  }

  async postgresOutage(): Promise<boolean> {
    const connections = await this.operator.query('SELECT pid FROM pg_stat_activity');
    return this.freeze([await this.liveServer('postgres'), ...connections.map(({ pid }) => pid)]);
  }

  /** To any workflow task of any of the workflow's runs, with or without the messages that came after it. */
  private async reset({ id }: OpenCampaign, ofChild: boolean): Promise<boolean> {
    const sql = 'SELECT * FROM runs WHERE campaign_id = $1 AND (workflow_id <> $1) = $2 ORDER BY first_seen';
    const runs = await this.operator.query(sql, id, ofChild);
    if (runs.length === 0) return false;
    const { workflow_id, run_id } = this.random.below(3) === 0 ? this.random.pick(runs) : runs.at(-1);
    const exclude = (['Signal', 'Update'] as const).filter(() => this.random.below(3) === 0);
    return this.operator.reset(workflow_id, (tasks) => this.random.shuffled(tasks).at(0), { exclude, runId: run_id });
  }

  resetTop(campaign: OpenCampaign): Promise<boolean> {
    return this.reset(campaign, false);
  }

  resetChild(campaign: OpenCampaign): Promise<boolean> {
    return this.reset(campaign, true);
  }

  async pause({ id }: OpenCampaign): Promise<boolean> {
    return (await this.operator.workflow(id).signal('pause').catch(nullIfGone)) !== null;
  }

  async terminate({ id }: OpenCampaign): Promise<boolean> {
    return (await this.operator.workflow(id).terminate('a test').catch(nullIfGone)) !== null;
  }

  /** Never a hardware campaign, whose jobs a cancellation is meant to end. */
  async cancel({ id, kind }: OpenCampaign): Promise<boolean> {
    return kind.name !== 'hardware' && (await this.operator.workflow(id).cancel().catch(nullIfGone)) !== null;
  }
}
