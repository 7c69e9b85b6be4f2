import type { Recipe } from '../../experiment/recipe.js';
import { alternativesOn, withValue, type Axis } from '../space.js';
import { keyOfAxis } from './axis-index.js';
import { untriedIn } from './history.js';
import type { Search } from './strategy.js';

/** Changes one field, taking the dimensions in turn. The turn goes on from step to step, so none is starved. */
export function* neighbour(search: Search): Generator<Recipe, void> {
  const axes = search.axes.filter((axis) => alternativesOn(axis, search.incumbent).length > 0);
  const first = (search.history.countByOrigin.get('neighbour') ?? 0) % axes.length;
  const queue = [...axes.slice(first), ...axes.slice(0, first)].map((axis) => along(axis, search));
  for (let turn = queue.shift(); turn; turn = queue.shift()) {
    const next = turn.next();
    if (next.done) continue;
    queue.push(turn);
    yield next.value;
  }
}

function* along(axis: Axis, { incumbent, history, isNew }: Search): Generator<Recipe, void> {
  const recipeAt = (position: number): Recipe => withValue(incumbent, axis.field, axis.values[position]);
  const order = JSON.stringify([keyOfAxis(axis), recipeAt(0)]);
  for (const recipe of untriedIn(history, order, axis.values.length, recipeAt)) if (isNew(recipe)) yield recipe;
}
