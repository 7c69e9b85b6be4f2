import type { Device } from '../devices/device.js';
import { errorAndDuration } from './calibration.js';
import type { Operation } from './circuit.js';

/** When each operation runs, in seconds from the start of the first. */
export interface Schedule {
  starts: number[];
  durations: number[];
  total: number;
}

/** For each operation, the seconds that each of its qubits has idled since its previous one. */
export type Waits = readonly (readonly number[])[];

/** Runs every operation as late as possible. A barrier takes no time, and nothing moves across it. */
export function schedule(operations: readonly Operation[], device: Device): Schedule {
  const durations = operations.map((operation) => errorAndDuration(operation, device).duration);
  // Counted back from the end: when each qubit is next needed, and when each classical bit is next written.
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
    total = Math.max(total, leads[i]);
  }
  return { starts: leads.map((lead) => total - lead), durations, total };
}

/** The waits of `schedule`. A qubit does not wait before its first operation: nothing can happen to |0>. */
export function scheduleWaits(operations: readonly Operation[], device: Device): Waits {
  const { starts, durations } = schedule(operations, device);
  const freeAt = new Float64Array(device.qubits.length).fill(Infinity);
  return operations.map((operation, i) => {
    if (operation.kind === 'barrier') return [];
    return operation.qubits.map((qubit) => {
      const wait = Math.max(0, starts[i] - freeAt[qubit]);
      freeAt[qubit] = starts[i] + durations[i];
      // Whole attoseconds, so that equal waits reached by unlike sums are equal numbers.
      return Math.round(wait * 1e18) / 1e18;
    });
  });
}
