// The simulator and the compiler, in this thread and with no server, with
// the checks that a caller in plain JavaScript needs.
import type { Circuit, Outcomes } from '../../circuit/circuit.js';
import { parseQasm as parseUnchecked } from '../../circuit/qasm/parse.js';
import { toQasm as writeUnchecked } from '../../circuit/qasm/write.js';
import { InputError } from '../../common/errors.js';
import type { Random } from '../../common/random.js';
import { loadDevice as loadUnchecked } from '../../config/files/devices.js';
import { resolveRecipeFiles } from '../../config/files/protocol-files.js';
import { parseChoice } from '../../config/input/scalars.js';
import { withSource } from '../../config/input/schema-reader.js';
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

function checkCircuit(circuit: Circuit): void {
  if (Array.isArray(circuit?.operations) && Array.isArray(circuit.registers)) return;
  throw new InputError('circuit: give the result of parseQasm(text), or one of the circuits of compile().');
}

export function parseQasm(text: string, source = 'the circuit'): Circuit {
  if (typeof text !== 'string')
    throw new InputError("text: give the OpenQASM as a string, as readFileSync(path, 'utf8') does.");
  return parseUnchecked(text, source);
}

export function toQasm(circuit: Circuit): string {
  checkCircuit(circuit);
  return writeUnchecked(circuit);
}

export function loadDevice(nameOrFolder: string): Device {
  if (typeof nameOrFolder !== 'string') throw new InputError("device: give a name, such as 'fake_fez', or a folder.");
  return loadUnchecked(nameOrFolder);
}

/** The exact probability of every outcome, for a circuit in the device's own gates. */
export function simulate(circuit: Circuit, device: Device, model: NoiseModel): Outcomes {
  checkCircuit(circuit);
  if (!Array.isArray(device?.qubits)) throw new InputError('device: give the result of loadDevice(nameOrFolder).');
  return simulateUnchecked(circuit, device, parseChoice('model', String(model), NOISE_MODELS));
}

/** Seeded counts, without the outcomes that never came up. The cost does not grow with `shots`. */
export function sampleCounts(probabilities: Outcomes, shots: number, random: Random): Outcomes {
  if (typeof probabilities !== 'object' || !probabilities)
    throw new InputError('probabilities: give the result of simulate().');
  if (typeof random?.uniform !== 'function')
    throw new InputError('random: give a seeded generator, such as new Random(7).');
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
  const recipe = parseRecipe(
    withSource('recipe', () => resolveRecipeFiles(fields)),
    'recipe',
  );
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
