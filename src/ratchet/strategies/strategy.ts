import type { Random } from '../../common/random.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { CircuitSearch } from '../../optimiser/plan.js';
import type { Rule } from '../lessons/narrow.js';
import type { RungConfig } from '../rung/config.js';
import type { Axis } from '../space.js';
import type { TrialIndex } from './trial-index.js';

export interface StrategyContext {
  config: RungConfig;
  /** The step in progress, from 1. */
  step: number;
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
  warn: (text: string) => void;
}

/** A recipe; or a search, which makes one but takes long, and so is run apart. */
export type Offer = Recipe | CircuitSearch;

export function isSearch(offer: Offer): offer is CircuitSearch {
  return 'recipe' in offer;
}

/** Yields offers, the most wanted first, until it has no more. Recipes that are not new are passed over. */
export type Strategy<Kind extends Offer = Recipe> = (context: StrategyContext) => Generator<Kind, void>;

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
