// Writes a circuit under Pauli noise in Stim's format.
import { type Operation, conditional, measure, reset } from '../../circuit/circuit.js';
import { StimWriter } from '../../circuit/stim/write.js';
import type { Channel } from '../channels.js';
import type { DetectorCircuit } from '../detector-circuit.js';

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

/** Stim judges by observables alone, so the circuit can have no output and no correction. */
export function writeDetectorCircuit({ channels, detectors, observables, output, correct }: DetectorCircuit): string {
  if (output || correct) throw new RangeError('Stim cannot hold an unmeasured output, or a correction.');
  const writer = new StimWriter();
  writeChannels(writer, channels);
  for (const { bits } of detectors) writer.detector(bits);
  observables.forEach(({ bits }, index) => writer.observable(index, bits));
  return writer.toString();
}
