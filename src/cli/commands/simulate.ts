// `simulate`: a circuit file's outcome probabilities, and how well each noise model predicts a user's counts.
import { type Command, Option } from 'commander';
import { deadPartsIn } from '../../circuit/calibration.js';
import { type Circuit, type Outcomes, bitCountOf } from '../../circuit/circuit.js';
import { parseProgram } from '../../circuit/qasm/parse.js';
import { InputError } from '../../common/errors.js';
import { formatFixed } from '../../common/format.js';
import { Random } from '../../common/random.js';
import { parsePlainCounts, readCountsText } from '../../config/files/counts.js';
import { loadDevice } from '../../config/files/devices.js';
import { readTextFile } from '../../config/files/text.js';
import { readBySchema, withSource } from '../../config/input/schema-reader.js';
import { parseChoice } from '../../config/input/scalars.js';
import { ASSUMPTION_NAMES, DEFAULT_ASSUMPTIONS, withAssumptions } from '../../devices/assumptions.js';
import type { Assumptions, Device } from '../../devices/device.js';
import { ASSUMPTION_FIELDS } from '../../experiment/recipe-schema.js';
import { type CountsComparison, compareWithModels, totalVariation } from '../../sim/compare.js';
import { NOISE_MODELS, type NoiseModel } from '../../sim/noise.js';
import {
  type AssumptionReport,
  describeOrigins,
  describeSensitivity,
  reportAssumptions,
} from '../../sim/provenance.js';
import { sampleCounts } from '../../sim/sample.js';
import { simulate, simulateIdeal } from '../../sim/simulate.js';
import { renderComparison } from '../campaign/render-noise.js';
import { seedOption, wholeNumber } from '../options.js';
import { type OutputOptions, printResult, table, warn } from '../output.js';

interface SimulateOptions extends OutputOptions {
  device?: string;
  noise?: string;
  counts?: string;
  shots?: number;
  seed?: number;
  assumedInitShare?: string;
  assumedZzKhz?: string;
  assumedOffsetKhz?: string;
}

interface Simulation {
  device: string | null;
  noise_model: NoiseModel;
  probabilities: Outcomes;
  counts?: Outcomes;
  /** Under `realistic`. Its figures are total variation distances from `probabilities`. */
  assumptions?: AssumptionReport;
  comparison?: CountsComparison;
}

const ROWS_SHOWN = 32;

const ASSUMED_HELP: Record<keyof Assumptions, string> = {
  assumed_init_share: 'the share of prob_meas1_prep0 that is a start in |1>',
  assumed_zz_khz: 'the ZZ between coupled qubits',
  assumed_offset_khz: "the spread of each qubit's frequency",
};

const assumedOption = (field: keyof Assumptions): Option =>
  new Option(
    `--${field.replaceAll('_', '-')} <number>`,
    `under realistic, where IBM publishes none: ${ASSUMED_HELP[field]} (default: ${DEFAULT_ASSUMPTIONS[field] ?? "the family's"})`,
  );

/** The figures that flags change. `isUsed` says whether anything is simulated under `realistic`. */
function assumedIn(options: SimulateOptions, isUsed: boolean): Partial<Assumptions> {
  const changes = ASSUMPTION_NAMES.flatMap((field) => {
    const option = assumedOption(field);
    const text = options[option.attributeName() as keyof SimulateOptions];
    if (text === undefined) return [];
    if (!isUsed) throw new InputError(`${option.long} changes only the realistic model. Add --noise realistic.`);
    return [
      [
        field,
        withSource(
          () => option.long!,
          () => readBySchema(ASSUMPTION_FIELDS[field], text),
        ),
      ],
    ];
  });
  return Object.fromEntries(changes);
}

function simulateCircuit(file: string, circuit: Circuit, device: Device | null, model: NoiseModel): Outcomes {
  try {
    const probabilities = device ? simulate(circuit, device, model) : simulateIdeal(circuit);
    if (circuit.operations.some(({ kind }) => kind === 'measure')) return probabilities;
    throw new InputError('The circuit measures nothing. Add lines such as "bit[1] c;" and "c[0] = measure $0;".');
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

function render({ device, noise_model, probabilities, counts, assumptions, comparison }: Simulation): string {
  const likeliest = Object.entries(probabilities).sort(([, a], [, b]) => b - a);
  const rows = likeliest
    .slice(0, ROWS_SHOWN)
    .map(([bits, probability]) => [bits, formatFixed(probability, 6), ...(counts ? [counts[bits] ?? 0] : [])]);
  const rest = likeliest.length > rows.length ? ` --json lists all ${likeliest.length} outcomes.` : '';
  return [
    table(['bits', 'probability', ...(counts ? ['count'] : [])], rows),
    `${device === null ? 'No device and no noise' : `${device}, noise model ${noise_model}`}; the first bit is rightmost.${rest}`,
    ...(assumptions
      ? [...describeOrigins(assumptions), describeSensitivity(assumptions, 'the probabilities move by')]
      : []),
    ...(comparison ? ['', renderComparison(comparison)] : []),
  ].join('\n');
}

function noiseOf(options: SimulateOptions): { device: Device | null; model: NoiseModel } {
  const model = parseChoice('--noise', options.noise ?? (options.device === undefined ? 'none' : 'aer'), NOISE_MODELS);
  const assumed = assumedIn(options, model === 'realistic' || options.counts !== undefined);
  if (options.device !== undefined) return { device: withAssumptions(loadDevice(options.device), assumed), model };
  if (model === 'none' && options.counts === undefined) return { device: null, model };
  const asked = model === 'none' ? '--counts' : `--noise ${model}`;
  throw new InputError(`${asked} needs a device. Add --device, such as --device fake_fez.`);
}

function simulateFile(file: string, options: SimulateOptions): void {
  const { device, model } = noiseOf(options);
  const { circuit } = parseProgram(readTextFile(file), file, device === null);
  const measured =
    options.counts === undefined
      ? null
      : parsePlainCounts(readCountsText(options.counts), options.counts, bitCountOf(circuit));
  const probabilities = simulateCircuit(file, circuit, device, model);
  const result: Simulation = { device: device?.name ?? null, noise_model: model, probabilities };
  if (options.shots !== undefined)
    result.counts = sampleCounts(probabilities, options.shots, new Random(options.seed ?? 0, 'simulate'));
  if (device) {
    const dead = deadPartsIn(circuit.operations, device);
    if (dead.length > 0) warn(`${file} uses dead parts of ${device.name}, and was run as given: ${dead.join(', ')}.`);
    if (model === 'realistic') {
      result.assumptions = reportAssumptions(circuit.operations, device, 0, (changed, averaging) =>
        totalVariation(probabilities, simulate(circuit, changed, model, averaging)),
      );
    }
    if (measured)
      result.comparison = compareWithModels(measured, (each) =>
        each === model ? probabilities : simulate(circuit, device, each),
      );
  }
  printResult(options, result, render);
}

/** Sampling costs the same at any size, so this is only a guard against a slip of the finger. */
const MAX_SHOTS = 1e12;

export function register(program: Command): void {
  const command = program
    .command('simulate')
    .description("give the exact outcome probabilities of an OpenQASM circuit, on a device in that device's own gates")
    .argument('<file>', 'the circuit, with at most 12 qubits entangled at once and 16 measured bits')
    .option('--device <device>', "a name, or a folder holding IBM's conf*.json and props*.json (default: no noise)")
    .option('--noise <model>', `one of ${NOISE_MODELS.join(', ')} (default: aer)`)
    .option('--counts <file>', 'counts that you measured, as JSON, to compare with each noise model')
    .option('--shots <n>', 'also draw this many seeded shots', wholeNumber(1, MAX_SHOTS))
    .addOption(seedOption());
  for (const field of ASSUMPTION_NAMES) command.addOption(assumedOption(field));
  command.action(async (file: string) => simulateFile(file, command.optsWithGlobals()));
}
