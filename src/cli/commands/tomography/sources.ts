// The sources of `tomography`'s counts: a recipe, simulated or on hardware, a circuit file, and a file of counts.
import { rehearsalModelOf } from '../../../campaign/hardware/finalists.js';
import { deadPartsIn } from '../../../circuit/calibration.js';
import type { PauliVector } from '../../../circuit/pauli.js';
import { type CompilationNote, readCircuitFor, stateOnDevice } from '../../../client/circuits/for-device.js';
import { buildStartRequest } from '../../../client/start-request.js';
import { InputError, withFileName } from '../../../common/errors.js';
import { stateCircuitOf } from '../../../config/files/circuits.js';
import { loadCounts } from '../../../config/files/counts/read.js';
import { loadConfigWithDevices } from '../../../config/files/rung-checks.js';
import { parseChoice } from '../../../config/input/scalars.js';
import { withStartChanged } from '../../../config/rung.js';
import { driftFactor, driftedDevice } from '../../../devices/drift.js';
import type { StabilizerCode } from '../../../experiment/code/stabilizer-code.js';
import type { Protocol } from '../../../experiment/protocol.js';
import type { Recipe } from '../../../experiment/recipe.js';
import { type BasisCounts, basesFor } from '../../../experiment/tomography/bases.js';
import type { TomographyCounts } from '../../../experiment/tomography/on-device.js';
import type { QubitReadout } from '../../../experiment/tomography/readout.js';
import {
  type Noise,
  calibratedReadout,
  simulateCounts,
  simulateState,
} from '../../../experiment/tomography/simulated.js';
import {
  type StateCircuit,
  deliveredStateCircuit,
  withStateQubits,
} from '../../../experiment/tomography/state-circuit.js';
import { rungProtocol } from '../../../ratchet/rung/config.js';
import { NOISE_MODELS, type NoiseModel } from '../../../sim/noise.js';
import { readNoise } from '../../circuit-noise.js';
import { type OutputOptions, warn } from '../../output.js';
import { compileStartingRecipe } from '../../starting-recipe.js';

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
  /** For a circuit file that its device could not run as written. */
  compilation?: CompilationNote;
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
  /** The code whose data qubits `labels` are, if they are. */
  code?: StabilizerCode;
  /** `subsets` are places in `labels`. It is called once all other input has been checked. */
  measure(subsets: readonly number[][]): Measured | Promise<Measured>;
}

const DEFAULT_SHOTS = 2048;
/** Over all subsets. The simulator holds their joint state. */
const MAX_CIRCUIT_QUBITS = 10;

function simulated(
  preparation: StateCircuit,
  noise: Noise,
  subsets: readonly number[][],
  sampling: { shots: number; seed: number },
  about: Pick<Provenance, 'source' | 'spec' | 'data_qubits' | 'compilation'>,
): Measured {
  const where = { device: noise?.device.name ?? null, noise_model: noise?.model ?? 'none' };
  return {
    provenance: { ...about, simulated: true, ...where, shots: sampling.shots },
    counts: simulateCounts(preparation, noise, basesFor(preparation.qubits.length, subsets), sampling),
    readout: preparation.qubits.map((qubit) => calibratedReadout(qubit, noise)),
    exact: simulateState(preparation, noise),
  };
}

/** What a source knows of a recipe's data qubits before any is measured. */
function dataQubitsOf({ state }: Protocol): Pick<Source, 'labels' | 'ideal' | 'code'> {
  return { labels: state.code.dataQubits, ideal: state.physical, code: state.code };
}

export async function recipeSource(name: string, options: TomographyOptions): Promise<Source> {
  const config = loadConfigWithDevices(name, { set: options.set });
  const start = config.bootstrap_incumbent;
  const noise_model = parseChoice('--noise', options.noise ?? start.noise_model, NOISE_MODELS);
  const asked = withStartChanged(config, { noise_model });
  const { spec, compiled, noiseDevice: device } = await compileStartingRecipe(asked, { ...options, config: name });
  const sampling = { shots: options.shots ?? spec.shots * spec.repeats, seed: options.seed ?? config.seed ?? 0 };
  const drift = config.tier_policy.calibration_drift;
  const drifted = Array.from({ length: drift > 0 ? spec.repeats : 0 }, (_, repeat) =>
    driftedDevice(device, driftFactor(drift, sampling.seed, repeat)),
  );
  const preparation = deliveredStateCircuit(rungProtocol(config), compiled, spec);
  const about = { source: 'recipe', spec, data_qubits: compiled.dataQubits } as const;
  return {
    name,
    ...dataQubitsOf(rungProtocol(config)),
    measure: (subsets) =>
      simulated(preparation, { device, model: spec.noise_model, drifted }, subsets, sampling, about),
  };
}

export function circuitSource(name: string, options: TomographyOptions): Source {
  const noise = readNoise(options);
  const file = readCircuitFor(name, noise?.device ?? null);
  const { circuit } = file;
  const whole = stateCircuitOf(file.text, name, file);
  const labels = options.qubits ? [...new Set(options.qubits.flat())] : whole.qubits;
  const used = [...new Set([whole, ...circuit.operations].flatMap(({ qubits }) => qubits))].sort((a, b) => a - b);
  if (whole.qubits.length === 0) throw new InputError(`${name}: the circuit acts on no qubit. Add its gates.`);
  const unused = labels.find((qubit) => !used.includes(qubit));
  if (unused !== undefined) {
    throw new InputError(`--qubits: ${name} does not use qubit ${unused}. Choose from: ${used.join(', ')}.`);
  }
  if (labels.length > MAX_CIRCUIT_QUBITS) {
    throw new InputError(
      `${name}: one run measures at most ${MAX_CIRCUIT_QUBITS} qubits, not ${labels.length}. Choose some with --qubits.`,
    );
  }
  const preparation = withStateQubits(whole, labels);
  const sampling = { shots: options.shots ?? DEFAULT_SHOTS, seed: options.seed ?? 0 };
  const measure = async (subsets: readonly number[][]): Promise<Measured> => {
    const { state, compilation } = noise
      ? await stateOnDevice(file, preparation, noise.device)
      : { state: preparation };
    const measured = withFileName(name, () =>
      simulated(state, noise, subsets, sampling, { source: 'circuit', compilation }),
    );
    const dead = noise ? deadPartsIn(compilation ? state.operations : circuit.operations, noise.device) : [];
    if (dead.length > 0) warn(`${name} uses dead parts of its device, and was run as given: ${dead.join(', ')}.`);
    return measured;
  };
  return {
    name,
    labels,
    whole: whole.qubits,
    ideal: withFileName(name, () => simulateState(preparation, null)),
    measure,
  };
}

export function countsSource(name: string, { readoutError, mitigate }: TomographyOptions): Source {
  const { counts, width } = loadCounts(name);
  if (mitigate && !readoutError) {
    throw new InputError('--mitigate: counts do not say what their readout errors are. Add --readout-error.');
  }
  if (readoutError && readoutError.length !== 1 && readoutError.length !== width) {
    throw new InputError(`--readout-error: give one entry, or one for each of the ${width} qubits of ${name}.`);
  }
  const labels = [...Array(width).keys()];
  const readout = readoutError ? labels.map((qubit) => readoutError[qubit] ?? readoutError[0]) : null;
  const provenance = { source: 'counts', simulated: null, device: null, noise_model: null, shots: null } as const;
  return { name, labels, ideal: null, measure: () => ({ provenance, counts, readout, exact: null }) };
}

/** It measures every basis whatever the subsets are, so that the same campaign can be fitted again in any way. */
export function hardwareSource(name: string, options: TomographyOptions): Source {
  if (options.noise !== undefined) throw new InputError('--noise does not go with --hardware. Leave it out.');
  const { seed, campaign } = options;
  const config = loadConfigWithDevices(name, { set: options.set });
  const tier_policy = { ...config.tier_policy, expensive_shots: options.shots ?? config.tier_policy.expensive_shots };
  const start = buildStartRequest('tomography', {
    configs: [{ ...config, tier_policy }],
    seed,
    campaign,
    hardware: true,
  });
  const measure = async (): Promise<Measured> => {
    let result: unknown;
    const { startAndFollow } = await import('../../campaign/start.js');
    await startAndFollow(start, { campaign, onResult: (delivered) => (result = delivered) });
    const { counts, readout, ...where } = result as TomographyCounts;
    const provenance = {
      source: 'recipe',
      ...where,
      noise_model: where.simulated ? rehearsalModelOf(where.spec) : null,
    } as const;
    return { provenance, counts, readout, exact: null };
  };
  return { name, ...dataQubitsOf(rungProtocol(config)), measure };
}
