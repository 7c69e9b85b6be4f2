// The magic state with no code: one pulse on one qubit.
import { type Operation, gate, measure } from '../../circuit/circuit.js';
import { type Device, isDeadQubit } from '../../devices/device.js';
import { evolve } from '../../sim/fast/evolve.js';
import { type NoiseModel, noisyChannels } from '../../sim/noise.js';

export interface BareQubit {
  /** The live qubit that holds the state best. */
  qubit: number;
  /** Before readout, as `logical_infidelity` is. */
  infidelity: number;
  /** The live qubit with the best witness, which readout decides. */
  witness_qubit: number;
  /** (1 + (X + Y)/sqrt2)/2 as it would be measured, with half the shots flipped before readout. */
  witness: number;
}

function trialOn(qubit: number, device: Device, model: NoiseModel): { infidelity: number; witness: number } {
  const rz = (angle: number): Operation => gate('rz', [qubit], [angle]);
  const sx = gate('sx', [qubit]);
  const prepared = evolve(noisyChannels([sx, rz((3 * Math.PI) / 4)], device, model, []), [qubit]);
  // X and Y read alike: both are 1/sqrt2 shrunk by the same noise, and go through one more pulse.
  const meanAfter = (turn: number): number => {
    const reading = noisyChannels([rz(turn), sx, measure(qubit, 0)], device, model, []);
    const [zero, one] = evolve(reading, [], prepared).states;
    return zero - one;
  };
  // Read one way only, a qubit that leans to 0 would seem better than a perfect one.
  const mean = (meanAfter(0) - meanAfter(Math.PI)) / 2;
  const [, x, y] = prepared.states;
  return { infidelity: Math.max(0, (1 - (x + y) / Math.SQRT2) / 2), witness: (1 + Math.SQRT2 * mean) / 2 };
}

const known = new WeakMap<Device, Partial<Record<NoiseModel, BareQubit>>>();

function search(device: Device, model: NoiseModel): BareQubit {
  const trials = device.qubits.flatMap((each, qubit) =>
    isDeadQubit(each) || !each.gates.sx ? [] : [{ qubit, ...trialOn(qubit, device, model) }],
  );
  const { qubit, infidelity } = trials.reduce((best, each) => (each.infidelity < best.infidelity ? each : best));
  const clearest = trials.reduce((best, each) => (each.witness > best.witness ? each : best));
  return { qubit, infidelity, witness_qubit: clearest.qubit, witness: clearest.witness };
}

/** The device must have a live qubit, as any does on which a recipe ran. */
export function findBestBareQubit(device: Device, model: NoiseModel): BareQubit {
  if (!known.has(device)) known.set(device, {});
  return (known.get(device)![model] ??= search(device, model));
}
