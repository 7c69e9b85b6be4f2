// One recipe on devices read from disk, for those who use it with no campaign.
import { warn } from '../cli/output.js';
import { InfeasibleError, InputError } from '../common/errors.js';
import { loadDevice } from '../config/files/devices.js';
import type { RungConfig } from '../config/rung.js';
import type { Device } from '../devices/device.js';
import { compileRecipe } from '../experiment/preparation/compile.js';
import type { CompiledPreparation } from '../experiment/preparation/compiled.js';
import { restrictNoiseDevice, whyInfeasible, whyMalformed } from '../experiment/preparation/feasibility.js';
import type { Recipe } from '../experiment/recipe.js';
import { standIns } from '../ratchet/rung/start.js';

export interface FeasibleCompilation {
  compiled: CompiledPreparation;
  /** With the couplers that the circuits use. */
  noiseDevice: Device;
}

/** `source` names the recipe in the refusal. */
export function checkRecipe(recipe: Recipe, source: string): void {
  const malformed = whyMalformed(recipe, loadDevice);
  if (malformed !== null) throw new InputError(`${source}: ${malformed}.`);
}

/** The circuits that an evaluation with this seed would run. What it would call infeasible throws InfeasibleError. */
export function compileRunnable(recipe: Recipe, seed: number): FeasibleCompilation {
  const reason = whyInfeasible(recipe, loadDevice);
  if (reason !== null) throw new InfeasibleError(reason);
  const compiled = compileRecipe(recipe, loadDevice(recipe.target_backend), seed);
  return {
    compiled,
    noiseDevice: restrictNoiseDevice(compiled, loadDevice(recipe.noise_backend ?? recipe.target_backend)),
  };
}

type CompiledStart = FeasibleCompilation & { spec: Recipe };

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
  const fix = 'Change its target_backend, noise_backend or circuit with --set.';
  throw new InputError(`${source}: the starting recipe is infeasible: ${own.message}. ${fix}`);
}
