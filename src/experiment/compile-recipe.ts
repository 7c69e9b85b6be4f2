import type { CompileOptions } from '../compile/compile.js';
import type { Device } from '../devices/device.js';
import { candidatesOf } from './candidates.js';
import type { CompiledRecipe } from './compiled-recipe.js';
import { checksOf, logicalCircuitOf } from './logical-circuit.js';
import type { Recipe } from './recipe.js';

/** What the witness loses for each unit of a data qubit's readout error. Qubit 1 is in both Y and the spectator. */
const READOUT_WEIGHTS = [1, 1.5, 1, 1];

/** The recipe's compiler settings, aimed at acceptance x witness. */
export function compileOptionsOf(recipe: Recipe, seed: number): CompileOptions {
  return {
    level: recipe.optimization_level,
    layout: recipe.initial_layout ?? recipe.layout_method,
    routing: recipe.routing_method,
    approximationDegree: recipe.approximation_degree,
    seed,
    weights: {
      bits: [...checksOf(recipe).map(() => 1), ...READOUT_WEIGHTS],
      waiting: recipe.noise_model === 'scheduled' ? 1 : 0,
    },
  };
}

/** A recipe in the target's gates. Throws InfeasibleError if it cannot run there. */
export function compileRecipe(recipe: Recipe, target: Device, seed: number): CompiledRecipe {
  return candidatesOf(logicalCircuitOf(recipe), target, compileOptionsOf(recipe, seed))[0];
}
