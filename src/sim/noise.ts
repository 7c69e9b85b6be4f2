import { errorAndDuration } from '../circuit/calibration.js';
import type { Conditional, Gate, Operation } from '../circuit/circuit.js';
import { type Waits, branchWaits, durationOf, scheduleWaits } from '../circuit/schedule.js';
import { InputError } from '../common/errors.js';
import { clamp } from '../common/statistics.js';
import type { Device, GateFigures } from '../devices/device.js';

export const NOISE_MODELS = ['aer', 'scheduled', 'none'] as const;
export type NoiseModel = (typeof NOISE_MODELS)[number];

/** Whether qubits relax while they wait, and a readout errs unequally on 0 and 1. The compiler allows for both. */
export function isScheduled(model: NoiseModel): boolean {
  return { aer: false, scheduled: true, none: false }[model];
}

/** A gate, then with probability `depolarizing` its qubits are replaced by the fully mixed state. */
export interface NoisyGate {
  kind: 'gate';
  gate: Gate;
  depolarizing: number;
}

/** The shares of the population of |1>, and of coherence, that survive a stretch of time. */
export interface Relaxation {
  kind: 'relax';
  qubit: number;
  population: number;
  coherence: number;
}

/** A measurement in Z. A true 0 is recorded as 1 with probability `flip0`, and a true 1 as 0 with `flip1`. */
export interface Readout {
  kind: 'measure';
  qubit: number;
  bit: number;
  flip0: number;
  flip1: number;
}

/** Runs `then` where the recorded `bits`, the lowest first, spell `value`, and `else` otherwise. */
export interface ConditionalChannel {
  kind: 'if';
  bits: readonly number[];
  value: number;
  then: readonly BranchChannel[];
  else: readonly BranchChannel[];
}

export type BranchChannel = NoisyGate | Relaxation;

/** What the simulators run: a circuit with its noise written in, and no device left to consult. */
export type Channel = NoisyGate | Relaxation | Readout | { kind: 'reset'; qubit: number } | ConditionalChannel;

export function qubitsOfChannel(channel: Channel): readonly number[] {
  if (channel.kind === 'if') return [...new Set([...channel.then, ...channel.else].flatMap(qubitsOfChannel))];
  return channel.kind === 'gate' ? channel.gate.qubits : [channel.qubit];
}

export function measuredBits(channels: readonly Channel[]): number[] {
  return [...new Set(channels.filter((channel) => channel.kind === 'measure').map(({ bit }) => bit))];
}

/** The channel of an `if`, given those of each branch. */
export function conditionalChannel(
  { bits, value }: Pick<Conditional, 'bits' | 'value'>,
  channelsOf: (branch: 'then' | 'else') => readonly Channel[],
): ConditionalChannel {
  const checked = (branch: 'then' | 'else'): BranchChannel[] =>
    channelsOf(branch).map((channel) => {
      if (channel.kind === 'gate' || channel.kind === 'relax') return channel;
      throw new InputError(`A branch of an "if" cannot hold "${channel.kind}". Use only gates and delays there.`);
    });
  return { kind: 'if', bits, value, then: checked('then'), else: checked('else') };
}

function relaxation(device: Device, qubit: number, seconds: number): Relaxation {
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

function pushGate(channels: Channel[], gate: Gate, { error, duration }: GateFigures, device: Device): void {
  if (error === 0 && duration === 0) {
    channels.push({ kind: 'gate', gate, depolarizing: 0 });
    return;
  }
  const relaxations = gate.qubits.map((qubit) => relaxation(device, qubit, duration));
  channels.push({ kind: 'gate', gate, depolarizing: depolarizingFor(error, relaxations) });
  for (const channel of relaxations) channels.push(channel);
}

function readout(device: Device, qubit: number, bit: number, model: NoiseModel): Readout {
  const { readoutError, probMeas1Prep0, probMeas0Prep1 } = device.qubits[qubit];
  if (isScheduled(model)) return { kind: 'measure', qubit, bit, flip0: probMeas1Prep0, flip1: probMeas0Prep1 };
  return { kind: 'measure', qubit, bit, flip0: readoutError, flip1: readoutError };
}

/** The operations with no noise, on no device in particular. */
export function idealChannels(operations: readonly Operation[]): Channel[] {
  const channels: Channel[] = [];
  for (const operation of operations) {
    const qubit = operation.qubits[0];
    if (operation.kind === 'gate') channels.push({ kind: 'gate', gate: operation, depolarizing: 0 });
    if (operation.kind === 'measure') channels.push({ kind: 'measure', qubit, bit: operation.bit, flip0: 0, flip1: 0 });
    if (operation.kind === 'reset') channels.push({ kind: 'reset', qubit });
    if (operation.kind === 'if')
      channels.push(conditionalChannel(operation, (branch) => idealChannels(operation[branch])));
  }
  return channels;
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
    return noisyChannels(operations, device, model, waits);
  });
}

/** The operations with the device's noise. Pass `waits` when they are only a part of the scheduled circuit. */
export function noisyChannels(
  operations: readonly Operation[],
  device: Device,
  model: NoiseModel,
  waits: Waits = waitsUnder(model, operations, device),
): Channel[] {
  if (model === 'none') {
    for (const operation of operations) durationOf(operation, device);
    return idealChannels(operations);
  }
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
    if (operation.kind === 'gate') pushGate(channels, operation, figures, device);
    else if (operation.kind === 'delay') channels.push(relaxation(device, qubits[0], figures.duration));
    else if (operation.kind === 'measure') channels.push(readout(device, qubits[0], operation.bit, model));
    // Relaxation leaves |0> as it is, so a reset needs none.
    else if (operation.kind === 'reset') channels.push({ kind: 'reset', qubit: qubits[0] });
  }
  return channels;
}
