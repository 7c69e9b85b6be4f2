import { deviation, mean } from '../../common/statistics.js';
import type { Recipe } from '../../experiment/recipe.js';
import { withValue, type Axis } from '../space.js';
import type { ScoredTrial } from '../trial.js';
import { keyOfAxis, placeOn } from './axis-index.js';
import {
  expectMeasurement,
  fitLikeness,
  forecast,
  type Forecast,
  type Point,
  type Sample,
} from './gaussian-process.js';
import type { History } from './history.js';
import type { Search } from './strategy.js';

/** With fewer results there is nothing to learn from, and the model gets no share of a step. */
export const MIN_SAMPLE = 6;
/** These bound the cost of a step, however long the rung. */
const MAX_SAMPLE = 96;
const POOL_DRAWS = 300;
/** The weight of a recipe's uncertainty beside its forecast. */
const OPTIMISM = 3;

const likenesses = new WeakMap<History, { key: string; likeness: number[] }>();

/** Forecasts untried recipes from the rung's results, and proposes those that might score highest. */
export function* model(search: Search): Generator<Recipe, void> {
  const { axes, history, incumbent } = search;
  if (axes.length === 0) return;
  const likeness = likenessFor(search);
  const bestThenLatest = new Set([...history.leaders, ...history.scored.slice(-MAX_SAMPLE).reverse()]);
  const sample = sampleOf([...bestThenLatest].slice(0, MAX_SAMPLE), axes);
  const pool = forecast(sample, likeness, poolAround(sample, search));

  const promise = ({ mean, variance }: Forecast): number => mean + OPTIMISM * Math.sqrt(Math.max(0, variance));
  const rank = (): void => void pool.sort((a, b) => promise(a) - promise(b));
  rank();
  for (let chosen = pool.pop(); chosen; chosen = pool.pop()) {
    const { point } = chosen;
    const recipe = axes.reduce(
      (made, { field, values }, axis) => withValue(made, field, values[point[axis]]),
      incumbent,
    );
    if (!search.isNew(recipe)) continue;
    yield recipe;
    expectMeasurement(chosen, pool, likeness);
    rank();
  }
}

function sampleOf(trials: readonly ScoredTrial[], axes: readonly Axis[]): Sample {
  const scores = trials.map(({ cheap }) => cheap.score);
  const [centre, spread] = [mean(scores), deviation(scores) || 1];
  return {
    points: trials.map(({ spec }) => axes.map((axis) => placeOn(axis, spec[axis.field]))),
    heights: scores.map((score) => (score - centre) / spread),
  };
}

/** Learned from the rung's first results, and so kept once there are enough of them. */
function likenessFor({ axes, history }: Search): number[] {
  const first = history.scored.slice(0, MAX_SAMPLE);
  const key = JSON.stringify([first.length, axes.map(keyOfAxis)]);
  const kept = likenesses.get(history);
  const likeness = kept?.key === key ? kept.likeness : fitLikeness(sampleOf(first, axes), axes.length);
  likenesses.set(history, { key, likeness });
  return likeness;
}

/** Distinct points of the space, outside the sample: mostly a few changes away from a leader, some from anywhere. */
function poolAround(sample: Sample, { axes, random }: Search): Point[] {
  const leaders = sample.points.slice(0, 8);
  const pool = new Map<string, Point>();
  for (let draw = 0; draw < POOL_DRAWS; draw++) {
    const leader = leaders[Math.floor(leaders.length * random.uniform() ** 2)];
    const chance = random.pick([2 / axes.length, 3 / axes.length, 5 / axes.length, 1]);
    const point = leader.map((at, axis) =>
      at < 0 || random.uniform() < chance ? random.below(axes[axis].values.length) : at,
    );
    pool.set(point.join(), point);
  }
  for (const point of sample.points) pool.delete(point.join());
  return [...pool.values()];
}
