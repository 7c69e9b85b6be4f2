// The simulator and the compiler, in this thread and with no server, with
// the checks that a caller in plain JavaScript needs.
import type { Circuit, Outcomes } from '../../circuit/circuit.js';
import { InputError } from '../../common/errors.js';
import type { Random } from '../../common/random.js';
import { loadDevice } from '../../config/files/devices.js';
import { parseChoice } from '../../config/input/scalars.js';
import { parseRecipe } from '../../config/recipe.js';
import type { Device } from '../../devices/device.js';
import { evaluateRecipe } from '../../experiment/evaluate.js';
import type { Evaluation } from '../../experiment/metrics.js';
import { compileFeasible } from '../../experiment/preparation/compile.js';
import { circuitsOf } from '../../experiment/preparation/compiled.js';
import { checkWellFormed } from '../../experiment/preparation/feasibility.js';
import type { Recipe } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { NOISE_MODELS, type NoiseModel } from '../../sim/noise.js';
import { sampleCounts as sampleUnchecked } from '../../sim/sample.js';
import { simulate as simulateUnchecked } from '../../sim/simulate.js';

function checkedWhole(name: string, value: number): number {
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
  circuits: Record<string, Circuit>;
}

function checkedRecipe(fields: object): Recipe {
  const recipe = parseRecipe(fields, 'recipe');
  checkWellFormed(protocolOf(recipe), recipe, loadDevice, 'recipe');
  return recipe;
}

export function compileCircuits(fields: object = {}, { seed = 0 } = {}): CompiledCircuits {
  const recipe = checkedRecipe(fields);
  const { compiled } = compileFeasible(protocolOf(recipe), recipe, loadDevice, checkedWhole('seed', seed));
  return { placement: compiled.placement, circuits: circuitsOf(compiled) };
}

export function evaluateExactly(fields: object = {}, { seed = 0 } = {}): Evaluation {
  const recipe = checkedRecipe(fields);
  const settings = { seed: checkedWhole('seed', seed), calibration_drift: 0, evaluation: 'exact' } as const;
  return evaluateRecipe(protocolOf(recipe), recipe, loadDevice, settings);
}
