import type { Recipe } from '../../experiment/recipe.js';
import { type Axis, alternativesOn, withValue } from '../space.js';
import { keyOfAxis } from './axis-index.js';
import { type Strategy, type StrategyContext, drawWhileNew } from './strategy.js';
import { untriedIn } from './trial-index.js';

/** Changes one field, taking the dimensions in turn. The rotation goes on from step to step, so none is starved. */
export function* neighbour(context: StrategyContext): Generator<Recipe, void> {
  const axes = context.axes.filter((axis) => alternativesOn(axis, context.incumbent).length > 0);
  const first = (context.tried.countByOrigin.get('neighbour') ?? 0) % axes.length;
  const queue = [...axes.slice(first), ...axes.slice(0, first)].map((axis) => neighboursOn(axis, context));
  for (let stream = queue.shift(); stream; stream = queue.shift()) {
    const next = stream.next();
    if (next.done) continue;
    queue.push(stream);
    yield next.value;
  }
}

function* neighboursOn(axis: Axis, { incumbent, tried, isNew }: StrategyContext): Generator<Recipe, void> {
  const recipeAt = (position: number): Recipe => withValue(incumbent, axis.field, axis.values[position]);
  const order = JSON.stringify([keyOfAxis(axis), recipeAt(0)]);
  for (const recipe of untriedIn(tried, order, axis.values.length, recipeAt)) if (isNew(recipe)) yield recipe;
}

/** Changes one to three fields at random. */
export const combination: Strategy = (context) => {
  const { incumbent, random } = context;
  const choices = context.axes
    .map((axis) => ({ field: axis.field, values: alternativesOn(axis, incumbent) }))
    .filter(({ values }) => values.length > 0);
  return drawWhileNew(context, () =>
    random
      .shuffled(choices)
      .slice(0, 1 + random.below(Math.min(3, choices.length)))
      .reduce((recipe, { field, values }) => withValue(recipe, field, random.pick(values)), incumbent),
  );
};
