// Who challenges the incumbent: proposals from people and agents first, and then what the strategies suggest.
import { withCircuitReference } from '../../experiment/frozen-files.js';
import { changesSchema } from '../../experiment/recipe-schema.js';
import { type Recipe, withChanges } from '../../experiment/recipe.js';
import type { CircuitSearch } from '../../optimiser/plan.js';
import { fingerprintOf } from '../../protocols/index.js';
import { describeMutation } from '../space.js';
import { ANNEALING } from '../strategies/circuits.js';
import { runStrategies } from '../strategies/index.js';
import { fingerprintOfTrial, indexTrials } from '../strategies/trial-index.js';
import type { Candidate, Trial } from '../trial.js';
import { type RungConfig, rungProtocol } from './config.js';
import { countUntried } from './coverage.js';
import { whyIneligible } from './eligibility.js';
import type { RungPlan } from './plan.js';
import { type MayRun, nearestAlternatives, ownStart } from './start.js';

/** Keeps a round's result within a Temporal payload. Those left out stay untried. */
const MAX_INFEASIBLE_A_ROUND = 200;

/** Up to this many recipes, what a step tries before it searches takes no search away. */
const MAX_BEFORE_SEARCHES = 32;

/** A challenger from a person or an agent: changes to whichever recipe is the incumbent at the next step. */
export interface Proposal {
  changes: Partial<Recipe>;
  by: string | null;
  reason: string | null;
}

/** Where a rung stands between two steps. Its size does not grow with the rung. */
export interface RungProgress {
  /** Steps taken. */
  step: number;
  /** Steps since the incumbent last changed. */
  stale_steps: number;
  trial_count: number;
  incumbent_id: string;
}

/** One round of a step. Another follows while the step is short of feasible challengers with new circuits. */
export interface Round {
  progress: RungProgress;
  /** How many challengers the strategies still owe this step. */
  count: number;
  /** On top of `count`. */
  proposals: Proposal[];
  /** What earlier rounds of this step tried. */
  earlier: Trial[];
  /** The patience is used up, so the rung goes on only with what it must try before it gives up. */
  is_closing?: boolean;
  /** What the round's searches made, once they have run: a recipe for each, or null. */
  found?: (Recipe | null)[];
}

export interface ChosenChallengers {
  candidates: Candidate[];
  /** In place of candidates: run these, and ask for the round again with what they `found`. */
  searches?: CircuitSearch[];
  /** The candidates are on top of the step's count. */
  is_extra?: boolean;
  warnings: string[];
  /** Whether every recipe of the space had been tried before this round. */
  is_space_used?: boolean;
}

/** The rung's own starting recipe, which challenges the winner that the rung inherited. */
function ownStartAsChallenger(plan: RungPlan, mayRun: MayRun): Recipe | void {
  const { spec } = ownStart(plan);
  return mayRun(spec) ? spec : nearestAlternatives(spec, plan.config.search_space.dimensions, mayRun).next().value;
}

/** The candidates so far of one round, which is given each recipe once. */
class RoundBuilder {
  readonly candidates: Candidate[] = [];

  constructor(
    readonly incumbent: Trial,
    /** The rung's trials, and then one with no id and no score for each candidate. */
    readonly trials: Trial[],
  ) {}

  addIfNew(spec: Recipe, origin: string, ineligible: string | null = null): boolean {
    const fingerprint = fingerprintOf(spec);
    if (this.trials.some((trial) => fingerprintOfTrial(trial) === fingerprint)) return false;
    const mutation = describeMutation(this.incumbent.spec, spec);
    this.candidates.push({ spec, mutation, origin, ...(ineligible && { ineligible }) });
    this.trials.push({ ...this.incumbent, experiment_id: '', spec, origin, cheap: null });
    return true;
  }
}

/** Returns a warning for each proposal that is dropped or cannot win. */
function addProposals(builder: RoundBuilder, config: RungConfig, { proposals, progress }: Round): string[] {
  const protocol = rungProtocol(config);
  const { spec } = builder.incumbent;
  return proposals.flatMap((given) => {
    const changes = withCircuitReference(given.changes);
    const proposal = `Rung ${config.rung}, step ${progress.step + 1}: the proposal ${JSON.stringify(changes)}`;
    // It was checked against the rung that was running when it came, which may have been another.
    if (!changesSchema(protocol).safeParse(changes).success) return `${proposal} is no recipe of ${protocol.name}.`;
    const ineligible = whyIneligible(config, spec, changes);
    if (!builder.addIfNew(withChanges(spec, changes), 'proposed', ineligible)) return `${proposal} was already tried.`;
    return ineligible ? `${proposal} cannot win: ${ineligible}.` : [];
  });
}

const NONE_REWRITTEN = 'No circuit could be rewritten: once routed, each needs more qubits than the search takes.';

/** `recorded` is every trial of the rung before this step. */
export function chooseChallengers(
  plan: RungPlan,
  recorded: readonly Trial[],
  round: Round,
  mayRun: MayRun,
): ChosenChallengers {
  const incumbent = recorded.findLast(({ experiment_id }) => experiment_id === round.progress.incumbent_id)!;
  const step = round.progress.step + 1;
  const builder = new RoundBuilder(incumbent, recorded.concat(round.earlier));
  const { trials, candidates } = builder;
  if (round.found) {
    const found = round.found.filter((recipe) => recipe !== null);
    for (const recipe of found) builder.addIfNew(recipe, ANNEALING);
    return { candidates, warnings: found.length === 0 ? [NONE_REWRITTEN] : [], is_space_used: false };
  }
  const warnings = addProposals(builder, plan.config, round);
  const own = plan.propagated && step === 1 && round.count > 0 && ownStartAsChallenger(plan, mayRun);
  const count = round.count - (own && builder.addIfNew(own, 'start') ? 1 : 0);
  const isClosing = round.is_closing ?? false;
  // A step searches once.
  const hasSearched = round.earlier.some(({ origin }) => origin === ANNEALING);
  const maySearch = candidates.length === 0 && !isClosing && !hasSearched;
  if (count > 0) {
    const suggested = runStrategies({ ...plan, incumbent, trials, count, step, isClosing, maySearch, mayRun });
    warnings.push(...suggested.warnings);
    if (suggested.searches.length > 0) return { candidates, searches: suggested.searches, warnings };
    let infeasible = 0;
    candidates.push(
      ...suggested.candidates.filter(({ spec }) => mayRun(spec) || ++infeasible <= MAX_INFEASIBLE_A_ROUND),
    );
  }
  if (plan.config.search_space.strategy === 'circuits') {
    const is_extra = !hasSearched && round.earlier.length + candidates.length <= MAX_BEFORE_SEARCHES;
    return { candidates, warnings, is_extra, is_space_used: false };
  }
  const is_space_used = candidates.length === 0 && countUntried(plan.config, indexTrials(trials)) === 0;
  return { candidates, warnings, is_space_used };
}

/**
 * For each of `fresh`, the id of the first trial before it that ran the same circuits, or null. A proposal is never a
 * duplicate: it uses no budget in any case, and whoever sent it is owed a verdict on its score.
 */
export function findDuplicates(earlier: readonly Trial[], fresh: readonly Trial[]): (string | null)[] {
  const { circuits } = indexTrials([...earlier, ...fresh]);
  return fresh.map(({ circuit_hash, experiment_id, origin }) => {
    const first = circuit_hash && circuits.get(circuit_hash);
    return first && first !== experiment_id && origin !== 'proposed' ? first : null;
  });
}
