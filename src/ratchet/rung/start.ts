import type { Recipe } from '../../experiment/recipe.js';
import type { Dimensions } from '../space.js';
import { startingAlternatives } from '../strategies/starting.js';
import type { Candidate } from '../trial.js';

/** How far the search for a feasible start goes before it gives up. */
const MAX_ALTERNATIVES = 200_000;

/** The recipes of a space that can run, the nearest to an infeasible `start` first. */
export function* standIns(
  start: Recipe,
  dimensions: Dimensions,
  canRun: (recipe: Recipe) => boolean,
): Generator<Candidate, void> {
  let seen = 0;
  for (const candidate of startingAlternatives(start, dimensions)) {
    if (++seen > MAX_ALTERNATIVES) return;
    if (canRun(candidate.spec)) yield candidate;
  }
}
