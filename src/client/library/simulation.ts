// The simulator, with the checks that a caller in plain JavaScript needs.
import type { Circuit, Outcomes } from '../../circuit/circuit.js';
import { InputError } from '../../common/errors.js';
import type { Random } from '../../common/random.js';
import { loadDevice } from '../../config/files/devices.js';
import { parseChoice } from '../../config/input/scalars.js';
import { parseChanges } from '../../config/recipe.js';
import type { Device } from '../../devices/device.js';
import { evaluateRecipe } from '../../experiment/evaluate.js';
import { type CircuitName, type Evaluation, forEachCircuit } from '../../experiment/metrics.js';
import { circuitOf } from '../../experiment/preparation/compiled.js';
import { DEFAULT_RECIPE, type Recipe } from '../../experiment/recipe.js';
import { NOISE_MODELS, type NoiseModel } from '../../sim/noise.js';
import { sampleCounts as sampleUnchecked } from '../../sim/sample.js';
import { simulate as simulateUnchecked } from '../../sim/simulate.js';
import { checkRecipe, compileRunnable } from '../recipes.js';

export function checkedWhole(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new InputError(`${name}: expected a whole number from 0 up, not the ${typeof value} ${String(value)}.`);
}

/** The exact probability of every outcome, for a circuit in the device's own gates. */
export function simulate(circuit: Circuit, device: Device, model: NoiseModel): Outcomes {
  if (typeof device !== 'object') throw new InputError('device: give the result of loadDevice(nameOrFolder).');
  return simulateUnchecked(circuit, device, parseChoice('model', String(model), NOISE_MODELS));
}

/** Seeded counts, without the outcomes that never came up. The cost does not grow with `shots`. */
export function sampleCounts(probabilities: Outcomes, shots: number, random: Random): Outcomes {
  const bad = Object.entries(probabilities).find(([, chance]) => !(chance >= 0 && chance < Infinity));
  if (bad) throw new InputError(`probabilities: outcome ${bad[0]} has ${bad[1]}. Give a number from 0 to 1.`);
  return sampleUnchecked(probabilities, checkedWhole('shots', shots), random);
}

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
