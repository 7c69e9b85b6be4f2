// A rung file's starting recipe, compiled for the commands that start no server.
import { InfeasibleError, InputError } from '../common/errors.js';
import { whyInfeasible } from '../experiment/feasibility.js';
import type { Recipe } from '../experiment/recipe.js';
import { loadDevice } from '../files/devices.js';
import { type RunnableRecipe, checkRecipe, compileRunnable } from '../files/recipes.js';
import type { RungConfig } from '../ratchet/config.js';
import { standIns } from '../ratchet/stand-ins.js';
import { warn } from './output.js';

type CompiledStart = RunnableRecipe & { spec: Recipe };

function attempt(spec: Recipe, seed: number): CompiledStart | InfeasibleError {
  try {
    return { spec, ...compileRunnable(spec, seed) };
  } catch (error) {
    if (error instanceof InfeasibleError) return error;
    throw error;
  }
}

/** As in `run-experiment`, a rung file's own recipe gives way when it cannot run, and one that the user set does not. */
export function compileStart(
  { bootstrap_incumbent: start, search_space }: RungConfig,
  { config: source, set, seed = 0 }: { config: string; set: readonly string[]; seed?: number },
): CompiledStart {
  checkRecipe(start, source);
  const own = attempt(start, seed);
  if (!(own instanceof InfeasibleError)) return own;
  const mayRun = (recipe: Recipe): boolean => whyInfeasible(recipe, loadDevice) === null;
  for (const { spec, mutation } of set.length > 0 ? [] : standIns(start, search_space.dimensions, mayRun)) {
    const standIn = attempt(spec, seed);
    if (standIn instanceof InfeasibleError) continue;
    warn(`The starting recipe is infeasible (${own.message}), so it gives way: ${mutation}.`);
    return standIn;
  }
  const mend = 'Change its target_backend, noise_backend or circuit with --set.';
  throw new InputError(`${source}: the starting recipe is infeasible: ${own.message}. ${mend}`);
}
