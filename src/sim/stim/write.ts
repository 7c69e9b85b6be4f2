// Writes a circuit under Pauli noise in Stim's format.
import { type Operation, conditional, measure, reset } from '../../circuit/circuit.js';
import { StimWriter } from '../../circuit/stim/write.js';
import type { Channel } from '../channels.js';

function operationOf(channel: Channel): Operation {
  if (channel.kind === 'gate' && channel.depolarizing === 0) return channel.gate;
  if (channel.kind === 'reset') return reset(channel.qubit);
  if (channel.kind === 'measure' && channel.flip0 === channel.flip1) return measure(channel.qubit, channel.bit);
  if (channel.kind === 'if')
    return conditional(channel.bits, channel.value, channel.then.map(operationOf), channel.else.map(operationOf));
  throw new RangeError(`The noise of this "${channel.kind}" must be twirled before Stim can hold it.`);
}

/** The channels must be in the form that `twirled` gives. */
export function writeChannels(writer: StimWriter, channels: readonly Channel[]): void {
  let operations: Operation[] = [];
  let misread = 0;
  const flush = (): void => {
    writer.operations(operations, misread);
    operations = [];
  };
  for (const channel of channels) {
    if (channel.kind === 'pauli') {
      flush();
      writer.noise(channel);
      continue;
    }
    if (channel.kind === 'measure' && channel.flip0 !== misread) {
      flush();
      misread = channel.flip0;
    }
    operations.push(operationOf(channel));
  }
  flush();
}
