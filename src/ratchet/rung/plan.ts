// What a rung searches: its config, as narrowed by what the earlier rungs of its ratchet learned.
import type { Dimensions, Recipe } from '../../experiment/recipe.js';
import { type Rule, narrowSpace, propagate } from '../lessons/narrow.js';
import { type RungConfig, rungProtocol } from './config.js';
import type { Inheritance } from './inheritance.js';

export interface RungPlan {
  seed: number;
  config: RungConfig;
  /** The config's search space, narrowed by `rules`: where the strategies look first. */
  dimensions: Dimensions;
  /** What earlier rungs learned. */
  rules: Rule[];
  /** The transfer backends on which something can run. */
  backends: string[];
  /** The previous rung's winner, as this rung's starting recipe. */
  propagated: Recipe | null;
  idle_fields?: string[];
}

export function planRung(
  config: RungConfig,
  seed: number,
  { winner, rules, idle_fields }: Inheritance,
  backends: string[],
): RungPlan {
  const dimensions = narrowSpace(rungProtocol(config), config.search_space.dimensions, rules);
  return {
    seed,
    config,
    dimensions,
    rules,
    backends,
    propagated: winner && propagate(winner, config),
    ...(idle_fields && { idle_fields }),
  };
}
