// Circuits into as few jobs as IBM's limits allow.
import type { Circuit, Register } from '../../circuit/circuit.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { schedule } from '../../circuit/schedule.js';
import type { Device } from '../../devices/device.js';
import type { Rehearsal } from '../../experiment/confirmation/chances.js';
import { MOST_QPU_SECONDS_A_JOB } from './budget.js';

const OVERHEAD_SECONDS = 2;
/** Heron's, for a device that states none. */
const USUAL_REPETITION_DELAY = 250e-6;
/** Published timings of a shot's reset and overhead, in seconds. They matter once the wait between shots is short. */
const SHOT_OVERHEAD = 16e-6;
/** A circuit that is too much for one job is cut at a multiple of this, so that like circuits are cut alike. */
const SHOTS_A_BLOCK = 100_000;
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
  /** Absent where a rehearsal simulates it in full. */
  rehearsal?: Rehearsal;
}

/** IBM's word for one entry of a job. A circuit with too many shots for one job takes several, under one name. */
export interface Pub {
  name: string;
  qasm: string;
  registers: readonly Register[];
  shots: number;
  rehearsal?: Rehearsal;
}

export interface PackedJob {
  target: Target;
  pubs: Pub[];
  shots: number;
  /** The estimated QPU time. */
  seconds: number;
  characters: number;
}

/** The seconds from the end of one shot to the start of the next. `repDelay` is a rung's `hardware.rep_delay`. */
export function secondsBetweenShots(device: Device, repDelay?: number | null): number {
  return repDelay == null ? device.repetitionDelay || USUAL_REPETITION_DELAY : repDelay + SHOT_OVERHEAD;
}

export function packCircuits(circuits: readonly NamedCircuit[], repDelay?: number | null): PackedJob[] {
  const jobs: PackedJob[] = [];
  for (const { name, circuit, shots: all, target, rehearsal } of circuits) {
    const { device, backend } = target;
    const qasm = toQasm(circuit);
    const registers = circuit.registers.filter(({ size }) => size > 0);
    const perShot = schedule(circuit.operations, device).total + secondsBetweenShots(device, repDelay);
    const fitting = Math.min(MOST_SHOTS_A_JOB, (MOST_SECONDS_A_JOB - OVERHEAD_SECONDS) / perShot);
    const mostAPub = SHOTS_A_BLOCK * Math.max(1, Math.floor(fitting / SHOTS_A_BLOCK));
    for (let left = all; left > 0; left -= mostAPub) {
      const shots = Math.min(left, mostAPub);
      const hasRoom = (job: PackedJob): boolean =>
        job.target.backend === backend &&
        job.shots + shots <= MOST_SHOTS_A_JOB &&
        job.seconds + shots * perShot <= MOST_SECONDS_A_JOB &&
        job.characters + qasm.length <= MOST_CHARACTERS_A_JOB;
      let job = jobs.find(hasRoom);
      if (!job) jobs.push((job = { target, pubs: [], shots: 0, seconds: OVERHEAD_SECONDS, characters: 0 }));
      job.pubs.push({ name, qasm, registers, shots, ...(rehearsal && { rehearsal }) });
      job.shots += shots;
      job.seconds += shots * perShot;
      job.characters += qasm.length;
    }
  }
  return jobs;
}
