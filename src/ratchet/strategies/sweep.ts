import { Random } from '../../common/random.js';
import type { Recipe } from '../../experiment/recipe.js';
import { type Axis, spaceSize, withValue } from '../space.js';
import { keyOfAxis } from './axis-index.js';
import type { StrategyContext } from './strategy.js';
import { untriedIn } from './trial-index.js';

/** Every recipe of the space, once, in a seeded order that spreads over it. */
export function* sweep({ axes, incumbent, tried, seed }: StrategyContext): Generator<Recipe, void> {
  const size = Math.min(spaceSize(axes), Number.MAX_SAFE_INTEGER);
  const stride = BigInt(strideFor(size));
  const offset = BigInt(new Random(seed, 'sweep').below(size));
  const order = JSON.stringify([seed, axes.map(keyOfAxis), recipeAt(0, axes, incumbent)]);
  const indexAt = (position: number): number => Number((offset + stride * BigInt(position)) % BigInt(size));
  yield* untriedIn(tried, order, size, (position) => recipeAt(indexAt(position), axes, incumbent));
}

function recipeAt(index: number, axes: readonly Axis[], base: Recipe): Recipe {
  let rest = index;
  return axes.reduce((recipe, { field, values }) => {
    const value = values[rest % values.length];
    rest = Math.floor(rest / values.length);
    return withValue(recipe, field, value);
  }, base);
}

/** A stride near the golden section that shares no factor with `size`, and so visits every index. */
function strideFor(size: number): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  let stride = Math.ceil(size * 0.618);
  while (divisor(stride, size) !== 1) stride++;
  return stride;
}
