import { type Circuit, type Outcomes, bitCountOf } from '../circuit/circuit.js';
import { clamp } from '../common/statistics.js';
import type { Device } from '../devices/device.js';
import { FRESH, evolve } from './fast/evolve.js';
import type { Averaging } from './fast/offsets.js';
import { type Channel, type NoiseModel, idealChannels, noisyChannels } from './noise.js';

/** The bit string of every outcome of `bits` (lowest first), in order. A bit that is never measured reads 0. */
export function bitStrings(bits: readonly number[], bitCount: number): string[] {
  let strings = [''];
  for (let bit = 0; bit < bitCount; bit++) {
    const zeros = strings.map((low) => `0${low}`);
    strings = bits.includes(bit) ? zeros.concat(strings.map((low) => `1${low}`)) : zeros;
  }
  return strings;
}

export function simulateChannels(channels: readonly Channel[], bitCount: number, averaging?: Averaging): Outcomes {
  const { bits, states } = evolve(channels, [], FRESH, {}, averaging);
  const outcomes: Outcomes = {};
  bitStrings(bits, bitCount).forEach((text, outcome) => (outcomes[text] = clamp(states[outcome], 0, 1)));
  return outcomes;
}

/**
 * The exact probability of every outcome of the measured bits, for a circuit in the device's own gates. A gate that
 * the device lacks is an InputError under every model, as is a circuit past the simulator's limits.
 */
export function simulate(circuit: Circuit, device: Device, model: NoiseModel, averaging?: Averaging): Outcomes {
  return simulateChannels(noisyChannels(circuit.operations, device, model), bitCountOf(circuit), averaging);
}

/** As `simulate`, for any gates on any qubits, with no noise. */
export function simulateIdeal(circuit: Circuit): Outcomes {
  return simulateChannels(idealChannels(circuit.operations), bitCountOf(circuit));
}
