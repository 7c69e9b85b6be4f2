// Whether a result that is computed again is the one on record.
import { type Difference, differences } from '../common/difference.js';

/** Allows for another machine's rounding. */
const TOLERANCE = 1e-9;

/** Another version may add figures, and may hash the same circuits in another way. */
export function findDisagreement(recorded: unknown, fresh: unknown, isSameVersion: boolean): Difference | undefined {
  for (const difference of differences(recorded, fresh, TOLERANCE)) {
    const isOfFormat = difference.expected === undefined || difference.path.endsWith('circuit_hash');
    if (isSameVersion || !isOfFormat) return difference;
  }
}
