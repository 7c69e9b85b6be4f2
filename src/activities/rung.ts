// Opening a rung, and choosing each round's challengers. The logic is in ratchet/rung/; these give it the database.
import { LRUCache } from 'lru-cache';
import { type CampaignEvent, warningEvents } from '../campaign/events.js';
import type { Execution } from '../campaign/execution.js';
import type { FrozenPlan, RecordedTrial } from '../campaign/rung.js';
import { memoised } from '../common/collections.js';
import { hashOf } from '../common/hash.js';
import { type ChosenChallengers, type Round, chooseChallengers, findDuplicates } from '../ratchet/rung/challengers.js';
import { rungProtocol } from '../ratchet/rung/config.js';
import { type Inheritance, NO_INHERITANCE } from '../ratchet/rung/inheritance.js';
import { type RungState, chooseAndSearch, initialState } from '../ratchet/rung/loop.js';
import { planRung } from '../ratchet/rung/plan.js';
import { type MayRun, type RungStart, STARTING_LINEAGE, evaluateStart, ownStart } from '../ratchet/rung/start.js';
import {
  type TransferSummary,
  summariseTransfer,
  usableBackends,
  whyAnyVariantInfeasible,
} from '../ratchet/transfer.js';
import { type Candidate, type Trial, isScored } from '../ratchet/trial.js';
import { storeFrozenFilesIn } from '../store/frozen-files.js';
import { type StoredRung, findRung, findTrial, readTrialRange } from '../store/queries.js';
import { anneal } from './anneal.js';
import { evaluateCandidates } from './evaluate.js';
import type { Resources } from './resources.js';

/** Stores the plan of the execution's first config. */
export async function freezePlan(
  { blobs }: Pick<Resources, 'blobs'>,
  { campaign, seed, calibrations, configs: [config] }: Execution,
  inheritance: Inheritance,
  transferBackends: string[],
): Promise<{ plan: FrozenPlan; plan_hash: string; warnings: string[] }> {
  const { backends, warnings } = usableBackends(
    rungProtocol(config),
    transferBackends,
    await blobs.devices(calibrations),
  );
  const plan = { campaign, calibrations, ...planRung(config, seed, inheritance, backends) };
  const [plan_hash] = await blobs.put([plan]);
  return { plan, plan_hash, warnings };
}

async function loadMayRun({ blobs }: Resources, plan: FrozenPlan): Promise<MayRun> {
  const devices = await blobs.devices(plan.calibrations);
  return (recipe) => whyAnyVariantInfeasible(recipe, plan.backends, devices) === null;
}

async function evaluateAsStart(resources: Resources, plan: FrozenPlan, candidate: Candidate): Promise<RecordedTrial> {
  return (await evaluateCandidates(resources, plan, [candidate], STARTING_LINEAGE))[0];
}

async function findStart(resources: Resources, plan: FrozenPlan): Promise<RungStart<RecordedTrial>> {
  return evaluateStart(plan, await loadMayRun(resources, plan), (candidate) =>
    evaluateAsStart(resources, plan, candidate),
  );
}

export interface OpenedRung extends RungState<RecordedTrial> {
  plan_hash: string;
  /** What the workflow must record; nothing for a rung that goes on. */
  events: CampaignEvent[];
}

async function reopenRung({ database }: Resources, { plan, plan_hash, progress }: StoredRung): Promise<OpenedRung> {
  const incumbent = await findTrial(database, plan.campaign, progress.incumbent_id);
  if (incumbent && isScored(incumbent)) return { plan_hash, progress, incumbent, events: [] };
  throw new Error(`The database lacks the incumbent ${progress.incumbent_id}. Run "qratchet rebuild".`);
}

/** Finds where the campaign's rung stands, or evaluates its starting recipe if it is new. */
export async function openRung(
  resources: Resources,
  execution: Execution,
  inheritance: Inheritance,
): Promise<OpenedRung> {
  const [config] = execution.configs;
  const stored = await findRung(resources.database, execution.campaign, config.rung);
  if (stored) return reopenRung(resources, stored);

  const { plan, plan_hash, warnings } = await freezePlan(resources, execution, inheritance, config.transfer_backends);
  const start = await findStart(resources, plan);
  const state = initialState(start);
  const events: CampaignEvent[] = [
    { type: 'rung_opened', plan, plan_hash, progress: state.progress },
    { type: 'trials_evaluated', plan_hash, trials: start.trials },
    ...warningEvents([...warnings, ...start.warnings]),
  ];
  return { plan_hash, ...state, events };
}

export interface StoredRound extends Round {
  plan_hash: string;
  /** Changes whenever trials that were read before may have changed. */
  revision?: string;
  /** The last of the rung's trials, which may not be in the database yet. */
  unrecorded: Trial[];
}

/** Each worker's copy of recent rungs' trials, by plan, so that a step reads only the new ones. */
const trialCache = memoised((_worker: Resources) => new LRUCache<string, Trial[]>({ max: 8 }));

async function readTrialsSoFar(resources: Resources, plan: FrozenPlan, round: StoredRound): Promise<Trial[]> {
  const stored = round.progress.trial_count - round.unrecorded.length;
  const key = `${round.plan_hash} ${round.revision}`;
  const cached = (trialCache(resources).get(key) ?? []).slice(0, stored);
  const trials = cached.concat(await readTrialRange(resources.database, plan, cached.length, stored));
  trialCache(resources).set(key, trials);
  return trials.concat(round.unrecorded);
}

/** The `propose` activity. For a workflow of 0.2.0, which takes no searches, it runs them too. */
export async function chooseRound(
  resources: Resources,
  round: StoredRound & { takes_searches?: boolean },
): Promise<ChosenChallengers> {
  const plan = await resources.blobs.plan(round.plan_hash);
  const trials = await readTrialsSoFar(resources, plan, round);
  const mayRun = await loadMayRun(resources, plan);
  const choose = async (asked: Round): Promise<ChosenChallengers> => chooseChallengers(plan, trials, asked, mayRun);
  const chosen = await (round.takes_searches
    ? choose(round)
    : chooseAndSearch(
        { chooseRound: choose, search: (each) => anneal(resources, round.plan_hash, each, false) },
        round,
      ));
  await storeFrozenFilesIn(resources.database, chosen.candidates);
  return chosen;
}

/** The `findDuplicates` activity. */
export async function findStoredDuplicates(
  resources: Resources,
  round: StoredRound,
  fresh: Trial[],
): Promise<(string | null)[]> {
  const plan = await resources.blobs.plan(round.plan_hash);
  return findDuplicates([...(await readTrialsSoFar(resources, plan, round)), ...round.earlier], fresh);
}

export interface SingleTrial {
  plan_hash: string;
  trial: RecordedTrial;
  /** Null unless it is a transfer and the recipe runs on all its backends. */
  transfer: TransferSummary | null;
  events: CampaignEvent[];
}

/**
 * The `evaluateAlone` activity: a starting recipe outside any search, for an experiment or a transfer. A config's own
 * recipe gives way when it is infeasible; one that the user set is run as it is.
 */
export async function evaluateSingleRecipe(resources: Resources, execution: Execution): Promise<SingleTrial> {
  const { type, customised, backends } = execution;
  const { plan, plan_hash, warnings } = await freezePlan(resources, execution, NO_INHERITANCE, backends);
  const start = customised || type === 'transfer' ? null : await findStart(resources, plan);
  const found = start?.incumbent ?? (await evaluateAsStart(resources, plan, ownStart(plan)));
  // Named by its config too, since one campaign may score the same recipe under several.
  const experiment_id = `r${found.rung}-${type}-${hashOf([found.evaluations, plan.config]).slice(0, 12)}`;
  const trial = { ...found, experiment_id, position: null };
  const scores = trial.cheap?.per_backend_scores;
  const events: CampaignEvent[] = [
    { type: 'trials_evaluated', plan_hash, trials: [trial] },
    ...warningEvents([...warnings, ...(start?.warnings ?? [])]),
  ];
  return { plan_hash, trial, transfer: scores ? summariseTransfer(trial.spec, scores) : null, events };
}
