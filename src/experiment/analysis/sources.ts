// A circuit's noise, with each channel traced to its operation and its source.
import type { Operation } from '../../circuit/circuit.js';
import type { Device } from '../../devices/device.js';
import { type Channel, type NoiseModel, noisyChannels, waitsUnder } from '../../sim/noise.js';

/** A gate's part includes the relaxation of its qubits while it runs. `readout` includes that of the syndrome. */
export const ERROR_SOURCES = ['two_qubit_gates', 'one_qubit_gates', 'waiting', 'readout'] as const;
export type ErrorSource = (typeof ERROR_SOURCES)[number];

export interface TracedChannel {
  channel: Channel;
  source: ErrorSource;
  /** The index of the operation that it belongs to, or waits for. */
  operation: number;
}

function sourceOf({ kind, qubits }: Operation): ErrorSource {
  if (kind === 'gate') return qubits.length === 2 ? 'two_qubit_gates' : 'one_qubit_gates';
  return kind === 'measure' ? 'readout' : 'waiting';
}

export function traceChannels(operations: readonly Operation[], device: Device, model: NoiseModel): TracedChannel[] {
  const waits = waitsUnder(model, operations, device);
  const traced: TracedChannel[] = [];
  operations.forEach((each, operation) => {
    let source: ErrorSource = 'waiting';
    for (const channel of noisyChannels([each], device, model, [waits[operation] ?? []])) {
      if (channel.kind !== 'relax') source = sourceOf(each);
      traced.push({ channel, source, operation });
    }
  });
  return traced;
}

/** The channels with the noise of one source alone, or with null of none. The schedule stays as it was. */
export function withOnly(traced: readonly TracedChannel[], kept: ErrorSource | null): Channel[] {
  const channels: Channel[] = [];
  for (const { channel, source } of traced) {
    if (source === kept || channel.kind === 'reset') channels.push(channel);
    else if (channel.kind === 'gate') channels.push({ kind: 'gate', gate: channel.gate, depolarizing: 0 });
    else if (channel.kind === 'measure') channels.push({ ...channel, flip0: 0, flip1: 0 });
  }
  return channels;
}
