// The Pareto front: the recipes that no other beats in both logical error and yield.
import { yieldOf } from '../experiment/metrics.js';
import { type Recipe, fieldValue } from '../experiment/recipe.js';
import { changedFields } from './space.js';
import { type ScoredTrial, type Trial, isEligible } from './trial.js';

export interface ParetoPoint {
  experiment_id: string;
  logical_infidelity: number;
  /** Acceptance x `codespace_rate`. */
  yield: number;
  /** The fields in which it differs from the winner. */
  changes: Partial<Recipe>;
}

export interface ParetoFront {
  /** How many recipes are on the front. `recipes` lists fewer when that is over its limit. */
  size: number;
  /** From the least error to the greatest yield. */
  recipes: ParetoPoint[];
}

const MOST_LISTED = 12;

/** Figures this close are equal, so that recipes with the same circuits count once. */
const quantised = (value: number): number => Math.round(value * 1e12);

function changesFrom(winner: Recipe, recipe: Recipe): Partial<Recipe> {
  return Object.fromEntries(changedFields(winner, recipe).map((field) => [field, fieldValue(recipe, field)]));
}

/** Evenly spaced points, with both ends. The one nearest to `kept` gives way to it. */
function thinned<T>(points: readonly T[], kept: number): T[] {
  if (points.length <= MOST_LISTED) return [...points];
  const stride = (points.length - 1) / (MOST_LISTED - 1);
  const places = Array.from({ length: MOST_LISTED }, (_, i) => Math.round(i * stride));
  if (kept >= 0 && !places.includes(kept)) {
    places[Math.min(MOST_LISTED - 2, Math.max(1, Math.round(kept / stride)))] = kept;
  }
  return places.map((place) => points[place]);
}

/** The points that no other beats in both figures, from the least error. Of equal points, the first stands for all. */
export function nonDominated<Point extends { logical_infidelity: number; yield: number }>(
  points: readonly Point[],
): Point[] {
  const sorted = points.toSorted(
    (a, b) =>
      quantised(a.logical_infidelity) - quantised(b.logical_infidelity) || quantised(b.yield) - quantised(a.yield),
  );
  const front: Point[] = [];
  for (const point of sorted) {
    if (front.length === 0 || quantised(point.yield) > quantised(front[front.length - 1].yield)) front.push(point);
  }
  return front;
}

/** Of recipes with equal figures, the winner or else the first stands for all. */
export function findParetoFront(trials: readonly Trial[], winner: ScoredTrial): ParetoFront {
  const points = [winner, ...trials.filter(isEligible)].flatMap(({ experiment_id, spec, cheap: { metrics } }) => {
    const { logical_infidelity } = metrics;
    if (logical_infidelity === null) return [];
    return [{ experiment_id, logical_infidelity, yield: yieldOf(metrics), spec }];
  });
  const front = nonDominated(points);
  const listed = thinned(
    front,
    front.findIndex(({ experiment_id }) => experiment_id === winner.experiment_id),
  );
  return {
    size: front.length,
    recipes: listed.map(({ spec, ...point }) => ({ ...point, changes: changesFrom(winner.spec, spec) })),
  };
}
