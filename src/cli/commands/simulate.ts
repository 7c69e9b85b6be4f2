// `simulate`: a circuit file's outcome probabilities.
import { type Command, Option } from 'commander';
import { deadPartsIn } from '../../circuit/calibration.js';
import type { Circuit, Outcomes } from '../../circuit/circuit.js';
import { parseQasm } from '../../circuit/qasm/parse.js';
import { InputError } from '../../common/errors.js';
import { formatFixed } from '../../common/format.js';
import { Random } from '../../common/random.js';
import { loadDevice } from '../../config/files/devices.js';
import { readTextFile } from '../../config/files/text.js';
import { parseChoice } from '../../config/input/scalars.js';
import type { Device } from '../../devices/device.js';
import { NOISE_MODELS, type NoiseModel } from '../../sim/noise.js';
import { sampleCounts } from '../../sim/sample.js';
import { simulate } from '../../sim/simulate.js';
import { seedOption, wholeNumber } from '../options.js';
import { type OutputOptions, printResult, table, warn } from '../output.js';

interface SimulateOptions extends OutputOptions {
  device: string;
  noise: string;
  shots?: number;
  seed?: number;
}

interface Simulation {
  device: string;
  noise_model: NoiseModel;
  probabilities: Outcomes;
  counts?: Outcomes;
}

const ROWS_SHOWN = 32;

function simulateCircuit(file: string, circuit: Circuit, device: Device, model: NoiseModel): Outcomes {
  try {
    const probabilities = simulate(circuit, device, model);
    if (circuit.operations.some(({ kind }) => kind === 'measure')) return probabilities;
    throw new InputError('The circuit measures nothing. Add lines such as "bit[1] c;" and "c[0] = measure $0;".');
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

function render({ device, noise_model, probabilities, counts }: Simulation): string {
  const likeliest = Object.entries(probabilities).sort(([, a], [, b]) => b - a);
  const rows = likeliest
    .slice(0, ROWS_SHOWN)
    .map(([bits, probability]) => [bits, formatFixed(probability, 6), ...(counts ? [counts[bits] ?? 0] : [])]);
  const rest = likeliest.length > rows.length ? ` --json lists all ${likeliest.length} outcomes.` : '';
  const drawn = table(['bits', 'probability', ...(counts ? ['count'] : [])], rows);
  return `${drawn}\n${device}, noise model ${noise_model}; the first bit is rightmost.${rest}`;
}

function simulateFile(file: string, options: SimulateOptions): void {
  const model = parseChoice('--noise', options.noise, NOISE_MODELS);
  const device = loadDevice(options.device);
  const circuit = parseQasm(readTextFile(file), file);
  const probabilities = simulateCircuit(file, circuit, device, model);
  const dead = deadPartsIn(circuit.operations, device);
  if (dead.length > 0) warn(`${file} uses dead parts of ${device.name}, and was run as given: ${dead.join(', ')}.`);
  const random = new Random(options.seed ?? 0, 'simulate');
  const counts = options.shots === undefined ? undefined : sampleCounts(probabilities, options.shots, random);
  printResult(options, { device: device.name, noise_model: model, probabilities, counts }, render);
}

/** Sampling costs the same at any size, so this is only a guard against a slip of the finger. */
const MAX_SHOTS = 1e12;

export function register(program: Command): void {
  program
    .command('simulate')
    .description("give the exact outcome probabilities of an OpenQASM 3 circuit in a device's own gates")
    .argument('<file>', 'the circuit, with at most 12 qubits entangled at once and 16 measured bits')
    .requiredOption('--device <device>', "a name, or a folder holding IBM's conf*.json and props*.json")
    .addOption(new Option('--noise <model>', `one of ${NOISE_MODELS.join(', ')}`).default('aer'))
    .option('--shots <n>', 'also draw this many seeded shots', wholeNumber(1, MAX_SHOTS))
    .addOption(seedOption())
    .action(async (file: string, _options: unknown, command: Command) => {
      simulateFile(file, command.optsWithGlobals());
    });
}
