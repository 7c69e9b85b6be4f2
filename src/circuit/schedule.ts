import { InputError } from '../common/errors.js';
import { type Device, whyNoIf } from '../devices/device.js';
import { errorAndDuration } from './calibration.js';
import type { Conditional, Operation } from './circuit.js';

/** When each operation runs, in seconds from the start of the first. */
export interface Schedule {
  starts: number[];
  durations: number[];
  total: number;
}

/** For each operation, the seconds that each of its qubits has idled since its previous one. */
export type Waits = readonly (readonly number[])[];

/** The least time from the end of a measurement to the start of an `if` that reads it. */
export const FEED_FORWARD_SECONDS = 100e-9;

/** In seconds. An `if` holds its qubits for its longer branch. What the device lacks is refused. */
export function durationOf(operation: Operation, device: Device): number {
  if (operation.kind !== 'if') return errorAndDuration(operation, device).duration;
  const reason = whyNoIf(device);
  if (reason !== null) throw new InputError(`${reason}. Use another device, or a circuit with no "if".`);
  return Math.max(schedule(operation.then, device).total, schedule(operation.else, device).total);
}

/** Runs every operation as late as possible. A barrier takes no time, and nothing moves across it. */
export function schedule(operations: readonly Operation[], device: Device): Schedule {
  const durations = operations.map((operation) => durationOf(operation, device));
  // Counted back from the end: when each qubit is next needed, and by when each classical bit must be written.
  const qubitLead = new Float64Array(device.qubits.length);
  const bitLead = new Map<number, number>();
  const leads = durations.slice();
  let total = 0;
  for (let i = operations.length - 1; i >= 0; i--) {
    const operation = operations[i];
    let end = operation.kind === 'measure' ? (bitLead.get(operation.bit) ?? 0) : 0;
    for (const qubit of operation.qubits) end = Math.max(end, qubitLead[qubit]);
    leads[i] += end;
    for (const qubit of operation.qubits) qubitLead[qubit] = leads[i];
    if (operation.kind === 'measure') bitLead.set(operation.bit, leads[i]);
    if (operation.kind === 'if') {
      for (const bit of operation.bits)
        bitLead.set(bit, Math.max(bitLead.get(bit) ?? 0, leads[i] + FEED_FORWARD_SECONDS));
    }
    total = Math.max(total, leads[i]);
  }
  return { starts: leads.map((lead) => total - lead), durations, total };
}

/** From one time to a later one, in whole attoseconds, so that equal waits reached by unlike sums are equal numbers. */
function secondsBetween(from: number, to: number): number {
  return Math.round(Math.max(0, to - from) * 1e18) / 1e18;
}

/** `freeAt` holds the time from which each qubit idles, and is kept up to date. */
function waitsIn(operations: readonly Operation[], { starts, durations }: Schedule, freeAt: Float64Array): Waits {
  return operations.map((operation, i) => {
    if (operation.kind === 'barrier') return [];
    return operation.qubits.map((qubit) => {
      const wait = secondsBetween(freeAt[qubit], starts[i]);
      freeAt[qubit] = starts[i] + durations[i];
      return wait;
    });
  });
}

/** The waits of `schedule`. A qubit does not wait before its first operation: nothing can happen to |0>. */
export function scheduleWaits(operations: readonly Operation[], device: Device): Waits {
  return waitsIn(operations, schedule(operations, device), new Float64Array(device.qubits.length).fill(Infinity));
}

/**
 * The waits of a branch that runs as late as possible in the time that its `if` holds. `atEnd` is how long each qubit of
 * the `if` then idles until that time is over.
 */
export function branchWaits(
  operation: Conditional,
  branch: 'then' | 'else',
  device: Device,
): { waits: Waits; atEnd: number[] } {
  const own = schedule(operation[branch], device);
  const freeAt = new Float64Array(device.qubits.length).fill(own.total - durationOf(operation, device));
  const waits = waitsIn(operation[branch], own, freeAt);
  return { waits, atEnd: operation.qubits.map((qubit) => secondsBetween(freeAt[qubit], own.total)) };
}
