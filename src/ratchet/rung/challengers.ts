// Who challenges the incumbent: proposals from people and agents first, and then what the strategies suggest.
import { changesSchema } from '../../experiment/recipe-schema.js';
import { type Recipe, withChanges } from '../../experiment/recipe.js';
import { fingerprintOf } from '../../protocols/index.js';
import { describeMutation } from '../space.js';
import { runStrategies } from '../strategies/index.js';
import type { Candidate, Trial } from '../trial.js';
import { rungProtocol } from './config.js';
import type { RungPlan } from './plan.js';
import { type MayRun, nearestAlternatives, ownStart } from './start.js';

/** Keeps a round's result within a Temporal payload. Those left out stay untried. */
const MAX_INFEASIBLE_A_ROUND = 200;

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

/** One round of a step. Another follows when some of its challengers prove infeasible. */
export interface Round {
  progress: RungProgress;
  /** How many challengers the strategies still owe this step. */
  count: number;
  /** On top of `count`. */
  proposals: Proposal[];
  /** What earlier rounds of this step tried. */
  earlier: Recipe[];
}

export interface ChosenChallengers {
  candidates: Candidate[];
  warnings: string[];
}

/** The rung's own starting recipe, which challenges the winner that the rung inherited. */
function ownStartAsChallenger(plan: RungPlan, mayRun: MayRun): Recipe | void {
  const { spec } = ownStart(plan);
  return mayRun(spec) ? spec : nearestAlternatives(spec, plan.config.search_space.dimensions, mayRun).next().value;
}

/** `recorded` is every trial of the rung before this step. */
export function chooseChallengers(
  plan: RungPlan,
  recorded: readonly Trial[],
  round: Round,
  mayRun: MayRun,
): ChosenChallengers {
  const { config, dimensions, rules, seed } = plan;
  const incumbent = recorded.findLast(({ experiment_id }) => experiment_id === round.progress.incumbent_id)!;
  const step = round.progress.step + 1;

  /** Stands for a recipe that is taken but not recorded yet. */
  const placeholder = (spec: Recipe): Trial => ({
    ...incumbent,
    experiment_id: '',
    step,
    spec,
    cheap: null,
    expensive: null,
  });
  const trials = recorded.concat(round.earlier.map(placeholder));
  const candidates: Candidate[] = [];
  const addIfNew = (spec: Recipe, origin: string): boolean => {
    const fingerprint = fingerprintOf(spec);
    if (trials.some((trial) => fingerprintOf(trial.spec) === fingerprint)) return false;
    candidates.push({ spec, mutation: describeMutation(incumbent.spec, spec), origin });
    trials.push(placeholder(spec));
    return true;
  };

  const protocol = rungProtocol(config);
  const warnings = round.proposals.flatMap(({ changes }) => {
    const proposal = `Rung ${config.rung}, step ${step}: the proposal ${JSON.stringify(changes)}`;
    // It was checked against the rung that was running when it came, which may have had another protocol.
    if (!changesSchema(protocol).safeParse(changes).success) return `${proposal} is no recipe of ${protocol.name}.`;
    return addIfNew(withChanges(incumbent.spec, changes), 'proposed') ? [] : `${proposal} was already tried.`;
  });
  const own = plan.propagated && step === 1 && round.count > 0 && ownStartAsChallenger(plan, mayRun);
  const count = round.count - (own && addIfNew(own, 'start') ? 1 : 0);
  const suggested =
    count > 0 ? runStrategies({ config, dimensions, incumbent, trials, rules, count, seed, step, mayRun }) : [];

  let infeasible = 0;
  candidates.push(...suggested.filter(({ spec }) => mayRun(spec) || ++infeasible <= MAX_INFEASIBLE_A_ROUND));
  return { candidates, warnings };
}
