// The rung loop's environment in a campaign: its work is done by activities.
import { patched } from '@temporalio/workflow';
import type { StoredRound } from '../activities/rung.js';
import { type CampaignEvent, settledEvents, warningEvents } from '../campaign/events.js';
import type { Execution } from '../campaign/execution.js';
import { ANALYSIS_PARTS, type Incumbent, type RecordedTrial, type WinnerAnalysis } from '../campaign/rung.js';
import type { RungStatus } from '../campaign/status.js';
import type { Recipe } from '../experiment/recipe.js';
import type { CircuitSearch } from '../optimiser/plan.js';
import type { ChosenChallengers, Proposal, Round } from '../ratchet/rung/challengers.js';
import type { RungConfig } from '../ratchet/rung/config.js';
import type { Inheritance } from '../ratchet/rung/inheritance.js';
import type {
  DecidedStep,
  EvaluatedChallengers,
  HardwareResults,
  RungEnvironment,
  RungState,
} from '../ratchet/rung/loop.js';
import type { Candidate, Lineage } from '../ratchet/trial.js';
import { callActivity, callLocalActivity, callOnThread, record } from './calls.js';
import type { Controls } from './controls.js';
import { confirmStep } from './hardware/confirm.js';
import type { NumberedProposal } from './messages.js';

/** Challengers in one `evaluate` activity. A larger step is shared among the workers. */
const CANDIDATES_PER_ACTIVITY = 32;

/** A rung between two steps, with all of it on record. Continue-as-new carries it, so its keys are a stored format. */
export interface SavedRung extends RungState<RecordedTrial> {
  /** Its first config is the rung's. */
  job: Execution;
  plan_hash: string;
}

export class DurableRung implements RungEnvironment<RecordedTrial> {
  /** The newest trials, whose recording runs beside the next step's evaluations. */
  private pendingWrite?: { trials: RecordedTrial[]; written: Promise<void> };
  /** What goes on record with the step in progress. */
  private stepEvents: CampaignEvent[] = [];
  /** The last incumbent that was judged again, and the code version under which its score now holds. */
  private judged?: { id: string; code_version: string };
  /** The trials of the circuits that this round's searches found, by their recipes. */
  private evaluatedEarly = new Map<string, RecordedTrial>();

  constructor(
    readonly execution: Execution,
    readonly planHash: string,
    private readonly controls: Controls,
  ) {}

  /** Finds where the campaign's rung stands, or evaluates and records its starting recipe. */
  static async open(
    execution: Execution,
    inheritance: Inheritance,
    controls: Controls,
  ): Promise<[DurableRung, RungState<RecordedTrial>]> {
    const { events, plan_hash, ...state } = await callActivity(
      'openRung',
      'Find the incumbent',
      execution,
      inheritance,
    );
    const environment = new DurableRung(execution, plan_hash, controls);
    const trials = events.flatMap((event) => (event.type === 'trials_evaluated' ? event.trials : []));
    environment.startRecording(`Record the incumbent ${state.incumbent.experiment_id}`, events, trials);
    return [environment, state];
  }

  get config(): RungConfig {
    return this.execution.configs[0];
  }

  /** The proposals for the coming step. They wait no longer once that step is on record. */
  takeProposals(): Proposal[] {
    const proposals: NumberedProposal[] = this.controls.takeProposals();
    this.stepEvents.push(...settledEvents(proposals));
    return proposals;
  }

  chooseRound(round: Round): Promise<ChosenChallengers> {
    const summary = `Step ${round.progress.step + 1}: propose challengers`;
    if (this.searchesCircuits && !this.spreadsWork()) return callActivity('propose', summary, this.stored(round));
    return callLocalActivity('propose', summary, { ...this.stored(round), takes_searches: true });
  }

  async search(search: CircuitSearch, lineage: Lineage): Promise<Recipe | null> {
    const summary = `Step ${lineage.step}: anneal ${search.recipe.circuit ?? 'the generated circuit'}`;
    const spec = await callOnThread('anneal', summary, this.planHash, search);
    // At once, so that a thread which has no run left does not wait for the step's last.
    if (spec)
      this.evaluatedEarly.set(
        JSON.stringify(spec),
        await this.evaluateOne({ spec, mutation: '', origin: '' }, lineage),
      );
    return spec;
  }

  findDuplicates(round: Round, fresh: RecordedTrial[]): Promise<(string | null)[]> {
    const summary = `Step ${round.progress.step + 1}: find circuits already judged`;
    return callLocalActivity('findDuplicates', summary, this.stored(round), fresh);
  }

  triesNeighboursAtEnd(): boolean {
    return patched('neighbours-at-end');
  }

  async evaluate(candidates: Candidate[], lineage: Lineage): Promise<RecordedTrial[]> {
    if (this.searchesCircuits && this.spreadsWork()) {
      const early = this.evaluatedEarly;
      this.evaluatedEarly = new Map();
      const trials = candidates.map(async (candidate) => ({
        ...(early.get(JSON.stringify(candidate.spec)) ?? (await this.evaluateOne(candidate, lineage))),
        ...candidate,
      }));
      return Promise.all(trials);
    }
    const activities = [];
    for (let start = 0; start < candidates.length; start += CANDIDATES_PER_ACTIVITY) {
      const some = candidates.slice(start, start + CANDIDATES_PER_ACTIVITY);
      const summary = `Step ${lineage.step}: evaluate ${some.length} challengers`;
      activities.push(callActivity('evaluate', summary, this.planHash, some, lineage));
    }
    return (await Promise.all(activities)).flat();
  }

  async runOnHardware(
    step: number,
    incumbent: Incumbent,
    challengers: RecordedTrial[],
  ): Promise<HardwareResults<RecordedTrial>> {
    // Also with the tier off, so that steps are written in order and only one write is ever pending.
    await this.flush();
    const judged = await this.judgeAlike(step, incumbent, challengers);
    return confirmStep(this.execution, this.controls, step, judged.incumbent, judged.challengers);
  }

  recordStep(decided: DecidedStep<RecordedTrial>): void {
    const { step, challengers, rescored, hardware, state } = decided;
    const outcome = step.winner_id === step.incumbent_before_id ? 'stays' : 'takes over';
    const events: CampaignEvent[] = [
      {
        type: 'trials_evaluated',
        plan_hash: this.planHash,
        trials: rescored ? [rescored, ...challengers] : challengers,
      },
      { type: 'step_decided', step, hardware, progress: state.progress },
      ...this.stepEvents.splice(0),
      ...this.warningsOf(decided),
    ];
    this.startRecording(`Step ${step.step_index}: ${step.winner_id} ${outcome}`, events, challengers);
  }

  /** Records challengers that no step has judged. */
  recordPreview(evaluated: EvaluatedChallengers<RecordedTrial>): Promise<void> {
    return record(this.execution.campaign, `Record ${evaluated.challengers.length} challengers`, [
      { type: 'trials_evaluated', plan_hash: this.planHash, trials: evaluated.challengers },
      ...this.warningsOf(evaluated),
    ]);
  }

  recordWarnings(warnings: string[]): Promise<void> {
    return record(this.execution.campaign, 'Record warnings', [
      ...warningEvents(warnings),
      ...this.stepEvents.splice(0),
    ]);
  }

  /** A circuit's analysis takes as long as a step, so threads share it. Any other is left to the lesson. */
  async analyseInParts(winner: Incumbent): Promise<Partial<WinnerAnalysis>[] | undefined> {
    if (!this.searchesCircuits || !this.spreadsWork()) return undefined;
    return Promise.all(
      ANALYSIS_PARTS.map((part) => callOnThread('analyse', `Analyse the winner: ${part}`, this.planHash, winner, part)),
    );
  }

  /** Waits until every trial so far is in the database. */
  async flush(): Promise<void> {
    await this.pendingWrite?.written;
    this.pendingWrite = undefined;
  }

  async save(state: RungState<RecordedTrial>): Promise<SavedRung> {
    await this.flush();
    return { job: this.execution, plan_hash: this.planHash, ...state };
  }

  statusAt({ progress, incumbent: { experiment_id, spec, cheap } }: RungState<RecordedTrial>): RungStatus {
    const { rung, step_budget } = this.config;
    const incumbent = { experiment_id, score: cheap.score, spec };
    return { rung, step: progress.step, step_budget, experiment_count: progress.trial_count, incumbent };
  }

  private async evaluateOne(candidate: Candidate, lineage: Lineage): Promise<RecordedTrial> {
    const summary = `Step ${lineage.step}: evaluate ${candidate.spec.circuit ?? 'a challenger'}`;
    return (await callOnThread('evaluate', summary, this.planHash, [candidate], lineage))[0];
  }

  private get searchesCircuits(): boolean {
    return this.config.search_space.strategy === 'circuits';
  }

  /** Whether each search, evaluation and part of an analysis is an activity. Under 0.2.0, `propose` ran all a step's searches. */
  private spreadsWork(): boolean {
    return patched('activity-for-each-circuit');
  }

  /** Scores of two code versions never meet in a step: one worker judges them all again. */
  private async judgeAlike(
    step: number,
    incumbent: Incumbent,
    challengers: RecordedTrial[],
  ): Promise<{ incumbent: Incumbent; challengers: RecordedTrial[] }> {
    const version = (this.judged?.id === incumbent.experiment_id ? this.judged : incumbent).code_version;
    if (challengers.every(({ code_version }) => code_version === version) || !patched('judge-again'))
      return { incumbent, challengers };
    const summary = `Step ${step}: judge the incumbent again`;
    const judged = await callActivity('judgeAgain', summary, this.planHash, step, incumbent, challengers);
    this.judged = { id: incumbent.experiment_id, code_version: judged.code_version };
    this.stepEvents.push(...judged.events);
    return { incumbent: judged.changed_incumbent ?? incumbent, challengers: judged.challengers };
  }

  private stored(round: Round): StoredRound {
    const revision = `${this.execution.job_id} ${this.judged?.code_version ?? ''}`;
    return { ...round, plan_hash: this.planHash, revision, unrecorded: this.pendingWrite?.trials ?? [] };
  }

  private startRecording(summary: string, events: CampaignEvent[], trials: RecordedTrial[]): void {
    const written = record(this.execution.campaign, summary, events);
    written.catch(() => {}); // `flush` throws it.
    this.pendingWrite = { trials, written };
  }

  /** The step's own warnings, and one more if a worker of another code version evaluated any of it. */
  private warningsOf({ challengers, warnings }: EvaluatedChallengers<RecordedTrial>): CampaignEvent[] {
    const began = this.execution.code_version;
    const other = challengers.find(({ code_version }) => code_version !== began)?.code_version;
    const mixed = `The campaign began under code version ${began}, but some of its results come from ${other}.`;
    return warningEvents(other ? [...warnings, mixed] : warnings);
  }
}
