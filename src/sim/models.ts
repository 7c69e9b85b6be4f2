import { InputError } from '../common/errors.js';
import type { Device } from '../devices/device.js';

/** Those that a calibration decides, with which counts from a device are compared. */
export const CALIBRATED_MODELS = ['aer', 'scheduled', 'realistic', 'none'] as const;
/** Pauli noise of one strength, the recipe's `physical_error`, in each layer of the circuit. */
export const LAYERED_MODELS = ['uniform', 'si1000'] as const;
export const NOISE_MODELS = [...CALIBRATED_MODELS, ...LAYERED_MODELS] as const;
export type NoiseModel = (typeof NOISE_MODELS)[number];
export type LayeredModel = (typeof LAYERED_MODELS)[number];

/** Whether qubits relax while they wait, and a readout errs unequally on 0 and 1. The compiler allows for both. */
export function isScheduled(model: NoiseModel): boolean {
  return { aer: false, scheduled: true, realistic: true, none: false, uniform: false, si1000: false }[model];
}

export function isLayered(model: NoiseModel): model is LayeredModel {
  return (LAYERED_MODELS as readonly string[]).includes(model);
}

/** `usual`, unless the device is abstract. */
export function defaultModelOn({ lattice }: Device, usual: NoiseModel): NoiseModel {
  return lattice ? 'uniform' : usual;
}

export function whyNoModel({ name, lattice }: Device, model: NoiseModel): string | null {
  if (!lattice || isLayered(model) || model === 'none') return null;
  return `${name} has no calibration, which ${model} noise needs: use uniform or si1000`;
}

export function checkModel(device: Device, model: NoiseModel): void {
  const reason = whyNoModel(device, model);
  if (reason !== null) throw new InputError(`${reason}.`);
}
