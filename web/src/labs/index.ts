import { circuit, encoding, gadget } from './circuits.js';
import { code } from './codes.js';
import { compare, distillation, transfer } from './comparisons.js';
import { contest } from './contest.js';
import { census, error, faults } from './errors.js';
import type { Lab } from './lab.js';
import { preparation } from './preparation.js';
import { rungFile } from './rung-file.js';
import { device, recipe, sampling } from './runs.js';
import { lesson, luck, rung } from './search.js';
import { encoder, qubit, witness } from './states.js';

/** The labs by the names that lessons use. docs/course.md lists them. */
export const LABS: Record<string, Lab> = {
  qubit, distillation, encoder, error, census, faults, witness, sampling,
  device, recipe, compare, rung, luck, lesson, transfer,
  circuit, gadget, encoding, code, preparation, contest, rung_file: rungFile,
}; // prettier-ignore
