// What a rung searches: its config, as narrowed by what the earlier rungs of its ratchet learned.
import type { Dimensions, Recipe } from '../../experiment/recipe.js';
import { type Rule, narrowSpace, propagate } from '../lessons/narrow.js';
import { type RungConfig, rungProtocol } from './config.js';

/** What one rung of a ratchet hands to the next. */
export interface Inheritance {
  winner: Recipe | null;
  rules: Rule[];
}

export const NO_INHERITANCE: Inheritance = { winner: null, rules: [] };

export interface RungPlan {
  seed: number;
  config: RungConfig;
  /** The config's search space, narrowed by `rules`. */
  dimensions: Dimensions;
  /** What earlier rungs learned. */
  rules: Rule[];
  /** The transfer backends on which something can run. */
  backends: string[];
  /** The previous rung's winner, as this rung's starting recipe. */
  propagated: Recipe | null;
}

export function planRung(
  config: RungConfig,
  seed: number,
  { winner, rules }: Inheritance,
  backends: string[],
): RungPlan {
  const dimensions = narrowSpace(rungProtocol(config), config.search_space.dimensions, rules);
  return { seed, config, dimensions, rules, backends, propagated: winner && propagate(winner, config) };
}
