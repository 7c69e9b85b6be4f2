// A Stim file's steps with their noise, as the simulators take them.
import type { StimStep } from '../../circuit/stim/circuit.js';
import type { Channel } from '../channels.js';
import { misreadChannels } from '../layer-rates.js';

/** With the file's own noise. */
export function channelsOfStep({ operations, noise, record }: StimStep): Channel[] {
  const channels = misreadChannels(operations, { misread: record?.misread ?? 0 });
  return noise ? [{ kind: 'pauli', ...noise }, ...channels] : channels;
}
