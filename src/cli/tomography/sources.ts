// The three sources of counts: a recipe, a circuit file and a file of counts.
import { deadPartsIn } from '../../circuit/calibration.js';
import { parseProgram } from '../../circuit/qasm/parse.js';
import { compileStart } from '../../client/recipes.js';
import { InputError } from '../../common/errors.js';
import { loadCounts } from '../../config/files/counts.js';
import { loadDevice } from '../../config/files/devices.js';
import { loadConfigWithDevices } from '../../config/files/rung-checks.js';
import { withFileName } from '../../config/files/target-state.js';
import { readTextFile } from '../../config/files/text.js';
import { parseChoice } from '../../config/input/scalars.js';
import { driftFactor, driftedDevice } from '../../devices/drift.js';
import { encodedMagicState } from '../../experiment/code/encoded-state.js';
import { basesFor } from '../../experiment/tomography/bases.js';
import { type Noise, calibratedReadout, simulateCounts, simulateState } from '../../experiment/tomography/simulated.js';
import { type StateCircuit, deliveredStateCircuit, toStateCircuit } from '../../experiment/tomography/state-circuit.js';
import { DATA_QUBITS } from '../../protocols/t-422/code.js';
import { NOISE_MODELS } from '../../sim/noise.js';
import { warn } from '../output.js';
import type { Measured, Provenance, Source, TomographyOptions } from './source.js';

const DEFAULT_SHOTS = 2048;
/** Over all subsets. The simulator holds their joint state. */
const MAX_CIRCUIT_QUBITS = 10;

function simulated(
  preparation: StateCircuit,
  noise: Noise,
  subsets: readonly number[][],
  sampling: { shots: number; seed: number },
  about: Pick<Provenance, 'source' | 'spec' | 'data_qubits'>,
): Measured {
  const where = { device: noise?.device.name ?? null, noise_model: noise?.model ?? 'none' };
  return {
    provenance: { ...about, simulated: true, ...where, shots: sampling.shots },
    counts: simulateCounts(preparation, noise, basesFor(preparation.qubits.length, subsets), sampling),
    readout: preparation.qubits.map((qubit) => calibratedReadout(qubit, noise)),
    exact: simulateState(preparation, noise),
  };
}

export function recipeSource(name: string, options: TomographyOptions): Source {
  const config = loadConfigWithDevices(name, options.set);
  const start = config.bootstrap_incumbent;
  const noise_model = parseChoice('--noise', options.noise ?? start.noise_model, NOISE_MODELS);
  const asked = { ...config, bootstrap_incumbent: { ...start, noise_model } };
  const { spec, compiled, noiseDevice: device } = compileStart(asked, { ...options, config: name });
  const sampling = { shots: options.shots ?? spec.shots * spec.repeats, seed: options.seed ?? 0 };
  const drift = config.tier_policy.calibration_drift;
  const drifted = Array.from({ length: drift > 0 ? spec.repeats : 0 }, (_, repeat) =>
    driftedDevice(device, driftFactor(drift, sampling.seed, repeat)),
  );
  const preparation = deliveredStateCircuit(compiled, spec);
  const about = { source: 'recipe', spec, data_qubits: compiled.dataQubits } as const;
  return {
    name,
    labels: DATA_QUBITS,
    ideal: encodedMagicState(),
    measure: (subsets) =>
      simulated(preparation, { device, model: spec.noise_model, drifted }, subsets, sampling, about),
  };
}

function noiseOf(options: TomographyOptions): Noise {
  const model = parseChoice('--noise', options.noise ?? (options.device === undefined ? 'none' : 'aer'), NOISE_MODELS);
  if (options.device !== undefined) return { device: loadDevice(options.device), model };
  if (model === 'none') return null;
  throw new InputError(`--noise ${model} needs a device. Add --device, such as --device fake_brisbane.`);
}

export function circuitSource(name: string, options: TomographyOptions): Source {
  const noise = noiseOf(options);
  const { circuit, declaredQubits } = parseProgram(readTextFile(name), name, noise === null);
  const whole = toStateCircuit(circuit, declaredQubits);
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
  const preparation = { ...whole, qubits: labels };
  const sampling = { shots: options.shots ?? DEFAULT_SHOTS, seed: options.seed ?? 0 };
  const measure = (subsets: readonly number[][]): Measured => {
    const measured = withFileName(name, () => simulated(preparation, noise, subsets, sampling, { source: 'circuit' }));
    const dead = noise ? deadPartsIn(circuit.operations, noise.device) : [];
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
