// Holds a campaign's histories, today's code and the database against one another.
import { Worker } from '@temporalio/worker';
import type { Evaluator } from '../../activities/resources.js';
import type { CampaignEvent } from '../../campaign/events.js';
import type { RecordedTrial } from '../../campaign/rung.js';
import { abbreviate, differences } from '../../common/difference.js';
import { messageOf } from '../../common/errors.js';
import { codeVersion } from '../../config/files/package.js';
import { decideStep } from '../../ratchet/rung/verdict.js';
import { isScored } from '../../ratchet/trial.js';
import { fetchHistory } from '../../runtime/archive.js';
import { type Services, isTransient } from '../../runtime/services.js';
import { startThreads } from '../../runtime/threads.js';
import { WORKFLOW_BUNDLE, installRuntime } from '../../runtime/worker.js';
import { BlobCache } from '../../store/blob-cache.js';
import { getBlob } from '../../store/blobs.js';
import { inTransaction } from '../../store/database.js';
import { readRecordings, runIdOf } from '../../store/history.js';
import { type Rows, lockCampaign, projectRows, readRows } from '../../store/projection.js';
import { type CampaignHistories, describeRun, readHistories } from './histories.js';
import { type Judge, isOfEarlierModel, recomputeHardware, recomputeSimulated } from './recompute.js';
import { findStoredValues, storedValuesOf } from './stored-values.js';
import { checkTimeline } from './timeline.js';

export interface Verification {
  verified: boolean;
  /** `unchecked`: nothing is damaged that can be checked, but results of another code version differ from today's. */
  verdict: 'agrees' | 'damaged' | 'unchecked';
  /** The damage, or else the first result that differs under another version. */
  mismatch: string | null;
  runs_replayed: number;
  rows_checked: number;
  /** Simulated results, of whatever code version. */
  results_recomputed: number;
  /** Imported results, which no version of qratchet computed. */
  results_not_recomputed: number;
  hardware_scores_recomputed: number;
  steps_decided_again: number;
  /** Of those results, scores and steps, the ones that another code version made and today's does not reproduce. */
  differing_under_other_version: number;
}

function assertEqual(what: string, [source, expected]: [string, unknown], [copy, actual]: [string, unknown]): void {
  const [first] = differences(expected, actual);
  if (first) {
    throw new Error(
      `${what}: ${first.path || 'it'} is ${abbreviate(first.actual)} ${copy}, but ${abbreviate(first.expected)} ${source}.`,
    );
  }
}

/** Every run is there, under its own name, and the archive's copy is Temporal's for as long as Temporal has one. */
async function checkRuns(services: Services, { runs, lost, unregistered }: CampaignHistories): Promise<void> {
  if (lost.length > 0) throw new Error(`The history of ${describeRun(lost[0])}, is lost.`);
  if (unregistered.length > 0)
    throw new Error(`The table "runs" lacks ${describeRun(unregistered[0])}. Run "qratchet rebuild".`);
  for (const { history, isArchived, ...run } of runs) {
    const what = `The history of ${describeRun(run)}`;
    const workflow_id = history.events![0].workflowExecutionStartedEventAttributes!.workflowId || run.workflow_id;
    const named = { ...run, workflow_id, run_id: runIdOf(history) };
    assertEqual(what, ['in the history', named], ['in the table "runs"', run]);
    const original = isArchived && (await fetchHistory(services, run));
    if (!original) continue;
    const [kept, archived] = [original, history].map((each) => [each.events!.length, readRecordings(each)]);
    assertEqual(what, ['in Temporal', kept], ['in the archive', archived]);
  }
}

async function replay({ runs }: CampaignHistories, tally: Verification): Promise<void> {
  installRuntime();
  const histories = runs.map(({ workflow_id, history }) => ({ workflowId: workflow_id, history }));
  for await (const { workflowId, error } of Worker.runReplayHistories({ workflowBundle: WORKFLOW_BUNDLE }, histories)) {
    if (error) throw new Error(`The history of ${workflowId} does not replay: ${error.message}`);
    tally.runs_replayed++;
  }
}

function checkRows({ recordings }: CampaignHistories, stored: Rows, tally: Verification): void {
  const certain = projectRows(recordings.filter(({ isWritten }) => isWritten));
  const possible = projectRows(recordings);
  for (const name of new Set([...possible.keys(), ...stored.keys()])) {
    const actual = stored.get(name)?.values;
    // A running campaign's newest recording may be written or not.
    const isBehind = differences(certain.get(name)?.values, actual).next().done;
    if (!isBehind)
      assertEqual(`The row "${name}"`, ['in the history', possible.get(name)?.values], ['in the database', actual]);
    tally.rows_checked++;
  }
}

async function checkStoredValues({ database }: Services, { recordings }: CampaignHistories): Promise<void> {
  const { present, missing } = await findStoredValues(database, storedValuesOf(recordings));
  if (missing.length > 0) throw new Error(`The database lacks ${missing[0]}.`);
  // Reading a value holds it to its hash.
  for (const hash of present) await getBlob(database, hash);
}

/** Goes through a campaign's events in order, recomputes each result and decides each step again. */
class Recomputation {
  private readonly trials = new Map<string, RecordedTrial>();
  /** Whether today's code and model reproduce each result, by its trial and evaluations. */
  private readonly agrees = new Map<string, boolean>();
  private readonly scoredCounts = new Set<string>();
  private planHash = '';

  constructor(
    private readonly judge: Judge,
    private readonly tally: Verification,
    /** Whether any of the campaign's work was done by another code version. */
    private readonly hasOtherVersions: boolean,
  ) {}

  async check(event: CampaignEvent): Promise<void> {
    if (event.type === 'step_decided') return this.checkStep(event);
    if (event.type !== 'trials_evaluated') return;
    this.planHash = event.plan_hash;
    const results = await Promise.allSettled(event.trials.map((trial) => this.checkTrial(trial)));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  /** A difference is damage only where today's code is known to have made the result. */
  private note(difference: string | null, maker: string | null): void {
    if (difference === null) return;
    if (maker === codeVersion()) throw new Error(difference);
    this.tally.differing_under_other_version++;
    this.tally.mismatch ??= `${difference} It was made by ${maker ?? 'a campaign of several code versions'}, and this is ${codeVersion()}.`;
  }

  private async checkTrial(trial: RecordedTrial): Promise<void> {
    const { experiment_id, code_version, expensive, imported } = trial;
    const isFirst = !this.trials.has(experiment_id);
    this.trials.set(experiment_id, trial);
    if (imported) return void (isFirst && this.tally.results_not_recomputed++);
    const plan = await this.judge.blobs.plan(this.planHash);
    if (!this.agrees.has(resultKey(trial))) {
      const difference = await recomputeSimulated(this.judge, plan, trial);
      this.agrees.set(resultKey(trial), difference === null && !isOfEarlierModel(trial));
      this.tally.results_recomputed++;
      this.note(difference, code_version);
    }
    const counts = `${experiment_id} ${expensive?.run?.details_hash} ${expensive?.score}`;
    if (!expensive || this.scoredCounts.has(counts)) return;
    this.scoredCounts.add(counts);
    this.tally.hardware_scores_recomputed++;
    // Nothing says which worker scored the counts.
    this.note(await recomputeHardware(this.judge, plan, trial), this.hasOtherVersions ? null : code_version);
  }

  private async checkStep({
    step: recorded,
    hardware,
  }: Extract<CampaignEvent, { type: 'step_decided' }>): Promise<void> {
    const { rung, step_index: step, incumbent_before_id, challengers_tested, winner_id } = recorded;
    const incumbent = this.trials.get(incumbent_before_id)!;
    const challengers = challengers_tested.map((id) => this.trials.get(id)!);
    if (!isScored(incumbent) || incumbent.imported) return;
    const policy = (await this.judge.blobs.plan(this.planHash)).config.tier_policy;
    const again = decideStep({ policy, rung, step, incumbent, challengers, hardware }).winner_id;
    const difference = `The winner of rung ${rung}, step ${step} is ${winner_id} in the history, but ${again} when decided again.`;
    this.note(again === winner_id ? null : difference, this.hasOtherVersions ? null : codeVersion());
    this.tally.steps_decided_again++;
    // Had the incumbent been judged again by this version, the record would hold the score that it gives.
    if (!this.agrees.get(resultKey(incumbent)) && challengers.some((each) => each.code_version === codeVersion())) {
      throw new Error(
        `In rung ${rung}, step ${step}, a score of code version ${incumbent.code_version} competed with scores of ${codeVersion()}.`,
      );
    }
  }
}

function resultKey({ experiment_id, evaluations }: RecordedTrial): string {
  return `${experiment_id} ${evaluations}`;
}

async function recompute(judge: Judge, { recordings }: CampaignHistories, tally: Verification): Promise<void> {
  const events = recordings.flatMap((recording) => recording.events);
  const trials = events.flatMap((event) => (event.type === 'trials_evaluated' ? event.trials : []));
  const hasOtherVersions = trials.some(({ code_version }) => code_version !== codeVersion());
  const recomputation = new Recomputation(judge, tally, hasOtherVersions);
  for (const event of events) await recomputation.check(event);
}

/** Throws only if a server cannot be reached. */
export async function verifyCampaign(
  services: Services,
  campaign: string,
  startEvaluator: () => Evaluator = startThreads,
): Promise<Verification> {
  const { database } = services;
  const tally: Verification = {
    verified: false,
    verdict: 'unchecked',
    mismatch: null,
    runs_replayed: 0,
    rows_checked: 0,
    results_recomputed: 0,
    results_not_recomputed: 0,
    hardware_scores_recomputed: 0,
    steps_decided_again: 0,
    differing_under_other_version: 0,
  };
  const evaluator = startEvaluator();
  try {
    // With the campaign's writers held back, the rows and the histories are of one moment.
    const { record, stored } = await inTransaction(database, async (transaction) => {
      await lockCampaign(transaction, campaign);
      return { record: await readHistories(services, campaign), stored: await readRows(transaction, campaign) };
    });
    await checkRuns(services, record);
    // An import has no runs: it keeps the original's order, and names no stored value.
    const hasRuns = record.runs.length > 0;
    if (hasRuns) checkTimeline(record.recordings);
    checkRows(record, stored, tally);
    if (hasRuns) {
      await checkStoredValues(services, record);
      await replay(record, tally);
    }
    await recompute({ database, blobs: new BlobCache(database), evaluator }, record, tally);
    return tally.mismatch === null ? { ...tally, verified: true, verdict: 'agrees' } : tally;
  } catch (error) {
    if (isTransient(error)) throw error;
    return { ...tally, verdict: 'damaged', mismatch: messageOf(error) };
  } finally {
    await evaluator.close();
  }
}
