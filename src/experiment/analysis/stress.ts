// A winner was chosen on one calibration. These figures say how it fares on others.
import { Random } from '../../common/random.js';
import { mean } from '../../common/statistics.js';
import type { Device, DeviceLookup } from '../../devices/device.js';
import { driftedDevice } from '../../devices/drift.js';
import { isLayered } from '../../sim/models.js';
import { type DeliveredState, ifNarrow } from '../measurement/delivered.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy, noiseBackendOf } from '../recipe.js';
import { errorUnderVariedNoise } from './varied-noise.js';

/** The log-normal spread of each qubit's and coupler's errors, about what a day does to them. */
const DRIFT = 0.3;
const CALIBRATIONS = 8;

export interface StressFigures {
  /** The same circuits over seeded calibrations in which each part has drifted on its own. */
  drifted: { spread: number; calibrations: number; logical_infidelity: number; worst_logical_infidelity: number };
}

/** `device` has only the couplers in use. */
function withPartsDrifted(device: Device, qubits: readonly number[], seed: number, day: number): Device {
  const driftedBy = (...part: number[]): Device =>
    driftedDevice(device, Math.exp(DRIFT * new Random(seed, 'part drift', day, ...part).normal()));
  return {
    ...device,
    qubits: device.qubits.map((each, qubit) => (qubits.includes(qubit) ? driftedBy(qubit).qubits[qubit] : each)),
    couplers: device.couplers.map((each, index) => driftedBy(...each.qubits.toSorted((a, b) => a - b)).couplers[index]),
  };
}

/** Nothing under a layered model, which has no parts, or for a preparation too wide for a density matrix. */
export function stressPreparation(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  devices: DeviceLookup,
  seed: number,
  delivered: DeliveredState,
): Partial<StressFigures> {
  const model = recipe.noise_model;
  if (isLayered(model)) return {};
  const device = restrictNoiseDevice(compiled, assumedBy(recipe, devices(noiseBackendOf(recipe))));
  const qubits = circuitOf(compiled, 'acceptance').operations.flatMap((operation) => operation.qubits);
  const errors = ifNarrow(protocol, compiled, model, () => {
    const errorOn = errorUnderVariedNoise(protocol, compiled, recipe, device, delivered.logical_infidelity);
    return Array.from({ length: CALIBRATIONS }, (_, day) =>
      errorOn(withPartsDrifted(device, qubits, seed, day), 'standard'),
    );
  });
  if (!errors) return {};
  return {
    drifted: {
      spread: DRIFT,
      calibrations: CALIBRATIONS,
      logical_infidelity: mean(errors),
      worst_logical_infidelity: Math.max(...errors),
    },
  };
}
