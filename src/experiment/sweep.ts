// The logical error against the physical error.
import type { Delivered } from '../sim/detector-circuit.js';

export const DEFAULT_SWEEP = [1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3];

export interface SweepPoint extends Omit<Delivered, 'method'>, Partial<Pick<Delivered, 'method'>> {
  physical_error: number;
}

/** The power of p by which the error grows between each point and the one before it; null where either has none. */
export function slopesOf(points: readonly SweepPoint[]): (number | null)[] {
  return points.map(({ physical_error, logical_infidelity }, place) => {
    const before = points[place - 1] as SweepPoint | undefined;
    if (!before || before.logical_infidelity === 0 || logical_infidelity === 0) return null;
    return Math.log(logical_infidelity / before.logical_infidelity) / Math.log(physical_error / before.physical_error);
  });
}

/** A logarithmic axis over the whole decades that hold the positive values. `shareOf` is 0 at its low end, and 1 at its high. */
export function decadesOf(values: readonly number[]): { exponents: number[]; shareOf: (value: number) => number } {
  const logs = values.filter((value) => value > 0).map(Math.log10);
  const low = logs.length > 0 ? Math.floor(Math.min(...logs)) : -1;
  const count = Math.max(1, Math.ceil(Math.max(low, ...logs)) - low);
  return {
    exponents: Array.from({ length: count + 1 }, (_, step) => low + step),
    shareOf: (value) => Math.max(0, (Math.log10(value) - low) / count),
  };
}
