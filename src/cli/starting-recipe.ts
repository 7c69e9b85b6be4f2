// A rung file's starting recipe, compiled for the commands that start no server.
import { InputError } from '../common/errors.js';
import { loadDevice } from '../config/files/devices.js';
import { type FeasibleCompilation, compileFeasible } from '../experiment/preparation/compile.js';
import { checkWellFormed, whyInfeasible } from '../experiment/preparation/feasibility.js';
import type { Recipe } from '../experiment/recipe.js';
import { type RungConfig, rungProtocol } from '../ratchet/rung/config.js';
import { findFeasibleStart } from '../ratchet/rung/start.js';
import { describeMutation } from '../ratchet/space.js';
import { warn } from './output.js';

/** As in `run-experiment`, a rung file's own recipe gives way when it cannot run, and one that the user set does not. */
export async function compileStartingRecipe(
  config: RungConfig,
  { config: source, set, seed = config.seed ?? 0 }: { config: string; set: readonly string[]; seed?: number },
): Promise<FeasibleCompilation & { spec: Recipe }> {
  const protocol = rungProtocol(config);
  const start = config.bootstrap_incumbent;
  checkWellFormed(protocol, start, loadDevice, source);
  const { found, reason } = await findFeasibleStart(
    start,
    set.length > 0 ? {} : config.search_space.dimensions,
    (recipe) => whyInfeasible(protocol, recipe, loadDevice) === null,
    (recipe) => compileFeasible(protocol, recipe, loadDevice, seed),
  );
  if (!found) {
    const fix = 'Change its target_backend, noise_backend or circuit with --set.';
    throw new InputError(`${source}: the starting recipe is infeasible: ${reason}. ${fix}`);
  }
  if (reason !== null) {
    warn(`The starting recipe is infeasible (${reason}), so it gives way: ${describeMutation(start, found.recipe)}.`);
  }
  return { spec: found.recipe, ...found.result };
}
