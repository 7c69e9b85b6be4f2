// The baseline that an encoded state has to beat: the same state on physical qubits, with no code.
import { LRUCache } from 'lru-cache';
import { type Operation, barrier, gate, measure } from '../../circuit/circuit.js';
import { BASES, overlap, toPauliVector } from '../../circuit/pauli.js';
import type { StateVector } from '../../circuit/state-vector.js';
import { getOrAdd, memoised } from '../../common/collections.js';
import { hashOf } from '../../common/hash.js';
import { sum } from '../../common/statistics.js';
import { compile } from '../../compile/compile.js';
import { rotationGate } from '../../compile/instructions.js';
import { rotationOf } from '../../compile/rotation.js';
import { lowerToAbstract } from '../../compile/synthesis/abstract-gates.js';
import { synthesizePulses } from '../../compile/synthesis/pulses.js';
import { schmidtCircuit, synthesizeState } from '../../compile/synthesis/state.js';
import { type Device, isDeadQubit } from '../../devices/device.js';
import { evolve } from '../../sim/fast/evolve.js';
import { localChannels } from '../../sim/local-noise.js';
import { type NoiseModel, isLayered, isScheduled, noisyParts } from '../../sim/noise.js';
import type { EncodedState } from '../code/encoded-state.js';
import { basisChange } from '../preparation/compiled.js';

export interface BareQubit {
  /** The live qubit that holds the state best; the first, where it takes several. */
  qubit: number;
  /** Absent in an analysis of 0.1.0. */
  qubits?: number[];
  /** Before readout, as `logical_infidelity` is. */
  infidelity: number;
  /**
   * That of the best bare qubits with no wrong starts, which a measurement before the circuit would remove. Absent, as
   * `checked_qubits` is, in an analysis of 0.2.0.
   */
  checked_infidelity?: number;
  /** They are chosen again, since a qubit that often starts wrong may have the best gates. */
  checked_qubits?: number[];
  /** For a state of one qubit: the live qubit with the best witness, which readout decides. */
  witness_qubit?: number;
  /** Its fidelity as it would be measured, with half the shots flipped before readout. */
  witness?: number;
}

/**
 * How many placements of each circuit go on from the compiler's estimate to exact simulation. The estimate knows no
 * initial errors, and a poor baseline would flatter the code, so a pair is simulated on every coupler, both ways round.
 */
const placementsSimulated = (width: number, { couplers }: Device): number => (width === 2 ? 2 * couplers.length : 128);

/** Bare qubits with the device's operations that prepare them. */
export type BareCircuit = BareQubit & { operations: Operation[] };

/** The means of X, Y and Z. */
type BlochVector = readonly number[];

/** The parts of the state that hold magic. Parts without it are spectators, and count only if there is no other. */
const magicParts = memoised(({ factors, magicFactors }: EncodedState): StateVector[] =>
  (magicFactors.length > 0 ? magicFactors : factors)
    .map(({ state }) => state)
    .sort((a, b) => b.re.length - a.re.length),
);

const circuitsFor = memoised(synthesizeState);

function simulateOn(
  qubit: number,
  bloch: BlochVector,
  device: Device,
  model: NoiseModel,
): { infidelity: number; witness: number; operations: Operation[] } {
  const [x, y, z] = bloch;
  const rotation = rotationOf('u', [Math.acos(z), Math.atan2(y, x), 0]);
  const pulses = device.lattice
    ? lowerToAbstract([rotationGate(0, rotation)], [qubit])
    : synthesizePulses(qubit, rotation, { freeStart: true, freeEnd: false });
  const prepared = evolve(noisyParts([...pulses, measure(qubit, 0)], pulses.length, device, model).body, [qubit]);
  const read = (before: Operation[]): number => {
    const [zero, one] = evolve(localChannels([...before, measure(qubit, 0)], device, model), [], prepared).states;
    return zero - one;
  };
  // Read one way only, a qubit that leans to 0 would seem better than a perfect one.
  const measured = BASES.map((basis, axis) => {
    if (Math.abs(bloch[axis]) < 1e-12) return 0;
    const flip = basis === 'Z' ? gate('x', [qubit]) : gate('rz', [qubit], [Math.PI]);
    return (read(basisChange(basis, qubit)) - read([flip, ...basisChange(basis, qubit)])) / 2;
  });
  const towardTarget = (means: ArrayLike<number>): number => sum(bloch.map((part, axis) => part * means[axis]));
  const infidelity = Math.max(0, (1 - towardTarget(prepared.states.subarray(1))) / 2);
  return { infidelity, witness: (1 + towardTarget(measured)) / 2, operations: pulses };
}

function holdOnOneQubit(part: StateVector, device: Device, model: NoiseModel): BareCircuit {
  const bloch = [...toPauliVector(part).subarray(1)];
  const live = device.qubits.flatMap((each, qubit) => (isDeadQubit(each) || !each.gates.sx ? [] : qubit));
  const results = (isLayered(model) ? live.slice(0, 1) : live).map((qubit) => ({
    qubit,
    ...simulateOn(qubit, bloch, device, model),
  }));
  const { qubit, infidelity, operations } = results.reduce((best, each) =>
    each.infidelity < best.infidelity ? each : best,
  );
  const clearest = results.reduce((best, each) => (each.witness > best.witness ? each : best));
  return { qubit, qubits: [qubit], infidelity, witness_qubit: clearest.qubit, witness: clearest.witness, operations };
}

function holdOnSeveral(part: StateVector, device: Device, model: NoiseModel): BareCircuit | null {
  const target = toPauliVector(part);
  const all = [...Array(Math.log2(part.re.length)).keys()];
  const weights = { scheduled: isScheduled(model), bits: [] };
  const options = { level: 3, layout: 'sabre', routing: 'sabre', approximationDegree: 1, seed: 0, weights } as const;
  const results = [...circuitsFor(part), ...(isLayered(model) && all.length === 2 ? [schmidtCircuit(part)] : [])]
    .flatMap((gates) =>
      compile([...gates, barrier(all)], device, {
        ...options,
        keepTwoQubitGates: true,
        count: placementsSimulated(all.length, device),
      }),
    )
    .map(({ operations }) => {
      const qubits = [...operations.at(-1)!.qubits];
      const reading = isLayered(model) ? qubits.map((qubit, bit) => measure(qubit, bit)) : [];
      const { body } = noisyParts([...operations, ...reading], operations.length, device, model);
      const held = evolve(body, qubits).states;
      return {
        qubit: qubits[0],
        qubits,
        infidelity: Math.max(0, 1 - overlap(held, target)),
        operations: [...operations],
      };
    });
  return results.sort((a, b) => a.infidelity - b.infidelity).at(0) ?? null;
}

/** Each part goes on the best qubits that the larger parts have left. */
function holdParts(parts: readonly StateVector[], device: Device, model: NoiseModel): BareCircuit | null {
  const [part, ...rest] = parts;
  const held = part.re.length === 2 ? holdOnOneQubit(part, device, model) : holdOnSeveral(part, device, model);
  if (!held || rest.length === 0) return held;
  const qubits = device.qubits.map((each, qubit) =>
    held.qubits!.includes(qubit) ? { ...each, operational: false } : each,
  );
  const others = holdParts(rest, { ...device, qubits }, model);
  const infidelity = others && 1 - (1 - held.infidelity) * (1 - others.infidelity);
  return (
    others && {
      qubit: held.qubit,
      qubits: [...held.qubits!, ...others.qubits!],
      infidelity: infidelity!,
      operations: [...held.operations, ...others.operations],
    }
  );
}

/** The best bare qubits with no wrong starts. Null if no short circuit was found for the state. */
export function findCheckedBareCircuit(state: EncodedState, device: Device, model: NoiseModel): BareCircuit | null {
  const startingRight = { ...device, qubits: device.qubits.map((each) => ({ ...each, initError: 0 })) };
  return holdParts(magicParts(state), startingRight, model);
}

function holdState(state: EncodedState, device: Device, model: NoiseModel): BareQubit | null {
  const found = holdParts(magicParts(state), device, model);
  if (!found) return null;
  const { operations, ...bare } = found;
  // No other model has wrong starts.
  const checked = model === 'realistic' || isLayered(model) ? findCheckedBareCircuit(state, device, model) : bare;
  return checked && { ...bare, checked_infidelity: checked.infidelity, checked_qubits: checked.qubits };
}

/** By the calibration's content, since a folder that is read again gives a new object. */
const known = memoised((_state: EncodedState) => new LRUCache<string, { bare: BareQubit | null }>({ max: 64 }));
const hashOfDevice = memoised((device: Device) => hashOf(device));

/** Null if no short circuit was found for the state. The device has qubits enough, as any does on which a recipe ran. */
export function findBestBareQubit(state: EncodedState, device: Device, model: NoiseModel): BareQubit | null {
  return getOrAdd(known(state), `${hashOfDevice(device)} ${model}`, () => ({ bare: holdState(state, device, model) }))
    .bare;
}
