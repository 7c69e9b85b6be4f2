// One recipe, compiled or evaluated in this thread, with no server.
import { InputError } from '../common/errors.js';
import { compileRecipe } from '../experiment/compile-recipe.js';
import { circuitOf } from '../experiment/compiled-recipe.js';
import { evaluateRecipe } from '../experiment/evaluate.js';
import { whyMalformed } from '../experiment/feasibility.js';
import { type CircuitName, type Evaluation, forEachCircuit } from '../experiment/metrics.js';
import { DEFAULT_RECIPE, type Recipe } from '../experiment/recipe.js';
import { loadDevice } from '../files/devices.js';
import { parseChanges } from '../ratchet/changes.js';
import type { Circuit } from '../sim/circuit.js';

export interface CompiledCircuits {
  /** The physical qubits that the data and then the ancillas start on. */
  placement: number[];
  circuits: Record<CircuitName, Circuit>;
}

function checkedRecipe(fields: Partial<Recipe>): Recipe {
  const recipe = { ...DEFAULT_RECIPE, ...parseChanges(fields, 'recipe') };
  const problem = whyMalformed(recipe, loadDevice);
  if (problem) throw new InputError(`recipe: ${problem}`);
  return recipe;
}

/** The four circuits of a recipe in its target's gates. Fields left out have their defaults. */
export function compile(fields: Partial<Recipe> = {}, { seed = 0 } = {}): CompiledCircuits {
  const recipe = checkedRecipe(fields);
  const compiled = compileRecipe(recipe, loadDevice(recipe.target_backend), seed);
  return { placement: compiled.placement, circuits: forEachCircuit((name) => circuitOf(compiled, name)) };
}

/** A recipe's exact metrics, as `run-experiment` reports them, or why it is infeasible. */
export function evaluate(fields: Partial<Recipe> = {}, { seed = 0 } = {}): Evaluation {
  return evaluateRecipe(checkedRecipe(fields), loadDevice, { seed, calibration_drift: 0, evaluation: 'exact' });
}
