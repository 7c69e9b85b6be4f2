// One recipe, compiled or evaluated in this thread, with no server.
import { circuitOf } from '../experiment/compiled-recipe.js';
import { evaluateRecipe } from '../experiment/evaluate.js';
import { type CircuitName, type Evaluation, forEachCircuit } from '../experiment/metrics.js';
import { DEFAULT_RECIPE, type Recipe } from '../experiment/recipe.js';
import { loadDevice } from '../files/devices.js';
import { checkRecipe, compileRunnable } from '../files/recipes.js';
import { parseChanges } from '../ratchet/changes.js';
import type { Circuit } from '../sim/circuit.js';
import { checkedWhole } from './circuits.js';

export interface CompiledCircuits {
  /** The physical qubits that the data and then the ancillas start on. */
  placement: number[];
  circuits: Record<CircuitName, Circuit>;
}

function checkedRecipe(fields: Partial<Recipe>): Recipe {
  const recipe = { ...DEFAULT_RECIPE, ...parseChanges(fields, 'recipe') };
  checkRecipe(recipe, 'recipe');
  return recipe;
}

/** The four circuits of a recipe in its target's gates. Fields left out have their defaults. Throws InfeasibleError. */
export function compile(fields: Partial<Recipe> = {}, { seed = 0 } = {}): CompiledCircuits {
  const { compiled } = compileRunnable(checkedRecipe(fields), checkedWhole('seed', seed));
  return { placement: compiled.placement, circuits: forEachCircuit((name) => circuitOf(compiled, name)) };
}

/** A recipe's exact metrics, as `run-experiment` reports them, or why it is infeasible. */
export function evaluate(fields: Partial<Recipe> = {}, { seed = 0 } = {}): Evaluation {
  return evaluateRecipe(checkedRecipe(fields), loadDevice, {
    seed: checkedWhole('seed', seed),
    calibration_drift: 0,
    evaluation: 'exact',
  });
}
