import type { Metrics, StandardErrors } from '../metrics.js';

/** The most that a state with no magic reaches: 0.85355. */
const STABILIZER_BOUND = (1 + Math.SQRT1_2) / 2;

export interface WitnessVerdict {
  value: number;
  /** What the recipe's shots give it. */
  standard_error: number;
  threshold: number;
  clears: boolean;
  /** Negative below the threshold; null where no error is known. */
  standard_errors_above: number | null;
}

export function witnessVerdict(measured: { metrics: Metrics; standard_errors: StandardErrors }): WitnessVerdict {
  const value = measured.metrics.logical_magic_witness;
  const standard_error = measured.standard_errors.logical_magic_witness ?? 0;
  return {
    value,
    standard_error,
    threshold: STABILIZER_BOUND,
    clears: value > STABILIZER_BOUND,
    standard_errors_above: standard_error > 0 ? (value - STABILIZER_BOUND) / standard_error : null,
  };
}
