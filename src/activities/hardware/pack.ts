// Circuits into as few jobs as IBM's limits allow.
import { MOST_QPU_SECONDS_A_JOB } from '../../campaign/hardware-budget.js';
import type { Device } from '../../devices/device.js';
import type { Circuit, Register } from '../../sim/circuit.js';
import { toQasm } from '../../sim/qasm/write.js';
import { schedule } from '../../sim/schedule.js';

const OVERHEAD_SECONDS = 2;
/** Heron's, for a device that states none. */
const USUAL_REPETITION_DELAY = 250e-6;
const MOST_SHOTS_A_PUB = 100_000;
const MOST_SHOTS_A_JOB = 10_000_000;
/** No statement gives two control instructions a character, so this keeps within IBM's 26.8 million. */
const MOST_CHARACTERS_A_JOB = 13_000_000;
/** Leaves room for a cost cap of twice the estimate. */
const MOST_SECONDS_A_JOB = MOST_QPU_SECONDS_A_JOB / 2;

/** A device, by the name that jobs are sent to, as calibrated when the circuits were compiled. */
export interface Target {
  backend: string;
  device: Device;
}

export interface NamedCircuit {
  /** Unique in its batch. */
  name: string;
  /** In the target's own gates. */
  circuit: Circuit;
  shots: number;
  target: Target;
}

/** IBM's word for one entry of a job. A circuit with very many shots takes several, under one name. */
export interface Pub {
  name: string;
  qasm: string;
  registers: readonly Register[];
  shots: number;
}

export interface Parcel {
  target: Target;
  pubs: Pub[];
  shots: number;
  /** The estimated QPU time. */
  seconds: number;
  characters: number;
}

export function packCircuits(circuits: readonly NamedCircuit[]): Parcel[] {
  const parcels: Parcel[] = [];
  for (const { name, circuit, shots: all, target } of circuits) {
    const { device, backend } = target;
    const qasm = toQasm(circuit);
    const registers = circuit.registers.filter(({ size }) => size > 0);
    const perShot = schedule(circuit.operations, device).total + (device.repetitionDelay || USUAL_REPETITION_DELAY);
    for (let left = all; left > 0; left -= MOST_SHOTS_A_PUB) {
      const shots = Math.min(left, MOST_SHOTS_A_PUB);
      const hasRoom = (parcel: Parcel): boolean =>
        parcel.target.backend === backend &&
        parcel.shots + shots <= MOST_SHOTS_A_JOB &&
        parcel.seconds + shots * perShot <= MOST_SECONDS_A_JOB &&
        parcel.characters + qasm.length <= MOST_CHARACTERS_A_JOB;
      let parcel = parcels.find(hasRoom);
      if (!parcel) parcels.push((parcel = { target, pubs: [], shots: 0, seconds: OVERHEAD_SECONDS, characters: 0 }));
      parcel.pubs.push({ name, qasm, registers, shots });
      parcel.shots += shots;
      parcel.seconds += shots * perShot;
      parcel.characters += qasm.length;
    }
  }
  return parcels;
}
