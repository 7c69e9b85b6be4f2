import { deadPartsIn } from '../../circuit/calibration.js';
import { type Gate, type Operation, flattenBranches, measure } from '../../circuit/circuit.js';
import { schedule } from '../../circuit/schedule.js';
import { distinct, memoised } from '../../common/collections.js';
import { InfeasibleError, InputError } from '../../common/errors.js';
import { couplingGraph, whyTooFewQubits } from '../../compile/coupling-graph.js';
import { connectLayout } from '../../compile/layout/fixed-layouts.js';
import { isAbstractDevice, withLattice } from '../../devices/abstract.js';
import { coupledPairs } from '../../devices/assumptions.js';
import { type Coupler, type Device, type DeviceLookup, findCoupler, whyNoIf } from '../../devices/device.js';
import { whyNoModel } from '../../sim/models.js';
import { whyNoFinalCheck } from '../code/final-check.js';
import { type Preparation, type Protocol, qubitCountOf } from '../protocol.js';
import { type Recipe, finalCheckOf, noiseBackendOf } from '../recipe.js';
import type { CompiledPreparation } from './compiled.js';
import { placeAsWritten } from './on-lattice.js';
import { preparationOf } from './preparation-of.js';
import type { WrittenCircuit } from './written.js';

/** Why not even the smallest recipe fits the device, or null if it does. */
export function whyNothingRuns(protocol: Protocol, device: Device): string | null {
  return whyTooFewQubits(couplingGraph(device), protocol.state.code.dataQubits.length);
}

function whyNoReset(device: Device, reason = 'the circuit needs'): string | null {
  if (device.qubits.some((qubit) => qubit.gates.reset)) return null;
  return `${device.name} has no reset, which ${reason}`;
}

function whyUnlikeGates(target: Device, noise: Device): string | null {
  const [ours, theirs] = [target, noise].map((device) => [...new Set(device.couplers.map(({ gate }) => gate))]);
  if (ours.some((gate) => theirs.includes(gate))) return null;
  return `${target.name} uses ${ours.join(' and ')}, but the noise device ${noise.name} has only ${theirs.join(' and ')}`;
}

function whyLayoutFails(device: Device, layout: readonly number[]): string | null {
  try {
    connectLayout(couplingGraph(device), layout);
    return null;
  } catch (error) {
    if (error instanceof InfeasibleError) return error.message;
    throw error;
  }
}

function whyLayoutIsWrong(preparation: Preparation, layout: readonly number[], target: Device): string | null {
  const needed = qubitCountOf(preparation);
  const data = preparation.outputQubits.length;
  if (layout.length < needed) {
    const roles = needed > data ? `the ${data} data qubits, then the ancillas` : 'the data qubits';
    return `initial_layout names ${layout.length} qubits, but this recipe needs ${needed}: give ${roles}`;
  }
  const repeated = layout.find((qubit, index) => layout.indexOf(qubit) !== index);
  if (repeated !== undefined) return `initial_layout names qubit ${repeated} twice: give each qubit once`;
  const outside = layout.find((qubit) => qubit >= target.qubits.length);
  if (outside === undefined) return null;
  return `initial_layout names qubit ${outside}, but ${target.name} has only qubits 0 to ${target.qubits.length - 1}`;
}

/** Why the recipe's circuit is unknown or does not make the state, or null. */
export function whyNoPreparation(protocol: Protocol, recipe: Recipe): string | null {
  try {
    preparationOf(protocol, recipe);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message.replace(/\.$/, '');
    throw error;
  }
}

/** Whether the device has each of a written circuit's gates, on live qubits, and the recipe asks for no other placement. */
export function isRunAsWritten(written: WrittenCircuit, recipe: Recipe, device: Device): boolean {
  if (device.lattice) return recipe.initial_layout === null && placeAsWritten(written, device) !== null;
  const { body, dataQubits } = written;
  const operations = [...body, ...dataQubits.map((qubit) => measure(qubit, 0))];
  try {
    schedule(operations, device);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  return recipe.initial_layout === null && deadPartsIn(operations, device).length === 0;
}

/** Why the recipe's noise or its final check cannot be had, or null. */
function whyNotJudged({ state }: Protocol, recipe: Recipe, devices: DeviceLookup): string | null {
  const names = [recipe.target_backend, noiseBackendOf(recipe)];
  const lattice = names.find(isAbstractDevice);
  if (lattice && names[0] !== names[1])
    return `${lattice} is abstract, so the target and the noise device must both be ${lattice}`;
  if (lattice && (recipe.dynamical_decoupling ?? 'none') !== 'none')
    return `${lattice} has no timing, which dynamical_decoupling needs`;
  return (lattice && whyNoModel(devices(lattice), recipe.noise_model)) ?? whyNoFinalCheck(state, finalCheckOf(recipe));
}

/** What the user got wrong in a starting recipe, or null. A layout may be longer than the recipe needs. */
export function whyMalformed(protocol: Protocol, recipe: Recipe, devices: DeviceLookup): string | null {
  const target = recipe.initial_layout && devices(recipe.target_backend);
  return (
    whyNoPreparation(protocol, recipe) ??
    whyNotJudged(protocol, recipe, devices) ??
    (target && whyLayoutIsWrong(preparationOf(protocol, recipe), recipe.initial_layout!, target))
  );
}

/** Throws InputError for a malformed recipe. `source` names it in the message. */
export function checkWellFormed(protocol: Protocol, recipe: Recipe, devices: DeviceLookup, source: string): void {
  const problem = whyMalformed(protocol, recipe, devices);
  if (problem !== null) throw new InputError(`${source}: ${problem}.`);
}

/**
 * Why a recipe cannot run, found without compiling it. Null is no promise: the couplers that the compiler picks may
 * still be missing or dead on the noise device.
 */
export function whyInfeasible(protocol: Protocol, recipe: Recipe, devices: DeviceLookup): string | null {
  const target = devices(recipe.target_backend);
  const noise = devices(noiseBackendOf(recipe));
  const invalid = whyNoPreparation(protocol, recipe);
  if (invalid !== null) return invalid;
  const preparation = preparationOf(protocol, recipe);
  const size = qubitCountOf(preparation);
  const [resets, branches] = ['reset', 'if'].map((kind) =>
    preparation.checks.some((operation) => operation.kind === kind),
  );
  const whyNotOn = (device: Device): string | null =>
    (branches ? whyNoIf(device) : null) ??
    (device.lattice ? null : whyTooFewQubits(couplingGraph(device), size)) ??
    (resets ? whyNoReset(device, preparation.resetReason) : null);
  return (
    whyNotOn(target) ??
    whyMalformed(protocol, recipe, devices) ??
    (recipe.initial_layout && whyLayoutFails(target, recipe.initial_layout.slice(0, size))) ??
    (noise === target ? null : (whyNotOn(noise) ?? whyUnlikeGates(target, noise)))
  );
}

function couplerFor({ name, qubits: [control, target] }: Gate, device: Device): Coupler {
  const coupler = findCoupler(device, name, control, target) ?? findCoupler(device, name, target, control);
  if (!coupler) throw new InfeasibleError(`${device.name} has no ${name} between qubits ${control} and ${target}`);
  return { ...coupler, qubits: [control, target] };
}

/** An abstract device has whatever qubits the circuit needs, under the circuit's own numbers. */
function latticeInUse(operations: readonly Operation[], device: Device): Device {
  const used = flattenBranches(operations);
  const pairs = used.flatMap(({ kind, qubits }) => (kind === 'gate' && qubits.length === 2 ? [qubits] : []));
  const width = used.reduce((most, { qubits }) => Math.max(most, ...qubits), 0) + 1;
  return { ...device, ...withLattice(device.lattice!, width, distinct(pairs)) };
}

function partsInUse(compiled: CompiledPreparation, device: Device): Device {
  const operations = [...compiled.body, ...compiled.endings.acceptance, ...compiled.encoder.operations];
  if (device.lattice) return latticeInUse(operations, device);
  const couplers = new Map<string, Coupler>();
  for (const operation of flattenBranches(operations)) {
    const { kind, qubits } = operation;
    const missing = qubits.find((qubit) => qubit >= device.qubits.length);
    if (missing !== undefined) throw new InfeasibleError(`${device.name} has no qubit ${missing}`);
    if (kind === 'reset' && !device.qubits[qubits[0]].gates.reset)
      throw new InfeasibleError(`${device.name} has no reset`);
    if (kind === 'gate' && qubits.length === 2)
      couplers.set(`${qubits[0]},${qubits[1]}`, couplerFor(operation, device));
  }
  const inUse = {
    ...device,
    dt: compiled.dt ?? device.dt,
    couplers: [...couplers.values()],
    pairs: coupledPairs(device),
  };
  const dead = deadPartsIn(operations, inUse);
  if (dead.length > 0) throw new InfeasibleError(`the circuit uses dead parts of ${device.name}: ${dead.join(', ')}`);
  return inUse;
}

const restricted = memoised((compiled: CompiledPreparation) =>
  memoised((device: Device) => partsInUse(compiled, device)),
);

/**
 * The noise device as a recipe meets it: with only the couplers in use, each in the direction of use. A coupler that
 * it lists only the other way round lends its figures. Throws InfeasibleError for a part that is missing or dead.
 * Equal arguments give the same object, so what is cached for it is kept.
 */
export function restrictNoiseDevice(compiled: CompiledPreparation, device: Device): Device {
  return restricted(compiled)(device);
}
