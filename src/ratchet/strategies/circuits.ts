// The strategy `circuits`: each challenger is a new circuit, which the optimiser makes from an earlier trial's.
import { groupBy } from '../../common/collections.js';
import { Random } from '../../common/random.js';
import { type FrozenCircuit, freezeFoundCircuit, isFoundCircuit } from '../../experiment/frozen-files.js';
import { preparationOf } from '../../experiment/preparation/preparation-of.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { CircuitSearch } from '../../optimiser/plan.js';
import { whyNotRewritable } from '../../optimiser/starts.js';
import { rungProtocol } from '../rung/config.js';
import { type Trial, isTested } from '../trial.js';
import type { Strategy } from './strategy.js';

/** A challenger's `origin`. */
export const ANNEALING = 'annealing';

/** Each trial is this much less likely to be a parent than the one that ranks above it. */
const RANK_DECAY = 0.5;

/** In the first half of a rung, every so many searches start again from a given circuit. */
const FRESH_EVERY = 3;

/** Short runs find the good starts, and long ones get the most from them. A run's effort is its step's number, up to this. */
const MOST_EFFORT = 4;

function drawByRank(ranked: readonly Trial[], random: Random): Trial {
  return ranked.find(() => random.uniform() < 1 - RANK_DECAY) ?? ranked[0];
}

/** Offers runs of annealing without end, and warns of each given circuit that none can start from. */
export const annealing: Strategy<CircuitSearch> = function* ({ config, tried, seed, step, warn }) {
  const protocol = rungProtocol(config);
  const isWithinLimits = ({ gives_way }: Trial): number => Number(gives_way === undefined);
  const ranked = tried.scored
    .filter(isTested)
    .sort((a, b) => isWithinLimits(b) - isWithinLimits(a) || b.cheap.score - a.cheap.score);
  const byCircuit = [...groupBy(ranked, ({ spec }) => spec.circuit ?? '').values()].map(([best]) => best);
  const parents = byCircuit.filter(({ spec }) => {
    const why = isFoundCircuit(spec.circuit) ? null : whyNotRewritable(preparationOf(protocol, spec));
    if (why) warn(`The circuit ${spec.circuit} is placed but not rewritten: ${why}.`);
    return why === null;
  });
  const given = parents.filter(({ spec }) => !isFoundCircuit(spec.circuit));
  const { moves_per_challenger: moves, max_qubits: maxQubits } = config.search_space;
  const minYield = config.score.name === 'delivered_quality' ? config.score.min_yield : 0;
  for (let index = 0; parents.length > 0; index++) {
    const key = [seed, ANNEALING, config.rung, step, index];
    const isFresh = given.length > 0 && 2 * step <= config.step_budget && index % FRESH_EVERY === FRESH_EVERY - 1;
    const { spec } = drawByRank(isFresh ? given : parents, new Random(...key, 'parent'));
    yield { recipe: spec, moves, effort: Math.min(step, MOST_EFFORT), minYield, maxQubits, key };
  }
};

/**
 * The recipe that runs a circuit which a search found. It runs as written, so it has no layout of its own. The key makes
 * it new even where another search found the same, so that a step of such searches uses patience and does not end the rung.
 */
export function recipeWithCircuit({ recipe, key }: CircuitSearch, found: FrozenCircuit): Recipe {
  const origin = found.origin && { ...found.origin, search_key: key };
  return { ...recipe, circuit: freezeFoundCircuit({ ...found, origin }), initial_layout: null };
}
