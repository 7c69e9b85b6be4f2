// Channels traced to their operations and their sources of noise.
import type { Operation } from '../circuit/circuit.js';
import type { Waits } from '../circuit/schedule.js';
import type { Device } from '../devices/device.js';
import type { Channel } from './channels.js';
import { localChannels, paddedBranch } from './local-noise.js';
import { type NoiseModel, isLayered } from './models.js';

/** A gate's part includes the relaxation of its qubits while it runs. `readout` includes that of the syndrome. */
const COMMON_SOURCES = ['two_qubit_gates', 'one_qubit_gates', 'waiting', 'readout'] as const;
const REALISTIC_SOURCES = ['initialisation', 'zz', 'frequency_offsets', 'neighbour_faults', 'leakage'] as const;
export type CommonSource = (typeof COMMON_SOURCES)[number];
export type ErrorSource = CommonSource | (typeof REALISTIC_SOURCES)[number];

export function sourcesUnder(model: NoiseModel): readonly ErrorSource[] {
  if (isLayered(model)) return [...COMMON_SOURCES, 'initialisation'];
  return model === 'realistic' ? [...COMMON_SOURCES, ...REALISTIC_SOURCES] : COMMON_SOURCES;
}

/** A circuit's body, and the ending that reads what the body leaves. */
export interface Parts<Item> {
  body: Item[];
  ending: Item[];
}

export interface TracedChannel {
  channel: Channel;
  source: ErrorSource;
  /** The index of the operation that it belongs to, or waits for. */
  operation: number;
  /** Of an `if`: each branch's operations, and its channels traced to those. */
  branches?: Record<'then' | 'else', { operations: readonly Operation[]; traced: TracedChannel[] }>;
}

export function sourceOf({ kind, qubits }: Operation): ErrorSource {
  if (kind === 'gate') return qubits.length === 2 ? 'two_qubit_gates' : 'one_qubit_gates';
  return kind === 'measure' ? 'readout' : 'waiting';
}

/** As `localChannels`. */
export function traceLocal(
  operations: readonly Operation[],
  device: Device,
  model: NoiseModel,
  waits: Waits,
): TracedChannel[] {
  const traced: TracedChannel[] = [];
  operations.forEach((each, operation) => {
    let source: ErrorSource = 'waiting';
    for (const channel of localChannels([each], device, model, [waits[operation] ?? []])) {
      if (channel.kind === 'leak') {
        traced.push({ channel, source: 'leakage', operation });
        continue;
      }
      if (channel.kind !== 'relax') source = sourceOf(each);
      if (channel.kind !== 'if' || each.kind !== 'if') {
        traced.push({ channel, source, operation });
        continue;
      }
      const [then, otherwise] = (['then', 'else'] as const).map((branch) => {
        const padded = paddedBranch(each, branch, device, model);
        return { operations: padded.operations, traced: traceLocal(padded.operations, device, model, padded.waits) };
      });
      traced.push({ channel, source, operation, branches: { then, else: otherwise } });
    }
  });
  return traced;
}
