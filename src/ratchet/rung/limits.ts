// The limits that a rung sets on its circuits: the start's fault distance, and a number of qubits.
import type { CircuitLimits } from '../../experiment/analysis/limits.js';
import { isFoundCircuit, originOf } from '../../experiment/frozen-files.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { RungConfig } from './config.js';

/** The recipe with the circuit that its own was made from; null for one that was given. */
export function parentOf({ bootstrap_incumbent }: RungConfig, recipe: Recipe): Recipe | null {
  const { circuit } = recipe;
  const origin = isFoundCircuit(circuit) && circuit !== bootstrap_incumbent.circuit && originOf(circuit!);
  return origin ? { ...recipe, circuit: origin.parent } : null;
}

/** The rung's own starting recipe, and the given one that `recipe` descends from. */
export function startsOf(config: RungConfig, recipe: Recipe): Recipe[] {
  const parent = parentOf(config, recipe);
  return parent ? startsOf(config, parent) : [config.bootstrap_incumbent, recipe];
}

/** Null where the rung sets none. */
export function limitsOn(config: RungConfig, recipe: Recipe): CircuitLimits | null {
  const { strategy, allow_lower_distance, max_qubits } = config.search_space;
  const starts = strategy === 'circuits' && !allow_lower_distance ? startsOf(config, recipe) : [];
  return starts.length > 0 || max_qubits !== undefined ? { starts, maxQubits: max_qubits } : null;
}
