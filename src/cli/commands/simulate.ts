// `simulate`: a circuit file's outcome probabilities, and how well each noise model predicts a user's counts.
import { type Command, Option } from 'commander';
import { deadPartsIn } from '../../circuit/calibration.js';
import { type Circuit, type Outcomes, bitCountOf, compactQubits, measure } from '../../circuit/circuit.js';
import { withComputedBits } from '../../circuit/qasm/computed-bits.js';
import { schedule } from '../../circuit/schedule.js';
import { readStim } from '../../circuit/stim/read.js';
import {
  type CircuitFile,
  type CompilationNote,
  circuitOnDevice,
  describeCompilation,
  readCircuitFor,
} from '../../client/circuits/for-device.js';
import { InputError, withFileName } from '../../common/errors.js';
import { formatFixed } from '../../common/format.js';
import { Random } from '../../common/random.js';
import { hasOwnNoise, warnOfNoiseLeftOut } from '../../config/files/circuits.js';
import { parsePlainCounts, readCountsText } from '../../config/files/counts/read.js';
import { readBySchema, withSource } from '../../config/input/schema-reader.js';
import { ASSUMPTION_NAMES, DEFAULT_ASSUMPTIONS, DEFAULT_FIGURES, withAssumptions } from '../../devices/assumptions.js';
import type { Assumptions, Device } from '../../devices/device.js';
import { ASSUMPTION_FIELDS } from '../../experiment/recipe-schema.js';
import { doubtOfBitOrder } from '../../sim/bit-order.js';
import { type CountsComparison, compareWithModels, totalVariation } from '../../sim/compare.js';
import type { Averaging } from '../../sim/fast/offsets.js';
import { simulateNoiseless } from '../../sim/noiseless.js';
import { NOISE_MODELS, type NoiseModel } from '../../sim/noise.js';
import {
  type AssumptionReport,
  describeOrigins,
  describeSensitivity,
  reportAssumptions,
} from '../../sim/provenance.js';
import { type Range, rangeOf } from '../../sim/range.js';
import { sampleCounts } from '../../sim/sample.js';
import { simulate, simulateChannels } from '../../sim/simulate.js';
import { channelsOfStep } from '../../sim/stim/channels.js';
import { renderComparison } from '../campaign/render-noise.js';
import { readNoise } from '../circuit-noise.js';
import { DEVICE_FORMS, seedOption, wholeNumber } from '../options.js';
import { type OutputOptions, printResult, table, warn } from '../output.js';

interface SimulateOptions extends OutputOptions {
  device?: string;
  noise?: string;
  counts?: string;
  shots?: number;
  seed?: number;
}

interface Simulation {
  device: string | null;
  noise_model: NoiseModel;
  /** Set where a Stim file ran under the noise that is written in it, and so under no model. */
  own_noise?: true;
  /** False where the circuit ran as written. */
  was_compiled: boolean;
  compilation?: CompilationNote;
  probabilities: Outcomes;
  counts?: Outcomes;
  /** Under `realistic`: the probabilities at the least and the most error that most real runs have. Null if too costly. */
  range?: Range<Outcomes> | null;
  /** Under `realistic`. Its figures are total variation distances from `probabilities`. */
  assumptions?: AssumptionReport;
  comparison?: CountsComparison;
}

const ROWS_SHOWN = 32;

const ASSUMED_HELP: Record<keyof Assumptions, string> = {
  assumed_init_share: 'the share of prob_meas1_prep0 that is a start in |1>',
  assumed_zz_khz: 'the ZZ between coupled qubits',
  assumed_offset_khz: "the spread of each qubit's frequency",
  assumed_layer_excess: 'by what share a two-qubit gate is worse in a circuit than alone',
  assumed_readout_excess: 'by what share misreads are likelier than at the calibration',
  assumed_neighbour_share: "the chance that a fault reaches a neighbour, over its gate's error",
  assumed_z_bias: "the share of a CZ's faults that lean to Z",
  assumed_gate_leakage: 'the chance that a two-qubit gate leaks a qubit',
  assumed_readout_leakage: 'the chance that a measurement leaks its qubit',
};

const assumedOption = (field: keyof Assumptions): Option =>
  new Option(
    `--${field.replaceAll('_', '-')} <number>`,
    `under realistic, where IBM publishes none: ${ASSUMED_HELP[field]} (default: ${{ ...DEFAULT_ASSUMPTIONS, ...DEFAULT_FIGURES }[field] ?? "the family's"})`,
  );

/** The figures that flags change. `isUsed` says whether anything is simulated under `realistic`. */
function assumedIn(options: SimulateOptions, isUsed: boolean): Partial<Assumptions> {
  const changes = ASSUMPTION_NAMES.flatMap((field) => {
    const option = assumedOption(field);
    const text = options[option.attributeName() as keyof SimulateOptions];
    if (text === undefined) return [];
    if (!isUsed) throw new InputError(`${option.long} changes only the realistic model. Add --noise realistic.`);
    return [[field, withSource(option.long!, () => readBySchema(ASSUMPTION_FIELDS[field], text))]];
  });
  return Object.fromEntries(changes);
}

/** A circuit that measures nothing gives nothing on a device. With none, its qubits are measured at the end. */
function withMeasurements({ circuit, declaredQubits, path }: CircuitFile, device: Device | null): Circuit {
  if (circuit.operations.some(({ kind }) => kind === 'measure')) return circuit;
  const qubits = declaredQubits > 0 ? [...Array(declaredQubits).keys()] : compactQubits(circuit.operations).qubits;
  if (device || qubits.length === 0) {
    throw new InputError(
      `${path}: The circuit measures nothing. Add lines such as "bit[1] c;" and "c[0] = measure $0;".`,
    );
  }
  warn(`${path} measures nothing, so all its qubits are measured at the end, the first rightmost.`);
  const operations = circuit.operations.flatMap((each) =>
    each.kind !== 'if' ? each : each.value === 0 ? each.then : each.else,
  );
  return { registers: [{ name: 'meas', size: qubits.length }], operations: [...operations, ...qubits.map(measure)] };
}

function simulateCircuit(circuit: Circuit, device: Device | null, model: NoiseModel): Outcomes {
  if (device && model !== 'none') return simulate(circuit, device, model);
  // Refuses what the device lacks.
  if (device) schedule(circuit.operations, device);
  return simulateNoiseless(circuit);
}

/** With no device and no model asked for, a Stim file keeps the noise that is written in it. */
function simulateOwnNoise({ text, path }: CircuitFile): Outcomes {
  const { steps, bitCount } = readStim(text, path);
  return withFileName(path, () => simulateChannels(steps.flatMap(channelsOfStep), bitCount));
}

function rangeText(bits: string, { low, high }: Range<Outcomes>): string {
  return `${formatFixed(low[bits], 6)} to ${formatFixed(high[bits], 6)}`;
}

function render({
  own_noise,
  device,
  noise_model,
  compilation,
  probabilities,
  range,
  counts,
  assumptions,
  comparison,
}: Simulation): string {
  const likeliest = Object.entries(probabilities).sort(([, a], [, b]) => b - a);
  const rows = likeliest
    .slice(0, ROWS_SHOWN)
    .map(([bits, probability]) => [
      bits,
      formatFixed(probability, 6),
      ...(range ? [rangeText(bits, range)] : []),
      ...(counts ? [counts[bits] ?? 0] : []),
    ]);
  const rest = likeliest.length > rows.length ? ` --json lists all ${likeliest.length} outcomes.` : '';
  return [
    table(
      ['bits', 'probability', ...(range ? ['from a good day to a bad one'] : []), ...(counts ? ['count'] : [])],
      rows,
    ),
    `${device === null ? `No device and ${own_noise ? "the file's own" : 'no'} noise` : `${device}, noise model ${noise_model}`}; the first bit is rightmost.${rest}`,
    ...(compilation ? [describeCompilation(compilation)] : []),
    ...(assumptions
      ? [...describeOrigins(assumptions), describeSensitivity(assumptions, 'the probabilities move by')]
      : []),
    ...(comparison ? ['', renderComparison(comparison)] : []),
  ].join('\n');
}

function noiseOf(options: SimulateOptions): { device: Device | null; model: NoiseModel } {
  const { device = null, model = 'none' } = readNoise(options) ?? {};
  const assumed = assumedIn(options, model === 'realistic' || options.counts !== undefined);
  if (!device && options.counts !== undefined)
    throw new InputError('--counts needs a device. Add --device, such as --device fake_fez.');
  return { device: device && withAssumptions(device, assumed), model };
}

async function simulateFile(file: string, options: SimulateOptions): Promise<void> {
  const { device, model } = noiseOf(options);
  const read = readCircuitFor(file, device);
  const written = withMeasurements(read, device);
  const { computedBits, declaredBits } = read;
  const filled = (outcomes: Outcomes): Outcomes => withComputedBits(outcomes, computedBits, declaredBits);
  const isOwnNoise = !device && options.noise === undefined && written === read.circuit && hasOwnNoise(read.text, file);
  if (!isOwnNoise) warnOfNoiseLeftOut(read.text, file);
  // Past the declared bits are results that were overwritten, which no counts hold.
  const registers = bitCountOf(read.circuit) > declaredBits ? written.registers.slice(0, -1) : written.registers;
  const measured =
    options.counts === undefined ? null : parsePlainCounts(readCountsText(options.counts), options.counts, registers);
  const { circuit, compilation } = device ? await circuitOnDevice(read, device) : { circuit: written };
  if (compilation && measured) {
    warn(
      `${file} was compiled here, so its gates and qubits may not be those that gave the counts. Give the circuit as it ran.`,
    );
  }
  const probabilities = isOwnNoise
    ? simulateOwnNoise(read)
    : filled(withFileName(file, () => simulateCircuit(circuit, device, model)));
  const heading = {
    device: device?.name ?? null,
    noise_model: model,
    ...(isOwnNoise && { own_noise: true as const }),
    was_compiled: compilation !== undefined,
    compilation,
  };
  const result: Simulation = { ...heading, probabilities };
  if (options.shots !== undefined)
    result.counts = sampleCounts(probabilities, options.shots, new Random(options.seed ?? 0, 'simulate'));
  if (device) {
    const dead = deadPartsIn(circuit.operations, device);
    if (dead.length > 0) warn(`${file} uses dead parts of ${device.name}, and was run as given: ${dead.join(', ')}.`);
    if (model === 'realistic') {
      const resultOn = (changed: Device, averaging?: Averaging): Outcomes =>
        filled(simulate(circuit, changed, model, averaging));
      result.range = rangeOf(device, resultOn);
      result.assumptions = reportAssumptions(circuit.operations, device, {
        nominal: probabilities,
        resultOn,
        figureOf: totalVariation,
      });
    }
    if (measured) {
      const doubt = doubtOfBitOrder([{ counts: measured, predicted: probabilities }], registers);
      if (doubt) warn(`${options.counts}: ${doubt}`);
      result.comparison = compareWithModels(measured, (each) =>
        each === model ? probabilities : filled(simulate(circuit, device, each)),
      );
    }
  }
  printResult(options, result, render);
}

/** Sampling costs the same at any size, so this is only a guard against a slip of the finger. */
const MAX_SHOTS = 1e12;

export function register(program: Command): void {
  const command = program
    .command('simulate')
    .description('give the exact outcome probabilities of a circuit, compiled for the device if need be')
    .argument('<file>', 'any circuit in OpenQASM 2 or 3, or Stim; with noise, up to 12 qubits entangled at once')
    .option('--device <device>', `${DEVICE_FORMS} (default: no noise, or a Stim file's own)`)
    .option('--noise <model>', `one of ${NOISE_MODELS.join(', ')} (default: aer, or uniform on an abstract device)`)
    .option('--counts <file>', 'counts that you measured, as JSON or CSV, to compare with each noise model')
    .option('--shots <n>', 'also draw this many seeded shots', wholeNumber(1, MAX_SHOTS))
    .addOption(seedOption());
  for (const field of ASSUMPTION_NAMES) command.addOption(assumedOption(field));
  command.action(simulateFile);
}
