// The baseline that an encoded state has to beat: the same state on one physical qubit, with no code.
import { type Operation, gate, measure } from '../../circuit/circuit.js';
import { BASES } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import { rotationOf } from '../../compile/rotation.js';
import { synthesizePulses } from '../../compile/synthesis/pulses.js';
import { type Device, isDeadQubit } from '../../devices/device.js';
import { evolve } from '../../sim/fast/evolve.js';
import { type NoiseModel, noisyChannels } from '../../sim/noise.js';
import type { EncodedState } from '../code/encoded-state.js';
import { basisChange } from '../preparation/compiled.js';

export interface BareQubit {
  /** The live qubit that holds the state best. */
  qubit: number;
  /** Before readout, as `logical_infidelity` is. */
  infidelity: number;
  /** The live qubit with the best witness, which readout decides. */
  witness_qubit: number;
  /** Its fidelity as it would be measured, with half the shots flipped before readout. */
  witness: number;
}

/** The means of X, Y and Z. */
type BlochVector = readonly number[];

/** The state of the one logical qubit that holds magic, where all the others are spectators in stabilizer states. */
function magicQubitOf({ code, logical }: EncodedState): BlochVector | null {
  const isOne = (value: number): boolean => Math.abs(Math.abs(value) - 1) < 1e-9;
  const others = Array.from({ length: code.logicalQubitCount }, (_, qubit) =>
    [1, 2, 3].map((letter) => logical[letter * 4 ** qubit]),
  ).filter((bloch) => !bloch.some(isOne));
  return others.length === 1 ? others[0] : null;
}

function simulateOn(
  qubit: number,
  bloch: BlochVector,
  device: Device,
  model: NoiseModel,
): { infidelity: number; witness: number } {
  const [x, y, z] = bloch;
  const rotation = rotationOf('u', [Math.acos(z), Math.atan2(y, x), 0]);
  const pulses = synthesizePulses(qubit, rotation, { freeStart: true, freeEnd: false });
  const prepared = evolve(noisyChannels(pulses, device, model, []), [qubit]);
  const read = (before: Operation[]): number => {
    const [zero, one] = evolve(noisyChannels([...before, measure(qubit, 0)], device, model, []), [], prepared).states;
    return zero - one;
  };
  // Read one way only, a qubit that leans to 0 would seem better than a perfect one.
  const measured = BASES.map((basis, axis) => {
    if (Math.abs(bloch[axis]) < 1e-12) return 0;
    const flip = basis === 'Z' ? gate('x', [qubit]) : gate('rz', [qubit], [Math.PI]);
    return (read(basisChange(basis, qubit)) - read([flip, ...basisChange(basis, qubit)])) / 2;
  });
  const along = (means: ArrayLike<number>): number => sum(bloch.map((part, axis) => part * means[axis]));
  return { infidelity: Math.max(0, (1 - along(prepared.states.subarray(1))) / 2), witness: (1 + along(measured)) / 2 };
}

const known = memoised((_device: Device) => new Map<string, BareQubit>());

/** Null unless the magic is that of one logical qubit. The device has a live qubit, as any does on which a recipe ran. */
export function findBestBareQubit(state: EncodedState, device: Device, model: NoiseModel): BareQubit | null {
  const bloch = magicQubitOf(state);
  if (bloch === null) return null;
  const key = `${model} ${bloch}`;
  if (known(device).has(key)) return known(device).get(key)!;
  const results = device.qubits.flatMap((each, qubit) =>
    isDeadQubit(each) || !each.gates.sx ? [] : [{ qubit, ...simulateOn(qubit, bloch, device, model) }],
  );
  const { qubit, infidelity } = results.reduce((best, each) => (each.infidelity < best.infidelity ? each : best));
  const clearest = results.reduce((best, each) => (each.witness > best.witness ? each : best));
  const found = { qubit, infidelity, witness_qubit: clearest.qubit, witness: clearest.witness };
  known(device).set(key, found);
  return found;
}
