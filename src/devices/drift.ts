import { Random } from '../common/random.js';
import { MAX_PHYSICAL_ERROR } from './abstract.js';
import type { Device, GateFigures, Qubit } from './device.js';

/** The error of a gate that leaves nothing of its input. Drift stops here, so it never kills a live part. */
const WORST_GATE_ERROR = 0.8;
const WORST_READOUT_ERROR = 0.5;

/** The log-normal factor of one repeat. It depends on no recipe, so all recipes meet the same good and bad days. */
export function driftFactor(drift: number, seed: number, repeat: number): number {
  return Math.exp(drift * new Random(seed, 'drift', repeat).normal());
}

/** The device with every error rate (of gates, readout, initialisation, T1 and T2 decay) times `factor`. Dead parts stay dead. */
export function driftedDevice(device: Device, factor: number): Device {
  if (factor === 1) return device;
  const scaled = (error: number, worst: number): number => (error >= worst ? error : Math.min(worst, error * factor));
  const driftedGate = <T extends GateFigures>(gate: T): T => ({ ...gate, error: scaled(gate.error, WORST_GATE_ERROR) });
  const driftedQubit = (qubit: Qubit): Qubit => ({
    ...qubit,
    t1: qubit.t1 && qubit.t1 / factor,
    t2: qubit.t2 && qubit.t2 / factor,
    readoutError: scaled(qubit.readoutError, WORST_READOUT_ERROR),
    probMeas1Prep0: scaled(qubit.probMeas1Prep0, WORST_READOUT_ERROR),
    probMeas0Prep1: scaled(qubit.probMeas0Prep1, WORST_READOUT_ERROR),
    ...(qubit.initError !== undefined && { initError: scaled(qubit.initError, WORST_READOUT_ERROR) }),
    gates: Object.fromEntries(Object.entries(qubit.gates).map(([name, gate]) => [name, driftedGate(gate)])),
  });
  return {
    ...device,
    qubits: device.qubits.map(driftedQubit),
    couplers: device.couplers.map(driftedGate),
    ...(device.physicalError !== undefined && { physicalError: scaled(device.physicalError, MAX_PHYSICAL_ERROR) }),
  };
}
