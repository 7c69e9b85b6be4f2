// The simulator, with the checks that a caller in plain JavaScript needs.
import { InputError } from '../common/errors.js';
import type { Random } from '../common/random.js';
import type { Device } from '../devices/device.js';
import { choiceOf } from '../ratchet/input/choice.js';
import type { Circuit, Outcomes } from '../sim/circuit.js';
import { NOISE_MODELS, type NoiseModel } from '../sim/noise.js';
import { sampleCounts as sampleUnchecked } from '../sim/sample.js';
import { simulate as simulateUnchecked } from '../sim/simulate.js';

export function checkedWhole(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new InputError(`${name}: expected a whole number from 0 up, not the ${typeof value} ${String(value)}.`);
}

/** The exact probability of every outcome, for a circuit in the device's own gates. */
export function simulate(circuit: Circuit, device: Device, model: NoiseModel): Outcomes {
  if (typeof device !== 'object') throw new InputError('device: give the result of loadDevice(nameOrFolder).');
  return simulateUnchecked(circuit, device, choiceOf('model', String(model), NOISE_MODELS));
}

/** Seeded counts, without the outcomes that never came up. The cost does not grow with `shots`. */
export function sampleCounts(probabilities: Outcomes, shots: number, random: Random): Outcomes {
  const bad = Object.entries(probabilities).find(([, chance]) => !(chance >= 0 && chance < Infinity));
  if (bad) throw new InputError(`probabilities: outcome ${bad[0]} has ${bad[1]}. Give a number from 0 to 1.`);
  return sampleUnchecked(probabilities, checkedWhole('shots', shots), random);
}
