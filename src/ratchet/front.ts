// The recipes that no other beats in both logical error and yield.
import type { Recipe, RecipeField } from '../experiment/recipe.js';
import { type ScoredTrial, type Trial, isScored } from './trial.js';

export interface FrontPoint {
  experiment_id: string;
  logical_infidelity: number;
  /** Acceptance x `codespace_rate`. */
  yield: number;
  /** The fields in which it differs from the winner. */
  changes: Partial<Recipe>;
}

export interface Front {
  /** How many recipes are on the front. `recipes` lists fewer when that is over its limit. */
  size: number;
  /** From the least error to the greatest yield. */
  recipes: FrontPoint[];
}

const MOST_LISTED = 12;

/** Figures this close are equal, so that recipes with the same circuits count once. */
const settled = (value: number): number => Math.round(value * 1e12);

function changesFrom(winner: Recipe, { notes, ...spec }: Recipe): Partial<Recipe> {
  return Object.fromEntries(
    Object.entries(spec).filter(
      ([field, value]) => JSON.stringify(value) !== JSON.stringify(winner[field as RecipeField]),
    ),
  );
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

/** Of recipes with equal figures, the winner or else the first stands for all. */
export function findParetoFront(trials: readonly Trial[], winner: ScoredTrial): Front {
  const points = [winner, ...trials.filter(isScored)].flatMap(({ experiment_id, spec, cheap: { metrics } }) => {
    const { logical_infidelity, acceptance_rate, codespace_rate } = metrics;
    if (logical_infidelity === null) return [];
    return [{ experiment_id, logical_infidelity, yield: acceptance_rate * codespace_rate, spec }];
  });
  points.sort(
    (a, b) => settled(a.logical_infidelity) - settled(b.logical_infidelity) || settled(b.yield) - settled(a.yield),
  );
  const front: typeof points = [];
  for (const point of points) {
    if (front.length === 0 || settled(point.yield) > settled(front[front.length - 1].yield)) front.push(point);
  }
  const listed = thinned(
    front,
    front.findIndex(({ experiment_id }) => experiment_id === winner.experiment_id),
  );
  return {
    size: front.length,
    recipes: listed.map(({ spec, ...point }) => ({ ...point, changes: changesFrom(winner.spec, spec) })),
  };
}
