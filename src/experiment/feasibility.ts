import { InfeasibleError } from '../common/errors.js';
import { graphOf, whyNoRoom } from '../compile/graph.js';
import { connectLayout } from '../compile/layouts.js';
import type { Device, DeviceLookup } from '../devices/device.js';
import { DATA_QUBITS } from './code.js';
import { logicalCircuitOf, qubitCountOf } from './logical-circuit.js';
import type { Recipe } from './recipe.js';

/** Why not even the smallest recipe fits the device, or null if it does. */
export function whyNothingRuns(device: Device): string | null {
  return whyNoRoom(graphOf(device), DATA_QUBITS.length);
}

function whyNoReset(device: Device): string | null {
  if (device.qubits.some((qubit) => qubit.gates.reset)) return null;
  return `${device.name} has no reset, which ancilla_strategy reused_single needs between its two checks`;
}

function whyUnlikeGates(target: Device, noise: Device): string | null {
  const [ours, theirs] = [target, noise].map((device) => [...new Set(device.couplers.map(({ gate }) => gate))]);
  if (ours.some((gate) => theirs.includes(gate))) return null;
  return `${target.name} uses ${ours.join(' and ')}, but the noise device ${noise.name} has only ${theirs.join(' and ')}`;
}

function whyLayoutFails(device: Device, layout: readonly number[]): string | null {
  try {
    connectLayout(graphOf(device), layout);
    return null;
  } catch (error) {
    if (error instanceof InfeasibleError) return error.message;
    throw error;
  }
}

function whyLayoutIsWrong(recipe: Recipe, layout: readonly number[], target: Device): string | null {
  const needed = qubitCountOf(logicalCircuitOf(recipe));
  if (layout.length < needed) {
    const roles = needed > DATA_QUBITS.length ? 'the 4 data qubits, then the ancillas' : 'the data qubits';
    return `initial_layout names ${layout.length} qubits, but this recipe needs ${needed}: give ${roles}`;
  }
  const repeated = layout.find((qubit, index) => layout.indexOf(qubit) !== index);
  if (repeated !== undefined) return `initial_layout names qubit ${repeated} twice: give each qubit once`;
  const outside = layout.find((qubit) => qubit >= target.qubits.length);
  if (outside === undefined) return null;
  return `initial_layout names qubit ${outside}, but ${target.name} has only qubits 0 to ${target.qubits.length - 1}`;
}

/** What the user got wrong in a starting recipe, or null. A layout may be longer than the recipe needs. */
export function whyMalformed(recipe: Recipe, devices: DeviceLookup): string | null {
  return recipe.initial_layout && whyLayoutIsWrong(recipe, recipe.initial_layout, devices(recipe.target_backend));
}

/**
 * Why a recipe cannot run, found without compiling it. Null is no promise: the couplers that the compiler picks may
 * still be missing or dead on the noise device.
 */
export function whyInfeasible(recipe: Recipe, devices: DeviceLookup): string | null {
  const target = devices(recipe.target_backend);
  const noise = devices(recipe.noise_backend ?? recipe.target_backend);
  const logical = logicalCircuitOf(recipe);
  const size = qubitCountOf(logical);
  const resets = logical.checks.some((operation) => operation.kind === 'reset');
  const whyNotOn = (device: Device): string | null =>
    whyNoRoom(graphOf(device), size) ?? (resets ? whyNoReset(device) : null);
  return (
    whyNotOn(target) ??
    whyMalformed(recipe, devices) ??
    (recipe.initial_layout && whyLayoutFails(target, recipe.initial_layout.slice(0, size))) ??
    (noise === target ? null : (whyNotOn(noise) ?? whyUnlikeGates(target, noise)))
  );
}
