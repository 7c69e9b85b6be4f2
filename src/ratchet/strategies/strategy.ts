import type { Random } from '../../common/random.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { Rule } from '../lessons/narrow.js';
import type { Axis } from '../space.js';
import type { TrialIndex } from './trial-index.js';

export interface StrategyContext {
  axes: readonly Axis[];
  /** The incumbent's recipe. Fields with no axis keep its values. */
  incumbent: Recipe;
  tried: TrialIndex;
  rules: readonly Rule[];
  /** The campaign's seed. */
  seed: number;
  /** Seeded for this strategy and this call. */
  random: Random;
  /** Whether a recipe has been neither tried nor proposed. */
  isNew: (recipe: Recipe) => boolean;
}

/** Yields recipes, the most wanted first, until it has no more to offer. Those that are not new are passed over. */
export type Strategy = (context: StrategyContext) => Generator<Recipe, void>;

/** Random draws in a row that find nothing new, after which a strategy passes its budget on. */
const MAX_MISSES = 40;

/** Yields the new recipes among repeated draws. */
export function* drawWhileNew(context: StrategyContext, draw: () => Recipe): Generator<Recipe, void> {
  for (let misses = 0; misses < MAX_MISSES; misses++) {
    const recipe = draw();
    if (!context.isNew(recipe)) continue;
    misses = -1;
    yield recipe;
  }
}
