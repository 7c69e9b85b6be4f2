// A schedule as events in order of time.
import type { Device } from '../devices/device.js';
import type { Operation } from './circuit.js';
import { schedule } from './schedule.js';

/** Times are whole ticks, so that equal times reached by unlike sums are equal numbers. */
export const TICK_SECONDS = 1e-15;

/** The start or the end of the operation at `index`. */
export interface TimedEvent {
  tick: number;
  index: number;
  isEnd: boolean;
}

/** Barriers have no events. Operations that share a qubit or a bit keep the circuit's order. */
export function timeline(operations: readonly Operation[], device: Device): TimedEvent[] {
  const { starts, durations } = schedule(operations, device);
  const qubitFree = new Float64Array(device.qubits.length);
  // When each bit was last written, and when it may next be.
  const bitWritten = new Map<number, number>();
  const bitFree = new Map<number, number>();
  const events: TimedEvent[] = [];
  operations.forEach((operation, index) => {
    if (operation.kind === 'barrier') return;
    let start = Math.round(starts[index] / TICK_SECONDS);
    for (const qubit of operation.qubits) start = Math.max(start, qubitFree[qubit]);
    if (operation.kind === 'measure') start = Math.max(start, bitFree.get(operation.bit) ?? 0);
    if (operation.kind === 'if') for (const bit of operation.bits) start = Math.max(start, bitWritten.get(bit) ?? 0);
    const end = Math.max(start, Math.round((starts[index] + durations[index]) / TICK_SECONDS));
    for (const qubit of operation.qubits) qubitFree[qubit] = end;
    if (operation.kind === 'measure') for (const times of [bitWritten, bitFree]) times.set(operation.bit, end);
    if (operation.kind === 'if')
      for (const bit of operation.bits) bitFree.set(bit, Math.max(end, bitFree.get(bit) ?? 0));
    events.push({ tick: start, index, isEnd: false }, { tick: end, index, isEnd: true });
  });
  // The sort is stable, so events at one time stay in the circuit's order.
  return events.sort((a, b) => a.tick - b.tick);
}
