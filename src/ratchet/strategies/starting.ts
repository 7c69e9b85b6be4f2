import { describeMutation } from '../../config/recipe.js';
import type { Recipe } from '../../experiment/recipe.js';
import { type Axis, type Dimensions, alternativesOn, axesOf, withValue } from '../space.js';
import type { Candidate } from '../trial.js';

/** The other recipes of the space, lazily, those that differ from `recipe` in the fewest fields first. */
export function* startingAlternatives(recipe: Recipe, dimensions: Dimensions): Generator<Candidate, void> {
  const axes = axesOf(dimensions);
  for (let changes = 1; changes <= axes.length; changes++) {
    for (const spec of changing(recipe, axes, changes)) {
      yield { spec, mutation: describeMutation(recipe, spec), origin: 'start' };
    }
  }
}

/** Every way to change exactly `count` of these fields. */
function* changing(recipe: Recipe, axes: readonly Axis[], count: number): Generator<Recipe, void> {
  if (count === 0) return yield recipe;
  for (let first = 0; first + count <= axes.length; first++) {
    for (const value of alternativesOn(axes[first], recipe)) {
      yield* changing(withValue(recipe, axes[first].field, value), axes.slice(first + 1), count - 1);
    }
  }
}
