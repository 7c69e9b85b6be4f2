// The rung loop: challenge the incumbent, decide the step, record it, and go on until something is used up.
// Campaigns, benchmarks, tests and the course all run this one loop, each in its own `RungEnvironment`.
// It is workflow code: a change to the order of its calls breaks the replay of open histories.
import type { Recipe } from '../../experiment/recipe.js';
import type { CircuitSearch } from '../../optimiser/plan.js';
import {
  type Candidate,
  type Lineage,
  type ScoredTrial,
  type StepRecord,
  type Trial,
  isScored,
  isTested,
} from '../trial.js';
import type { ChosenChallengers, Proposal, Round, RungProgress } from './challengers.js';
import type { RungConfig } from './config.js';
import type { RungStart } from './start.js';
import { type HardwareOutcome, decideStep } from './verdict.js';

/** Bounds a step's history when nearly every recipe proves infeasible or a duplicate. */
const MAX_ROUNDS = 50;

/** One payload holds all of a step's trials, and Temporal refuses one of 2 MiB. */
export const MAX_STEP_BYTES = 1_700_000;

/** What was used up: the steps, the patience or the untried recipes. Or someone asked the rung to stop. */
export type EndReason = 'budget' | 'patience' | 'space' | 'stop';

/** All that the loop carries from step to step. The recipes tried are not here: the environment keeps them. */
export interface RungState<T extends Trial> {
  progress: RungProgress;
  incumbent: T & ScoredTrial;
}

/** A step's challengers, scored in simulation. */
export interface EvaluatedChallengers<T extends Trial> {
  challengers: T[];
  warnings: string[];
  isSpaceUsed?: boolean;
}

/** The incumbent and its challengers, with whatever hardware scores they got. */
export interface HardwareResults<T extends Trial> {
  incumbent: T & ScoredTrial;
  challengers: T[];
  /** Null when the hardware tier is off. */
  hardware: HardwareOutcome | null;
}

export interface DecidedStep<T extends Trial> extends EvaluatedChallengers<T> {
  step: StepRecord;
  hardware: HardwareOutcome | null;
  /** The former incumbent, if this step gave it a new hardware score. */
  rescored: T | null;
  /** After the step. */
  state: RungState<T>;
}

/** All that the loop needs from outside itself: Temporal's activities in a campaign, and arrays in memory elsewhere. */
export interface RungEnvironment<T extends Trial> {
  config: RungConfig;
  chooseRound(round: Round): Promise<ChosenChallengers>;
  /** Runs one search, wherever there is a thread to spare. It gives the recipe of the circuit found, or null. */
  search(search: CircuitSearch, lineage: Lineage): Promise<Recipe | null>;
  evaluate(candidates: Candidate[], lineage: Lineage): Promise<T[]>;
  /** What `findDuplicates` gives for `fresh`, which follow the recorded trials and `round.earlier`. */
  findDuplicates(round: Round, fresh: T[]): Promise<(string | null)[]>;
  /** Whether a rung whose patience is used up still tries the incumbent's neighbours. Histories of 0.1.0 did not. */
  triesNeighboursAtEnd(): boolean;
  /** Returns the same incumbent object unless it has a new hardware score. */
  runOnHardware(step: number, incumbent: T & ScoredTrial, challengers: T[]): Promise<HardwareResults<T>>;
  recordStep(decided: DecidedStep<T>): void;
  recordWarnings(warnings: string[]): Promise<void>;
}

/** How a rung is watched and steered between its steps. */
export interface RungHooks<T extends Trial> {
  /** May wait, as for a pause. It gives the proposals for the coming step, or says to stop. */
  beforeStep(state: RungState<T>): Promise<Proposal[] | 'stop'>;
  afterStep?(state: RungState<T>): Promise<void>;
}

export function initialState<T extends Trial>({ incumbent, trials }: RungStart<T>): RungState<T> {
  const progress = { step: 0, stale_steps: 0, trial_count: trials.length, incumbent_id: incumbent.experiment_id };
  return { progress, incumbent };
}

async function markDuplicates<T extends Trial>(
  environment: RungEnvironment<T>,
  round: Round,
  fresh: T[],
): Promise<T[]> {
  if (!fresh.some(({ circuit_hash }) => circuit_hash)) return fresh;
  const originals = await environment.findDuplicates(round, fresh);
  return fresh.map((trial, index) => (originals[index] ? { ...trial, duplicate_of: originals[index] } : trial));
}

/** How many more challengers a step should try. A duplicate is replaced, unless all are tried anyway or there is no room. */
function stillOwed({ search_space }: RungConfig, wanted: number, challengers: Trial[]): number {
  const feasible = challengers.filter((trial) => isScored(trial) && trial.origin !== 'proposed');
  const owed = wanted - feasible.filter(isTested).length;
  if (owed === wanted - feasible.length || search_space.strategy === 'exhaustive') return wanted - feasible.length;
  // A character takes at most three bytes.
  const bytesEach = JSON.stringify(feasible[0]).length + 2 * feasible[0].spec.notes.length;
  return Math.min(owed, Math.floor(MAX_STEP_BYTES / bytesEach) - challengers.length);
}

function lineageAfter({ step, incumbent_id }: RungProgress): Lineage {
  return { step: step + 1, role: 'challenger', parent_id: incumbent_id };
}

/** A round's candidates. Any searches that make them run side by side. */
export async function chooseAndSearch(
  environment: Pick<RungEnvironment<Trial>, 'chooseRound' | 'search'>,
  round: Round,
): Promise<ChosenChallengers> {
  const planned = await environment.chooseRound(round);
  if (!planned.searches) return planned;
  const found = await Promise.all(
    planned.searches.map((each) => environment.search(each, lineageAfter(round.progress))),
  );
  const chosen = await environment.chooseRound({ ...round, found });
  return { ...chosen, warnings: [...planned.warnings, ...chosen.warnings] };
}

/** Chooses and evaluates the next step's challengers. Infeasible ones, duplicates and proposals are on top of `wanted`. */
export async function evaluateChallengers<T extends Trial>(
  environment: RungEnvironment<T>,
  { progress }: RungState<T>,
  wanted: number,
  proposals: Proposal[] = [],
  is_closing = false,
): Promise<EvaluatedChallengers<T>> {
  const lineage = lineageAfter(progress);
  const challengers: T[] = [];
  const warnings: string[] = [];
  for (let index = 0, count = wanted; index < MAX_ROUNDS; index++) {
    const round = { progress, count, proposals: index === 0 ? proposals : [], earlier: [...challengers], is_closing };
    const chosen = await chooseAndSearch(environment, round);
    warnings.push(...chosen.warnings);
    if (chosen.candidates.length === 0) return { challengers, warnings, isSpaceUsed: chosen.is_space_used };
    challengers.push(
      ...(await markDuplicates(environment, round, await environment.evaluate(chosen.candidates, lineage))),
    );
    if (chosen.is_extra) continue;
    count = stillOwed(environment.config, wanted, challengers);
    if (count <= 0) break;
  }
  return { challengers, warnings };
}

/** Confirms the best challengers on hardware where that is on, decides who wins, and records the step. */
export async function finishStep<T extends Trial>(
  environment: RungEnvironment<T>,
  before: RungState<T>,
  evaluated: EvaluatedChallengers<T>,
): Promise<DecidedStep<T>> {
  const { rung, tier_policy: policy } = environment.config;
  const { step: stepsDone, stale_steps, trial_count } = before.progress;
  const numbered = evaluated.challengers.map((trial, index) => ({ ...trial, position: trial_count + index }));
  const { incumbent, challengers, hardware } = await environment.runOnHardware(
    stepsDone + 1,
    before.incumbent,
    numbered,
  );
  const step = decideStep({ policy, rung, step: stepsDone + 1, incumbent, challengers, hardware });
  const winner = challengers.filter(isScored).find(({ experiment_id }) => experiment_id === step.winner_id);
  const progress = {
    step: step.step_index,
    stale_steps: winner ? 0 : stale_steps + 1,
    trial_count: trial_count + challengers.length,
    incumbent_id: step.winner_id,
  };
  const decided = {
    step,
    challengers,
    warnings: evaluated.warnings,
    hardware,
    rescored: incumbent === before.incumbent ? null : incumbent,
    state: { progress, incumbent: winner ?? incumbent },
  };
  environment.recordStep(decided);
  return decided;
}

function usedUp({ step_budget, patience }: RungConfig, { step, stale_steps }: RungProgress): EndReason | null {
  if (step >= step_budget) return 'budget';
  return stale_steps >= patience ? 'patience' : null;
}

/** Takes steps from `start` until the rung ends. */
export async function runRung<T extends Trial>(
  environment: RungEnvironment<T>,
  start: RungState<T>,
  hooks: RungHooks<T>,
): Promise<RungState<T> & { ended_by: EndReason }> {
  const { config } = environment;
  let state = start;
  /** Set when a step finds nothing left to try. */
  let exhausted: EndReason | null = null;
  for (;;) {
    const proposals = await hooks.beforeStep(state);
    const limit = usedUp(config, state.progress);
    if (proposals === 'stop') return { ...state, ended_by: limit ?? exhausted ?? 'stop' };
    const isClosing: boolean = limit === 'patience' && !exhausted && environment.triesNeighboursAtEnd();
    const ended_by: EndReason | null = isClosing ? null : limit === 'budget' ? limit : (exhausted ?? limit);
    // A rung that has ended still takes a step for the proposals that it has accepted.
    if (ended_by && proposals.length === 0) return { ...state, ended_by };

    const wanted: number = ended_by ? 0 : config.search_space.max_challengers_per_step;
    const evaluated: EvaluatedChallengers<T> = await evaluateChallengers(
      environment,
      state,
      wanted,
      proposals,
      isClosing,
    );
    if (evaluated.challengers.length === 0) {
      exhausted ??= limit === 'patience' && !evaluated.isSpaceUsed ? limit : 'space';
      await environment.recordWarnings(evaluated.warnings);
    } else {
      const before = state.incumbent.experiment_id;
      ({ state } = await finishStep(environment, state, evaluated));
      // A proposal that wins renews the patience.
      if (exhausted === 'patience' && state.incumbent.experiment_id !== before) exhausted = null;
      await hooks.afterStep?.(state);
    }
  }
}
