// A circuit's channels with some sources of noise switched off.
import { type Channel, conditionalChannel } from '../../sim/channels.js';
import type { ErrorSource, TracedChannel } from '../../sim/trace.js';

/** What is left of a channel with its noise taken out. One that is only noise stays, and does nothing. */
export function withoutNoise(channel: Channel): Channel {
  switch (channel.kind) {
    case 'gate':
      return { kind: 'gate', gate: channel.gate, depolarizing: 0 };
    case 'relax':
      return { kind: 'relax', qubit: channel.qubit, population: 1, coherence: 1 };
    case 'flip':
    case 'leak':
      return { ...channel, probability: 0 };
    case 'pauli':
      return { ...channel, chances: channel.chances.map(() => 0) };
    case 'zz':
      return { ...channel, angle: 0 };
    case 'offset':
      return { ...channel, spread: 0 };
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
    return ['gate', 'measure', 'reset'].includes(channel.kind) ? withoutNoise(channel) : [];
  });
}
