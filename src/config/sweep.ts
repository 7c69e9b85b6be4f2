// Reads the physical errors of a sweep.
import { InputError } from '../common/errors.js';
import { MAX_PHYSICAL_ERROR } from '../devices/abstract.js';
import { DEFAULT_SWEEP } from '../experiment/sweep.js';

/** True for the usual values; or a list, or text such as "1e-4,1e-3". */
export type GivenSweep = boolean | string | readonly number[];

const MAX_POINTS = 50;

/** In rising order; undefined for no sweep. */
export function parseSweep(given: GivenSweep | undefined): number[] | undefined {
  if (given === undefined || typeof given === 'boolean') return given ? [...DEFAULT_SWEEP] : undefined;
  const values = [...new Set((String(given).match(/[^\s,[\]]+/g) ?? []).map(Number))];
  if (values.length === 0 || values.length > MAX_POINTS || !values.every((p) => p > 0 && p <= MAX_PHYSICAL_ERROR)) {
    throw new InputError(
      `--sweep ${String(given)}: give up to ${MAX_POINTS} physical errors, above 0 and at most ${MAX_PHYSICAL_ERROR}, such as 1e-4,3e-4,1e-3.`,
    );
  }
  return values.sort((a, b) => a - b);
}
