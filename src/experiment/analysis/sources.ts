// A circuit's noise, with each channel traced to its operation and its source.
import type { Operation } from '../../circuit/circuit.js';
import type { Waits } from '../../circuit/schedule.js';
import type { Device } from '../../devices/device.js';
import {
  type Channel,
  type NoiseModel,
  conditionalChannel,
  noisyChannels,
  paddedBranch,
  waitsUnder,
} from '../../sim/noise.js';

/** A gate's part includes the relaxation of its qubits while it runs. `readout` includes that of the syndrome. */
export const ERROR_SOURCES = ['two_qubit_gates', 'one_qubit_gates', 'waiting', 'readout'] as const;
export type ErrorSource = (typeof ERROR_SOURCES)[number];

export interface TracedChannel {
  channel: Channel;
  source: ErrorSource;
  /** The index of the operation that it belongs to, or waits for. */
  operation: number;
  /** Of an `if`: each branch's operations, and its channels traced to those. */
  branches?: Record<'then' | 'else', { operations: readonly Operation[]; traced: TracedChannel[] }>;
}

function sourceOf({ kind, qubits }: Operation): ErrorSource {
  if (kind === 'gate') return qubits.length === 2 ? 'two_qubit_gates' : 'one_qubit_gates';
  return kind === 'measure' ? 'readout' : 'waiting';
}

export function traceChannels(
  operations: readonly Operation[],
  device: Device,
  model: NoiseModel,
  waits: Waits = waitsUnder(model, operations, device),
): TracedChannel[] {
  const traced: TracedChannel[] = [];
  operations.forEach((each, operation) => {
    let source: ErrorSource = 'waiting';
    for (const channel of noisyChannels([each], device, model, [waits[operation] ?? []])) {
      if (channel.kind !== 'relax') source = sourceOf(each);
      if (channel.kind !== 'if' || each.kind !== 'if') {
        traced.push({ channel, source, operation });
        continue;
      }
      const [then, otherwise] = (['then', 'else'] as const).map((branch) => {
        const padded = paddedBranch(each, branch, device, model);
        return { operations: padded.operations, traced: traceChannels(padded.operations, device, model, padded.waits) };
      });
      traced.push({ channel, source, operation, branches: { then, else: otherwise } });
    }
  });
  return traced;
}

/** What is left of a channel with its noise taken out. A relaxation stays, and does nothing. */
export function withoutNoise(channel: Channel): Channel {
  switch (channel.kind) {
    case 'gate':
      return { kind: 'gate', gate: channel.gate, depolarizing: 0 };
    case 'relax':
      return { kind: 'relax', qubit: channel.qubit, population: 1, coherence: 1 };
    case 'measure':
      return { ...channel, flip0: 0, flip1: 0 };
    case 'reset':
      return channel;
    case 'if':
      return conditionalChannel(channel, (branch) => channel[branch].map(withoutNoise));
  }
}

/** The channels with the noise of these sources alone. The schedule stays as it was. */
export function withOnly(traced: readonly TracedChannel[], kept: readonly ErrorSource[]): Channel[] {
  return traced.flatMap(({ channel, source, branches }) => {
    if (branches && channel.kind === 'if')
      return conditionalChannel(channel, (branch) => withOnly(branches[branch].traced, kept));
    if (kept.includes(source)) return channel;
    return channel.kind === 'relax' ? [] : withoutNoise(channel);
  });
}
