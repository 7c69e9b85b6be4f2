import { InfeasibleError } from '../common/errors.js';
import type { DeviceLookup } from '../devices/device.js';
import { evaluateCompiled } from './evaluate-compiled.js';
import type { Evaluation, EvaluationSettings } from './metrics.js';
import { compileRecipe } from './preparation/compile.js';
import { whyInfeasible } from './preparation/feasibility.js';
import type { Recipe } from './recipe.js';

/** Compiles a recipe for its target and simulates it under its noise device. Equal arguments give equal results. */
export function evaluateRecipe(recipe: Recipe, devices: DeviceLookup, settings: EvaluationSettings): Evaluation {
  const reason = whyInfeasible(recipe, devices);
  if (reason !== null) return { feasible: false, reason };
  try {
    const compiled = compileRecipe(recipe, devices(recipe.target_backend), settings.seed);
    return evaluateCompiled(compiled, recipe, devices(recipe.noise_backend ?? recipe.target_backend), settings);
  } catch (error) {
    if (error instanceof InfeasibleError) return { feasible: false, reason: error.message };
    throw error;
  }
}
