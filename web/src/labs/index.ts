import { circuit, encoding, gadget } from './circuits.js';
import { code } from './codes.js';
import { compare, distillation, transfer } from './comparisons.js';
import { census, error, faults } from './errors.js';
import { finalChecks } from './final-checks.js';
import type { Lab } from './lab.js';
import { lead } from './lead.js';
import { preparation } from './preparation.js';
import { rungFile } from './rung-file.js';
import { device, recipe, sampling } from './runs.js';
import { lesson, luck, rung } from './search.js';
import { encoder, qubit, witness } from './states.js';

/** The labs by the names that lessons use. */
export const LABS: Record<string, Lab> = {
  qubit, distillation, encoder, error, census, faults, witness, sampling,
  device, recipe, compare, rung, luck, lesson, transfer,
  circuit, gadget, encoding, code, preparation, lead, final_checks: finalChecks, rung_file: rungFile,
}; // prettier-ignore
