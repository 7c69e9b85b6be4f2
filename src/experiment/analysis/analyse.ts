import type { Device } from '../../devices/device.js';
import type { CompiledRecipe } from '../compiled-recipe.js';
import type { Recipe } from '../recipe.js';
import { type BareQubit, bestBareQubit } from './bare-qubit.js';
import { type ErrorBudget, errorBudget } from './budget.js';
import { type FaultSummary, singleFaults, summariseFaults } from './faults.js';

export interface CircuitAnalysis {
  /** The device whose noise all of this is under. */
  device: string;
  bare_qubit: BareQubit;
  error_budget: ErrorBudget;
  faults: FaultSummary;
}

/** What a feasible recipe's circuits are worth, by exact simulation under its noise model, with no drift. */
export function analyseCompiled(compiled: CompiledRecipe, recipe: Recipe, noiseDevice: Device): CircuitAnalysis {
  return {
    device: noiseDevice.name,
    bare_qubit: bestBareQubit(noiseDevice, recipe.noise_model),
    error_budget: errorBudget(compiled, recipe, noiseDevice),
    faults: summariseFaults(singleFaults(compiled, recipe, noiseDevice)),
  };
}
