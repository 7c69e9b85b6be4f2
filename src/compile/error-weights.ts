import type { CouplingGraph } from './coupling-graph.js';

/** Which errors the compiler should care about, beyond those of the gates. */
export interface ErrorWeights {
  /** As the `scheduled` noise model: a waiting qubit relaxes, and a readout errs unequally on 0 and 1. */
  scheduled: boolean;
  /** By classical bit. One with no entry has weight 1 and may read either way. */
  bits: readonly { weight: number; readsZero: boolean }[];
}

export function bitWeight(weights: ErrorWeights, bit: number): number {
  return weights.bits[bit]?.weight ?? 1;
}

/** For each physical qubit, the chance that it misreads this bit. */
export function readoutErrorsFor(weights: ErrorWeights, bit: number, { readoutErrors }: CouplingGraph): Float64Array {
  if (!weights.scheduled) return readoutErrors.reported;
  return weights.bits[bit]?.readsZero ? readoutErrors.ofZero : readoutErrors.ofEither;
}
