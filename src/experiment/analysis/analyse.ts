import type { Device } from '../../devices/device.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import type { Recipe } from '../recipe.js';
import { type BareQubit, findBestBareQubit } from './bare-qubit.js';
import { type ErrorBudget, computeErrorBudget } from './budget.js';
import { type FaultSummary, enumerateSingleFaults, summariseFaults } from './faults.js';

export interface CircuitAnalysis {
  /** The device whose noise all of this is under. */
  device: string;
  bare_qubit: BareQubit;
  error_budget: ErrorBudget;
  faults: FaultSummary;
}

/** What a feasible recipe's circuits are worth, by exact simulation under its noise model, with no drift. */
export function analysePreparation(
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
): CircuitAnalysis {
  return {
    device: noiseDevice.name,
    bare_qubit: findBestBareQubit(noiseDevice, recipe.noise_model),
    error_budget: computeErrorBudget(compiled, recipe, noiseDevice),
    faults: summariseFaults(enumerateSingleFaults(compiled, recipe, noiseDevice)),
  };
}
