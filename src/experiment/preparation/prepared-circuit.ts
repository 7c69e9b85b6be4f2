// A compiled preparation with its noise written in, up to the moment at which its state is judged.
import { bitCountOf } from '../../circuit/circuit.js';
import type { Device } from '../../devices/device.js';
import type { Parity } from '../../sim/detector-circuit.js';
import { withBitsMeasuredOnce } from '../../sim/faults/twirled.js';
import { type Channel, type NoiseModel, measuredBits, traceParts } from '../../sim/noise.js';
import type { TracedChannel } from '../../sim/trace.js';
import { type CompiledPreparation, circuitOf, trackingOf } from './compiled.js';
import { frameChannels } from './tracking.js';

export interface PreparedCircuit {
  /** What the device does, traced to the operations of the `acceptance` circuit. Only these can have faults. */
  traced: TracedChannel[];
  /** Those of `traced`, and then the frame: noiseless Paulis, under an `if` on one bit or under none. */
  channels: Channel[];
  /** A shot is accepted if each is 0. They read only bits that are measured. */
  detectors: Parity[];
  dataQubits: number[];
}

/** The `acceptance` circuit up to just before its readout. Each bit is measured once at most. */
export function preparedCircuitOf(
  compiled: CompiledPreparation,
  postselected: number,
  device: Device,
  model: NoiseModel,
): PreparedCircuit {
  const { dataQubits } = compiled;
  const { body, ending } = traceParts(
    circuitOf(compiled, 'acceptance').operations,
    compiled.body.length,
    device,
    model,
  );
  const own = [...body, ...ending.filter(({ channel }) => channel.kind !== 'measure')];
  const physical = withBitsMeasuredOnce(
    own.map(({ channel }) => channel),
    bitCountOf(compiled),
  );
  const traced = own.map((each, position) => ({ ...each, channel: physical[position] }));
  const measured = new Set(measuredBits(physical));
  const { detectors, frame } = trackingOf(compiled, postselected);
  return {
    traced,
    channels: [...physical, ...frameChannels(frame, dataQubits)],
    detectors: detectors.map((detector) => ({ ...detector, bits: detector.bits.filter((bit) => measured.has(bit)) })),
    dataQubits,
  };
}
