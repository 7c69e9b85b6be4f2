// Whether a result that is computed again is the one on record.
import { type Difference, differences } from '../common/difference.js';
import { clamp } from '../common/statistics.js';

/** Allows for another machine's rounding. */
const TOLERANCE = 1e-9;

/** Another version may add figures, and may hash the same circuits in another way. 0.2.0 let a fidelity exceed 1. */
export function findDisagreement(recorded: unknown, fresh: unknown, isSameVersion: boolean): Difference | undefined {
  for (const difference of differences(recorded, fresh, TOLERANCE)) {
    const { path, expected, actual } = difference;
    const wasUnheld = path.endsWith('metrics.corrected_fidelity') && actual === clamp(Number(expected), 0, 1);
    const isOfFormat = expected === undefined || path.endsWith('circuit_hash') || wasUnheld;
    if (isSameVersion || !isOfFormat) return difference;
  }
}
