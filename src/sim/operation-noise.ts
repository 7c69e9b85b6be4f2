// What `realistic` adds to the published noise of one two-qubit gate, or of one measurement.
import type { Gate } from '../circuit/circuit.js';
import { assumptionsOf } from '../devices/assumptions.js';
import type { Device } from '../devices/device.js';
import { type Channel, type Leak, type PauliChannel, type Readout, pushNoisyGate } from './channels.js';

/** The share of depolarizing that is not the identity, on one qubit and on two. */
const FAULTY_OF_ONE = 3 / 4;
const FAULTY_OF_TWO = 15 / 16;

/** ZI, IZ and ZZ, by `pauliIndex`. */
const PHASE_FAULTS = [3, 12, 15];

/** A misread likelier than this would tell nothing. */
const WORST_MISREAD = 0.5;

/**
 * A two-qubit gate whose error, beside relaxation, is that of this much depolarizing. Leakage and the Z bias are taken
 * out of that, so that the chance of a fault stays the same.
 */
export function pushRealisticGate(channels: Channel[], gate: Gate, depolarizing: number, device: Device): void {
  const { assumed_gate_leakage, assumed_z_bias } = assumptionsOf(device);
  const leakage = Math.min(assumed_gate_leakage, (depolarizing * FAULTY_OF_TWO) / FAULTY_OF_ONE);
  const left = Math.max(0, depolarizing - (leakage * FAULTY_OF_ONE) / FAULTY_OF_TWO);
  const bias = gate.name === 'cz' && left > 0 ? Math.min(1, assumed_z_bias) : 0;
  pushNoisyGate(channels, gate, bias > 0 ? 0 : left);
  if (bias > 0) {
    const chances = new Array<number>(16).fill(((1 - bias) * left) / 16);
    for (const pauli of PHASE_FAULTS) chances[pauli] += (bias * left * FAULTY_OF_TWO) / PHASE_FAULTS.length;
    channels.push({ kind: 'pauli', qubits: gate.qubits, chances });
  }
  if (leakage > 0) for (const qubit of gate.qubits) channels.push({ kind: 'leak', qubit, probability: leakage / 2 });
}

/** The chance that a gate of this published error depolarizes its pair together with one given neighbour. */
export function neighbourChance(error: number, device: Device): number {
  return Math.min(1, error * assumptionsOf(device).assumed_neighbour_share);
}

export function neighbourFault(gate: Gate, neighbour: number, chance: number): PauliChannel {
  return { kind: 'pauli', qubits: [...gate.qubits, neighbour], chances: new Array<number>(64).fill(chance / 64) };
}

/** A misread's chance in a run, from its chance at the calibration. */
export function misreadInRun(chance: number, device: Device): number {
  return Math.min(
    Math.max(chance, WORST_MISREAD),
    chance * Math.max(0, 1 + assumptionsOf(device).assumed_readout_excess),
  );
}

/** Some of the 0s that read as 1 have leaked. What is recorded stays the same, as far as the misreads can hold the leaks. */
export function withLeakage(readout: Readout, device: Device): [Leak, Readout] | [Readout] {
  const { qubit, flip0, flip1 } = readout;
  const probability = assumptionsOf(device).assumed_readout_leakage;
  if (probability <= 0) return [readout];
  return [
    { kind: 'leak', qubit, probability },
    {
      ...readout,
      flip0: Math.max(0, flip0 - probability) / (1 - probability),
      flip1: Math.min(1, flip1 / (1 - probability)),
    },
  ];
}
