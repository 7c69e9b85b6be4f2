// A campaign's progress on standard error: a live line on a terminal, and in a log or with --verbose a line a step.
import { isOpen } from '../../campaign/hardware/jobs.js';
import { counted, formatNumber } from '../../common/format.js';
import { rungHeading } from '../../ratchet/lessons/narrative.js';
import type { Trial } from '../../ratchet/trial.js';
import type { Queryable } from '../../store/database.js';
import {
  type StoredRung,
  findTrial,
  readHardwareJobs,
  readRungs,
  readSteps,
  readWarnings,
} from '../../store/queries.js';
import { plain, tell, warn } from '../output.js';
import { StepClock, describeBest, describePhase, describeTimeLeft } from './progress-line.js';
import { renderApproval, renderHardwareJob } from './render-hardware.js';

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const QUIET_MS = 3000;

export class Progress {
  /** The last step shown of each rung. */
  private readonly shown = new Map<number, number>();
  private readonly warned = new Set<string>();
  /** The last line shown of each hardware job, by tag. */
  private readonly told = new Map<string, string>();
  private readonly startedAt = Date.now();
  private readonly clocks = new Map<number, StepClock>();
  private incumbent?: Trial;
  /** The rung in progress if it searches circuits, and how many of its runs of annealing have not ended. */
  private search?: { rung: number; openRuns: number };
  private isOnHardware = false;
  private place = 'starting';
  private saidAt = Date.now();
  private isPaused = false;
  private ticks = 0;
  private updating = Promise.resolve();

  constructor(
    private readonly database: Queryable,
    private readonly campaign: string,
    private readonly isVerbose: boolean,
  ) {}

  /** Passes over the steps that were taken before this command. */
  async skipPast(): Promise<void> {
    for (const { plan, progress } of await readRungs(this.database, this.campaign))
      this.shown.set(plan.config.rung, progress.step);
  }

  /** Shows what is new in the database. */
  update(): Promise<void> {
    // One after another, so that no step is shown twice.
    return (this.updating = this.updating.catch(() => {}).then(() => this.showNews()));
  }

  private async showNews(): Promise<void> {
    const warnings = (await readWarnings(this.database, this.campaign)).filter((text) => !this.warned.has(text));
    const rungs = await readRungs(this.database, this.campaign);
    for (const rung of rungs) await this.showRung(rung);
    if (rungs.length > 0 && rungs.every(({ result }) => result))
      this.place = `rung ${rungs.at(-1)!.plan.config.rung} is done; going on`;
    for (const text of warnings) this.warn(text);
    if (rungs.length === 0 || rungs.some(({ plan }) => plan.config.tier_policy.enable_hardware))
      await this.showHardware();
  }

  private async showRung({ plan: { config }, progress, result }: StoredRung): Promise<void> {
    const { rung, name, step_budget } = config;
    if (!this.shown.has(rung)) this.sayStep(rungHeading(rung, name));
    const last = this.shown.get(rung) ?? 0;
    this.shown.set(rung, last);
    if (result && progress.step <= last) return;

    const clock = this.clocks.get(rung) ?? new StepClock(progress.step, Date.now());
    this.clocks.set(rung, clock);
    clock.note(progress.step, Date.now());
    const left = result ? null : clock.timeUntil(step_budget, Date.now());
    if (this.incumbent?.experiment_id !== progress.incumbent_id)
      this.incumbent = await findTrial(this.database, this.campaign, progress.incumbent_id);
    const best = this.incumbent?.cheap ? [describeBest(config, this.incumbent.cheap)] : [];
    const outlook = [...(left === null ? [] : [describeTimeLeft(left)]), ...best];
    for (const step of progress.step > last ? await readSteps(this.database, this.campaign, rung, last) : []) {
      const verdict =
        step.winner_id === step.incumbent_before_id
          ? 'the incumbent stays'
          : `${step.winner_id} wins by ${formatNumber(step.winning_margin)}`;
      const line = `  step ${step.step_index}: ${counted(step.challengers_tested.length, 'challenger')}, ${verdict}`;
      this.sayStep([line, ...(step.step_index === progress.step ? outlook : [])].join('; '));
      this.shown.set(rung, step.step_index);
    }
    if (result) return;
    if (this.search?.rung !== rung)
      this.search = config.search_space.strategy === 'circuits' ? { rung, openRuns: 0 } : undefined;
    const phase = describePhase(config, progress, this.search?.openRuns);
    this.place = this.isOnHardware
      ? [`rung ${rung}: waiting for hardware`, ...best].join('; ')
      : [`rung ${rung}: ${phase}`, ...outlook].join('; ');
  }

  /** `read` gives the share that is done of each open run of a rung's annealing. */
  async followRuns(read: (rung: number) => Promise<number[]>): Promise<void> {
    const { search } = this;
    if (!search) return;
    const shares = await read(search.rung);
    search.openRuns = shares.length;
    this.clocks.get(search.rung)?.noteRuns(shares, Date.now());
  }

  private async showHardware(): Promise<void> {
    const jobs = await readHardwareJobs(this.database, this.campaign);
    this.isOnHardware = jobs.some(isOpen);
    for (const job of jobs) {
      const [line = renderHardwareJob(job)] =
        job.state === 'awaiting_approval' ? renderApproval(this.campaign, jobs) : [];
      if (this.told.get(job.tag) !== line) this.say(`  ${line}`);
      this.told.set(job.tag, line);
    }
  }

  /** Warns once of each thing. */
  warn(text: string): void {
    if (this.warned.has(text)) return;
    this.warned.add(text);
    this.clear();
    warn(plain(text));
  }

  /** Whether nothing has happened for a while, and a pause is not known to be the reason. */
  get isQuiet(): boolean {
    return !this.isPaused && Date.now() - this.saidAt > QUIET_MS;
  }

  showPause(isPaused = false): void {
    if (isPaused) this.say(`Paused. To go on: qratchet resume ${this.campaign}`);
    this.noteActivity(isPaused);
  }

  say(line: string): void {
    this.noteActivity();
    this.clear();
    tell(plain(line));
  }

  private sayStep(line: string): void {
    if (this.isVerbose || !process.stderr.isTTY) this.say(line);
    else this.noteActivity();
  }

  private noteActivity(isPaused = false): void {
    this.isPaused = isPaused;
    this.saidAt = Date.now();
  }

  /** Draws the live line again. */
  tick(): void {
    if (!process.stderr.isTTY) return;
    const seconds = Math.round((Date.now() - this.startedAt) / 1000);
    const line = `${SPINNER[this.ticks++ % SPINNER.length]} ${this.place} (${seconds} s)`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
