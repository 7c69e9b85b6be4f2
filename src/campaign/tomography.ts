import type { Recipe } from '../experiment/recipe.js';
import type { BasisCounts } from '../experiment/tomography/bases.js';
import type { QubitReadout } from '../experiment/tomography/readout.js';

/** The result of a `tomography` workflow: all that was paid for. Fitting it is free, and can be done again. */
export interface TomographyCounts {
  device: string;
  /** True for a rehearsal. */
  simulated: boolean;
  calibrated_at: string;
  job_ids: string[];
  spec: Recipe;
  /** The physical qubit of each data qubit. */
  data_qubits: number[];
  /** For each basis, before postselection. */
  shots: number;
  /** After postselection. */
  counts: BasisCounts;
  /** By data qubit. */
  readout: QubitReadout[];
}
