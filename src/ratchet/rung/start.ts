// A rung's first incumbent. A starting recipe that cannot run gives way to the nearest one that can, by the same rule
// in a campaign, in `compile`, in `validate` and in a dry run.
import { InfeasibleError } from '../../common/errors.js';
import type { Dimensions, Recipe } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { type Axis, alternativesOn, axesOf, describeMutation, withValue } from '../space.js';
import { type Candidate, type Lineage, type ScoredTrial, type Trial, isScored } from '../trial.js';
import type { RungPlan } from './plan.js';

/** How far the search for a feasible start goes before it gives up. */
const MAX_ALTERNATIVES = 200_000;

/** The quick test of a recipe, which does not compile it. One that passes may still prove infeasible. */
export type MayRun = (recipe: Recipe) => boolean;

/** Every way to change exactly `count` of these fields. */
function* changing(recipe: Recipe, axes: readonly Axis[], count: number): Generator<Recipe, void> {
  if (count === 0) return yield recipe;
  for (let first = 0; first + count <= axes.length; first++) {
    for (const value of alternativesOn(axes[first], recipe)) {
      yield* changing(withValue(recipe, axes[first].field, value), axes.slice(first + 1), count - 1);
    }
  }
}

/** The other recipes of a space that may run, lazily, those that differ from `start` in the fewest fields first. */
export function* nearestAlternatives(start: Recipe, dimensions: Dimensions, mayRun: MayRun): Generator<Recipe, void> {
  const axes = axesOf(protocolOf(start), dimensions);
  for (let changes = 1, seen = 0; changes <= axes.length; changes++) {
    for (const recipe of changing(start, axes, changes)) {
      if (++seen > MAX_ALTERNATIVES) return;
      if (mayRun(recipe)) yield recipe;
    }
  }
}

export interface FeasibleStart<Result> {
  /** What `attempt` gave for the first recipe that could run; null if none could. */
  found: { recipe: Recipe; result: Result } | null;
  /** Why `start` itself cannot run; null if it can. */
  reason: string | null;
}

/** Attempts `start`, and then its nearest alternatives, until an attempt throws no InfeasibleError. */
export async function findFeasibleStart<Result>(
  start: Recipe,
  dimensions: Dimensions,
  mayRun: MayRun,
  attempt: (recipe: Recipe) => Result | Promise<Result>,
): Promise<FeasibleStart<Result>> {
  const alternatives = nearestAlternatives(start, dimensions, mayRun);
  let reason: string | null = null;
  for (let recipe: Recipe | void = start; recipe; recipe = alternatives.next().value) {
    try {
      return { found: { recipe, result: await attempt(recipe) }, reason };
    } catch (error) {
      if (!(error instanceof InfeasibleError)) throw error;
      reason ??= error.message;
    }
  }
  return { found: null, reason };
}

export const STARTING_LINEAGE: Lineage = { step: 0, role: 'incumbent', parent_id: null };

/** The recipe in the rung's own file. */
export function ownStart({ config }: RungPlan): Candidate {
  return { spec: config.bootstrap_incumbent, mutation: "the rung's starting recipe", origin: 'start' };
}

export interface RungStart<T extends Trial> {
  incumbent: T & ScoredTrial;
  /** The infeasible recipe that gave way, if one did, and then the incumbent. */
  trials: T[];
  warnings: string[];
}

/** Evaluates the recipe that the rung inherits, or else its own. Throws InfeasibleError if nothing in its space can run. */
export async function evaluateStart<T extends Trial>(
  plan: RungPlan,
  mayRun: MayRun,
  evaluate: (candidate: Candidate) => T | Promise<T>,
): Promise<RungStart<T>> {
  const { config, propagated } = plan;
  const first = propagated
    ? { spec: propagated, mutation: "the last rung's winner", origin: 'propagated' }
    : ownStart(plan);
  const trials: T[] = [];
  const { found, reason } = await findFeasibleStart(
    first.spec,
    config.search_space.dimensions,
    mayRun,
    async (spec) => {
      const isFirst = spec === first.spec;
      const trial = await evaluate(isFirst ? first : { ...first, spec, mutation: describeMutation(first.spec, spec) });
      if (isScored(trial)) return { ...trial, position: trials.length };
      if (isFirst) trials.push({ ...trial, position: 0 });
      throw new InfeasibleError(trial.infeasible_reason!);
    },
  );
  const problem = `Rung ${config.rung}'s starting recipe is infeasible (${reason})`;
  if (!found) throw new InfeasibleError(`${problem}, and so is every recipe in its search space.`);
  const incumbent = found.result;
  const warning = `${problem}, so it gives way to the nearest feasible one: ${incumbent.mutation}.`;
  return { incumbent, trials: [...trials, incumbent], warnings: reason === null ? [] : [warning] };
}
