import type { Random } from '../../../common/random.js';
import { sum } from '../../../common/statistics.js';
import type { Recipe } from '../../../experiment/recipe.js';
import { type StrategyContext, drawWhileNew } from '../strategy.js';
import {
  type GaussianProcess,
  type Point,
  type Prediction,
  type Sample,
  fitGaussianProcess,
} from './gaussian-process.js';
import { Grid } from './grid.js';
import { learnWeights } from './relevance.js';
import { selectTrainingSet } from './training-set.js';

/** With fewer results there is nothing to learn from, and the model spreads its recipes over the space. */
export const MIN_SAMPLE = 4;
/** How far above the best result the model aims, in deviations. Aiming at small gains circles a local best. */
const IMPROVEMENT_MARGIN = 1.5;

// These bound the cost of a step.
const LEARNING_SAMPLE = 80;
const FORECAST_SAMPLE = 160;
const POOL_DRAWS = 250;
const SPREAD_DRAWS = 100;
/** How many of a step's choices are kept apart from each other. */
const MAX_APART = 32;

/** Predicts untried recipes from the rung's results, and proposes those most likely to beat the best by far. */
export function* model(context: StrategyContext): Generator<Recipe, void> {
  const { axes, tried, incumbent, random } = context;
  if (axes.length === 0) return;
  const grid = new Grid(axes);
  if (tried.scored.length < MIN_SAMPLE) return yield* spread(context, grid);

  const sample = selectTrainingSet(tried, grid, FORECAST_SAMPLE);
  const process = fitGaussianProcess(sample, learnWeights(selectTrainingSet(tried, grid, LEARNING_SAMPLE), grid.ids));
  const pool = drawCandidatePool(process, sample, grid, random);
  for (let chosen = pool.pop(), taken = 0; chosen; chosen = pool.pop()) {
    const recipe = grid.recipeAt(chosen.point, incumbent);
    if (!context.isNew(recipe)) continue;
    yield recipe;
    if (++taken > MAX_APART) continue;
    process.expectMeasurement(chosen, pool);
    rank(pool, process);
  }
}

/** Each recipe shares as few values as can be with those before it. */
function spread(context: StrategyContext, grid: Grid): Generator<Recipe, void> {
  const taken = context.tried.scored.map(({ spec }) => grid.pointOf(spec));
  const overlap = (a: Point, b: Point): number => a.reduce((count, id, axis) => count + Number(id === b[axis]), 0);
  return drawWhileNew(context, () => {
    const others = taken.slice(-MAX_APART);
    const points = Array.from({ length: SPREAD_DRAWS }, () => grid.anywhere(context.random));
    const crowding = points.map((point) => sum(others.map((other) => overlap(point, other) ** 2)));
    const farthest = points[crowding.indexOf(Math.min(...crowding))];
    taken.push(farthest);
    return grid.recipeAt(farthest, context.incumbent);
  });
}

/** Sorts by the chance of beating the best by the margin, the likeliest last. The equivalent of a known recipe has none. */
function rank(pool: Prediction[], { highest }: GaussianProcess): void {
  const acquisition = ({ mean, variance }: Prediction): number =>
    (mean - highest - IMPROVEMENT_MARGIN) / Math.sqrt(Math.max(variance, 1e-12));
  pool.sort((a, b) => acquisition(a) - acquisition(b));
}

/** Ranked points outside the sample: from anywhere and near the leaders, then twice more near the most promising. */
function drawCandidatePool(process: GaussianProcess, { points }: Sample, grid: Grid, random: Random): Prediction[] {
  const seen = new Set(points.map((point) => point.join()));
  const pool: Prediction[] = [];
  const add = (count: number, draw: () => Point): void => {
    for (const point of Array.from({ length: count }, draw)) {
      const key = point.join();
      if (!seen.has(key)) pool.push(process.predict(point));
      seen.add(key);
    }
    rank(pool, process);
  };
  add(POOL_DRAWS / 2, () => grid.anywhere(random));
  add(POOL_DRAWS / 2, () => grid.near(random.pick(points.slice(0, 8)), random));
  for (let generation = 0; generation < 2 && pool.length > 0; generation++) {
    const parents = pool.slice(-30);
    add(POOL_DRAWS, () => grid.near(random.pick(parents).point, random));
  }
  return pool;
}
