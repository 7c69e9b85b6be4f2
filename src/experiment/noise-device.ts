import { InfeasibleError } from '../common/errors.js';
import { type Coupler, type Device, findCoupler } from '../devices/device.js';
import { deadPartsIn } from '../sim/calibration.js';
import type { Gate } from '../sim/circuit.js';
import type { CompiledRecipe } from './compiled-recipe.js';

function couplerFor({ name, qubits: [control, target] }: Gate, device: Device): Coupler {
  const coupler = findCoupler(device, name, control, target) ?? findCoupler(device, name, target, control);
  if (!coupler) throw new InfeasibleError(`${device.name} has no ${name} between qubits ${control} and ${target}`);
  return { ...coupler, qubits: [control, target] };
}

/**
 * The noise device as a recipe meets it: with only the couplers in use, each in the direction of use. A coupler that
 * it lists only the other way round lends its figures. Throws InfeasibleError for a part that is missing or dead.
 */
export function noiseDeviceFor(compiled: CompiledRecipe, device: Device): Device {
  const operations = [...compiled.body, ...compiled.endings.acceptance, ...compiled.encoder.operations];
  const couplers = new Map<string, Coupler>();
  for (const operation of operations) {
    const { kind, qubits } = operation;
    const missing = qubits.find((qubit) => qubit >= device.qubits.length);
    if (missing !== undefined) throw new InfeasibleError(`${device.name} has no qubit ${missing}`);
    if (kind === 'reset' && !device.qubits[qubits[0]].gates.reset)
      throw new InfeasibleError(`${device.name} has no reset`);
    if (kind === 'gate' && qubits.length === 2)
      couplers.set(`${qubits[0]},${qubits[1]}`, couplerFor(operation, device));
  }
  const inUse = { ...device, couplers: [...couplers.values()] };
  const dead = deadPartsIn(operations, inUse);
  if (dead.length > 0) throw new InfeasibleError(`the circuit uses dead parts of ${device.name}: ${dead.join(', ')}`);
  return inUse;
}
