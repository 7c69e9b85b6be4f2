// A Stim file's steps with their noise, as the simulators take them.
import type { StimStep } from '../../circuit/stim/circuit.js';
import { type Channel, idealChannels } from '../channels.js';

export function channelsOfStep({ operations, noise, record }: StimStep): Channel[] {
  const misread = record?.misread ?? 0;
  const channels = idealChannels(operations).map((channel) =>
    channel.kind === 'measure' ? { ...channel, flip0: misread, flip1: misread } : channel,
  );
  return noise ? [{ kind: 'pauli', ...noise }, ...channels] : channels;
}
