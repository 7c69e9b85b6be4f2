// The strategy `circuits`: each challenger is a new circuit, which the optimiser makes from an earlier trial's.
import { groupBy } from '../../common/collections.js';
import { Random } from '../../common/random.js';
import { type FrozenCircuit, freezeFoundCircuit, isFoundCircuit } from '../../experiment/frozen-files.js';
import { preparationOf } from '../../experiment/preparation/preparation-of.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { CircuitSearch } from '../../optimiser/improve.js';
import { whyNotRewritable } from '../../optimiser/starts.js';
import { rungProtocol } from '../rung/config.js';
import type { RungPlan } from '../rung/plan.js';
import { type Trial, isEligible, isTested } from '../trial.js';

/** A challenger's `origin`. */
export const ANNEALING = 'annealing';

const DEFAULT_MOVES = 100_000;

/** Each trial is this much less likely to be a parent than the one that ranks above it. */
const RANK_DECAY = 0.5;

/** In the first half of a rung, every so many searches start again from a given circuit. */
const FRESH_EVERY = 3;

function drawByRank(ranked: readonly Trial[], random: Random): Trial {
  return ranked.find(() => random.uniform() < 1 - RANK_DECAY) ?? ranked[0];
}

export interface CircuitStep extends Pick<RungPlan, 'config' | 'seed'> {
  /** Every trial of the rung so far. */
  trials: readonly Trial[];
  count: number;
  step: number;
}

/** The searches of a step, and a warning for each given circuit that none can start from. */
export function planCircuitSearches({ config, trials, count, seed, step }: CircuitStep): {
  searches: CircuitSearch[];
  warnings: string[];
} {
  const protocol = rungProtocol(config);
  const ranked = trials
    .filter(isTested)
    .filter(isEligible)
    .sort((a, b) => b.cheap.score - a.cheap.score);
  const byCircuit = [...groupBy(ranked, ({ spec }) => spec.circuit ?? '').values()].map(([best]) => best);
  const isFound = ({ spec }: Trial): boolean => isFoundCircuit(spec.circuit);
  const reasons = new Map(
    byCircuit.map((trial) => [trial, isFound(trial) ? null : whyNotRewritable(preparationOf(protocol, trial.spec))]),
  );
  const parents = byCircuit.filter((trial) => reasons.get(trial) === null);
  const given = parents.filter((trial) => !isFound(trial));
  const warnings = [...reasons].flatMap(([{ spec }, why]) =>
    why ? `The circuit ${spec.circuit} is placed but not rewritten: ${why}.` : [],
  );
  const searches = Array.from({ length: parents.length > 0 ? count : 0 }, (_, index) => {
    const key = [seed, ANNEALING, config.rung, step, index];
    const isFresh = given.length > 0 && 2 * step <= config.step_budget && index % FRESH_EVERY === FRESH_EVERY - 1;
    const { spec } = drawByRank(isFresh ? given : parents, new Random(...key, 'parent'));
    const minYield = config.score.name === 'delivered_quality' ? config.score.min_yield : 0;
    return { recipe: spec, moves: config.search_space.moves_per_challenger ?? DEFAULT_MOVES, minYield, key };
  });
  return { searches, warnings };
}

/** The recipe that runs a circuit which a search found. It runs as written, so it has no layout of its own. */
export function recipeWithCircuit({ recipe }: CircuitSearch, found: FrozenCircuit): Recipe {
  return { ...recipe, circuit: freezeFoundCircuit(found), initial_layout: null };
}
