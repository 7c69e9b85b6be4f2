// A rung's limits on its circuits, with the stored circuits that they refer to.
import type { CircuitLimits } from '../experiment/analysis/limits.js';
import { frozenFilesIn } from '../experiment/frozen-files.js';
import type { Recipe } from '../experiment/recipe.js';
import type { RungConfig } from '../ratchet/rung/config.js';
import { limitsOn, parentOf } from '../ratchet/rung/limits.js';
import type { Queryable } from '../store/database.js';
import { loadFrozenFilesIn } from '../store/frozen-files.js';
import type { EvaluationTask } from './resources.js';

/** Makes known each circuit that a recipe's descends from. Other workers may have found them. */
export async function loadAncestors(database: Queryable, config: RungConfig, recipe: Recipe): Promise<void> {
  for (let next: Recipe | null = recipe; next; next = parentOf(config, next)) await loadFrozenFilesIn(database, next);
}

export async function readLimits(
  database: Queryable,
  config: RungConfig,
  recipe: Recipe,
): Promise<CircuitLimits | null> {
  await loadAncestors(database, config, recipe);
  return limitsOn(config, recipe);
}

export function withStartFiles(task: EvaluationTask, starts: readonly Recipe[]): EvaluationTask {
  return { ...task, files: { ...task.files, ...frozenFilesIn(starts) } };
}
