export const NOISE_MODELS = ['aer', 'scheduled', 'realistic', 'none'] as const;
export type NoiseModel = (typeof NOISE_MODELS)[number];

/** Whether qubits relax while they wait, and a readout errs unequally on 0 and 1. The compiler allows for both. */
export function isScheduled(model: NoiseModel): boolean {
  return { aer: false, scheduled: true, realistic: true, none: false }[model];
}
