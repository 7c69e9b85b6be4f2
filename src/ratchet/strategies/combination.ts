import { alternativesOn, withValue } from '../space.js';
import { drawWhileNew, type Strategy } from './strategy.js';

/** Changes one to three fields at random. */
export const combination: Strategy = (search) => {
  const { incumbent, random } = search;
  const choices = search.axes
    .map((axis) => ({ field: axis.field, values: alternativesOn(axis, incumbent) }))
    .filter(({ values }) => values.length > 0);
  return drawWhileNew(search, () =>
    random
      .shuffled(choices)
      .slice(0, 1 + random.below(Math.min(3, choices.length)))
      .reduce((recipe, { field, values }) => withValue(recipe, field, random.pick(values)), incumbent),
  );
};
