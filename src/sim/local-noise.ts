// The noise that belongs to one operation or one wait.
import { errorAndDuration } from '../circuit/calibration.js';
import type { Conditional, Gate, Operation } from '../circuit/circuit.js';
import { type Waits, branchWaits, durationOf, scheduleWaits } from '../circuit/schedule.js';
import { clamp } from '../common/statistics.js';
import { assumptionsOf, initErrorOf } from '../devices/assumptions.js';
import type { Device, GateFigures } from '../devices/device.js';
import {
  type Channel,
  type ConditionalChannel,
  type Readout,
  type Relaxation,
  conditionalChannel,
  idealChannels,
  pushNoisyGate,
} from './channels.js';
import { misreadChannels, ratesOn } from './layer-rates.js';
import { type NoiseModel, isLayered, isScheduled } from './models.js';
import { misreadInRun, pushRealisticGate } from './operation-noise.js';

export function relaxation(device: Device, qubit: number, seconds: number): Relaxation {
  const t1 = device.qubits[qubit].t1 ?? Infinity;
  const t2 = Math.min(device.qubits[qubit].t2 ?? Infinity, 2 * t1);
  return { kind: 'relax', qubit, population: Math.exp(-seconds / t1), coherence: Math.exp(-seconds / t2) };
}

/** The depolarizing parameter that, with the gate's relaxation, makes up its reported error. */
function depolarizingFor(error: number, relaxations: readonly Relaxation[]): number {
  const d = 1 << relaxations.length;
  let processFidelity = 1;
  for (const { population, coherence } of relaxations) processFidelity *= (1 + 2 * coherence + population) / 4;
  const fidelity = (d * processFidelity + 1) / (d + 1);
  const unexplained = Math.min(error, d / (d + 1)) - (1 - fidelity);
  if (unexplained <= 0) return 0;
  return clamp((d * unexplained) / Math.abs(d * fidelity - 1), 0, (d * d) / (d * d - 1));
}

function pushGate(
  channels: Channel[],
  gate: Gate,
  { error, duration }: GateFigures,
  device: Device,
  model: NoiseModel,
): void {
  if (error === 0 && duration === 0) {
    pushNoisyGate(channels, gate, 0);
    return;
  }
  const relaxations = gate.qubits.map((qubit) => relaxation(device, qubit, duration));
  if (model === 'realistic' && gate.qubits.length === 2) {
    const layered = error * (1 + assumptionsOf(device).assumed_layer_excess);
    pushRealisticGate(channels, gate, depolarizingFor(layered, relaxations), device);
  } else {
    pushNoisyGate(channels, gate, depolarizingFor(error, relaxations));
  }
  for (const channel of relaxations) channels.push(channel);
}

/** IBM measures both of its readout figures from a start that may be wrong. This takes that part out of them. */
function misreadsAlone(device: Device, qubit: number): Pick<Readout, 'flip0' | 'flip1'> {
  const { probMeas1Prep0, probMeas0Prep1 } = device.qubits[qubit];
  const wrongStart = initErrorOf(device, qubit);
  const contrast = (1 - probMeas1Prep0 - probMeas0Prep1) / (1 - 2 * wrongStart);
  const flip1 = clamp(probMeas0Prep1 - wrongStart * contrast, 0, 1);
  return { flip0: clamp((probMeas1Prep0 - wrongStart * (1 - flip1)) / (1 - wrongStart), 0, 1), flip1 };
}

function readout(device: Device, qubit: number, bit: number, model: NoiseModel): Readout {
  const { readoutError, probMeas1Prep0, probMeas0Prep1 } = device.qubits[qubit];
  if (model === 'realistic') {
    const { flip0, flip1 } = misreadsAlone(device, qubit);
    return { kind: 'measure', qubit, bit, flip0: misreadInRun(flip0, device), flip1: misreadInRun(flip1, device) };
  }
  if (isScheduled(model)) return { kind: 'measure', qubit, bit, flip0: probMeas1Prep0, flip1: probMeas0Prep1 };
  return { kind: 'measure', qubit, bit, flip0: readoutError, flip1: readoutError };
}

/** The waits during which `model` lets qubits relax. */
export function waitsUnder(model: NoiseModel, operations: readonly Operation[], device: Device): Waits {
  return isScheduled(model) ? scheduleWaits(operations, device) : [];
}

/** A branch's operations and their waits under `model`. A qubit that idles until the `if` ends gets a last delay. */
export function paddedBranch(
  operation: Conditional,
  branch: 'then' | 'else',
  device: Device,
  model: NoiseModel,
): { operations: Operation[]; waits: Waits } {
  // Under every model, since this is also what refuses an `if` that the device cannot run.
  const { waits, atEnd } = branchWaits(operation, branch, device);
  if (!isScheduled(model)) return { operations: [...operation[branch]], waits: [] };
  const delays = operation.qubits.flatMap((qubit, k): Operation[] =>
    atEnd[k] > 0 ? [{ kind: 'delay', qubits: [qubit], duration: atEnd[k], unit: 's' }] : [],
  );
  return { operations: [...operation[branch], ...delays], waits };
}

function noisyConditional(operation: Conditional, device: Device, model: NoiseModel): ConditionalChannel {
  return conditionalChannel(operation, (branch) => {
    const { operations, waits } = paddedBranch(operation, branch, device, model);
    return localChannels(operations, device, model, waits);
  });
}

/**
 * The noise of each operation and of its `waits`, for any part of a circuit. That is all the noise of `aer` and
 * `scheduled`. It lacks what `realistic` takes from the whole circuit: wrong starts, ZZ, frequency offsets, faults
 * that reach a neighbour, and leakage at a measurement.
 */
export function localChannels(
  operations: readonly Operation[],
  device: Device,
  model: NoiseModel,
  waits: Waits = [],
): Channel[] {
  if (model === 'none') {
    for (const operation of operations) durationOf(operation, device);
    return idealChannels(operations);
  }
  // Layers belong to a whole circuit. A part of one is a readout, whose change of basis is folded into it.
  if (isLayered(model)) return misreadChannels(operations, ratesOn(device, model));
  const channels: Channel[] = [];
  for (let i = 0; i < operations.length; i++) {
    const operation = operations[i];
    const { qubits } = operation;
    for (let k = 0; i < waits.length && k < waits[i].length; k++) {
      if (waits[i][k] > 0) channels.push(relaxation(device, qubits[k], waits[i][k]));
    }
    if (operation.kind === 'if') {
      channels.push(noisyConditional(operation, device, model));
      continue;
    }
    const figures = errorAndDuration(operation, device);
    if (operation.kind === 'gate') pushGate(channels, operation, figures, device, model);
    else if (operation.kind === 'delay') channels.push(relaxation(device, qubits[0], figures.duration));
    else if (operation.kind === 'measure') channels.push(readout(device, qubits[0], operation.bit, model));
    // Relaxation leaves |0> as it is, so a reset needs none.
    else if (operation.kind === 'reset') channels.push({ kind: 'reset', qubit: qubits[0] });
  }
  return channels;
}
