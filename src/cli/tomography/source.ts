// What `tomography` is asked, and what each of its sources of counts must offer.
import type { PauliVector } from '../../circuit/pauli.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { BasisCounts } from '../../experiment/tomography/bases.js';
import type { QubitReadout } from '../../experiment/tomography/readout.js';
import type { NoiseModel } from '../../sim/noise.js';
import type { OutputOptions } from '../output.js';

export interface TomographyOptions extends OutputOptions {
  file?: string;
  config?: string;
  set: string[];
  counts?: string;
  device?: string;
  noise?: string;
  fitter: string;
  qubits?: number[][];
  shots?: number;
  seed?: number;
  mitigate?: boolean;
  readoutError?: QubitReadout[];
  target?: string;
  saveCounts?: string;
  hardware?: boolean;
  campaign?: string;
}

/** Where counts came from, as the result says it. Null where it is not known. */
export interface Provenance {
  source: 'recipe' | 'circuit' | 'counts';
  simulated: boolean | null;
  device: string | null;
  noise_model: NoiseModel | null;
  /** For each basis, before postselection. */
  shots: number | null;
  spec?: Recipe;
  /** The physical qubit of each data qubit. */
  data_qubits?: number[];
  /** These three come from the hardware tier. */
  campaign?: string;
  calibrated_at?: string;
  job_ids?: string[];
}

export interface Measured {
  provenance: Provenance;
  counts: BasisCounts;
  /** Null where readout errors are not known. */
  readout: QubitReadout[] | null;
  /** The true state of all the source's qubits, if it was simulated. */
  exact: PauliVector | null;
}

export interface Source {
  /** The file that messages name. */
  name: string;
  /** The numbers by which `--qubits` names the qubits, from the rightmost in bases and bits. */
  labels: readonly number[];
  /** All the qubits of its state, where `labels` are only those that `--qubits` chose. */
  whole?: readonly number[];
  /** The state that `labels` should hold, where that is known. */
  ideal: PauliVector | null;
  /** `subsets` are places in `labels`. It is called once all other input has been checked. */
  measure(subsets: readonly number[][]): Measured | Promise<Measured>;
}
