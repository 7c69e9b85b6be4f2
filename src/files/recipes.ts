// One recipe on devices read from disk, for those who use it with no campaign.
import { InfeasibleError, InputError } from '../common/errors.js';
import type { Device } from '../devices/device.js';
import { compileRecipe } from '../experiment/compile-recipe.js';
import type { CompiledRecipe } from '../experiment/compiled-recipe.js';
import { whyInfeasible, whyMalformed } from '../experiment/feasibility.js';
import { noiseDeviceFor } from '../experiment/noise-device.js';
import type { Recipe } from '../experiment/recipe.js';
import { loadDevice } from './devices.js';

export interface RunnableRecipe {
  compiled: CompiledRecipe;
  /** With the couplers that the circuits use. */
  noiseDevice: Device;
}

/** `source` names the recipe in the refusal. */
export function checkRecipe(recipe: Recipe, source: string): void {
  const malformed = whyMalformed(recipe, loadDevice);
  if (malformed !== null) throw new InputError(`${source}: ${malformed}.`);
}

/** The circuits that an evaluation with this seed would run. What it would call infeasible throws InfeasibleError. */
export function compileRunnable(recipe: Recipe, seed: number): RunnableRecipe {
  const reason = whyInfeasible(recipe, loadDevice);
  if (reason !== null) throw new InfeasibleError(reason);
  const compiled = compileRecipe(recipe, loadDevice(recipe.target_backend), seed);
  return { compiled, noiseDevice: noiseDeviceFor(compiled, loadDevice(recipe.noise_backend ?? recipe.target_backend)) };
}
