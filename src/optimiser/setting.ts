// What a search needs to know of its device and its noise.
import { memoised } from '../common/collections.js';
import { couplingGraph } from '../compile/coupling-graph.js';
import type { Device } from '../devices/device.js';
import { type Recipe, assumedBy } from '../experiment/recipe.js';
import { ratesOn } from '../sim/layer-rates.js';
import { isLayered } from '../sim/models.js';
import { DeviceFaults } from './estimate/device-faults.js';
import { deviceNoiseOf } from './estimate/device-noise.js';
import type { FaultModel } from './estimate/fault-model.js';
import { LayerFaults } from './estimate/layer-faults.js';
import type { Couplings } from './moves/move.js';

export const couplingsOf = memoised((device: Device): Couplings => {
  const { neighbours, couplers } = couplingGraph(device);
  const areCoupled = new Uint8Array(neighbours.length ** 2);
  for (const key of couplers.keys()) areCoupled[key] = 1;
  return { neighbours, areCoupled, hasReset: device.qubits.some(({ gates }) => gates.reset) };
});

/** With no noise, circuits on an abstract device are ranked as under `uniform`. */
export function faultModelOf(recipe: Recipe, device: Device): FaultModel {
  const model = recipe.noise_model;
  const assumed = assumedBy(recipe, device);
  if (isLayered(model)) return new LayerFaults(ratesOn(assumed, model));
  return device.lattice
    ? new LayerFaults(ratesOn(assumed, 'uniform'))
    : new DeviceFaults(deviceNoiseOf(assumed, recipe));
}
