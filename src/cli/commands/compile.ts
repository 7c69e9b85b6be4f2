// `compile`: a rung file's starting recipe as OpenQASM.
import type { Command } from 'commander';
import { toQasm } from '../../circuit/qasm/write.js';
import { mapValues } from '../../common/collections.js';
import { loadDevice } from '../../config/files/devices.js';
import { loadConfigWithDevices } from '../../config/files/rung-checks.js';
import { writeCircuits } from '../../config/files/write.js';
import {
  type CircuitSize,
  type RecipeCost,
  circuitSize,
  circuitsOf,
  recipeCostOf,
} from '../../experiment/preparation/compiled.js';
import type { Recipe } from '../../experiment/recipe.js';
import { configOption, deviceOption, seedOption, setOption } from '../options.js';
import { type OutputOptions, printResult, table } from '../output.js';
import { compileStartingRecipe } from '../starting-recipe.js';

interface CompileCommandOptions extends OutputOptions {
  config: string;
  set: string[];
  seed?: number;
  out: string;
}

interface CompileResult {
  device: string;
  placement: number[];
  data_qubits: number[];
  cost: RecipeCost;
  circuits: Record<string, { path: string } & CircuitSize>;
  spec: Recipe;
}

function render({ device, placement, data_qubits, circuits }: CompileResult): string {
  const ancillas = placement.slice(data_qubits.length);
  const rows = Object.values(circuits).map((each) => [each.path, each.two_qubit_count, each.depth]);
  return [
    table(['circuit', 'two-qubit gates', 'depth'], rows),
    `On ${device}, the data start on qubits ${placement.slice(0, data_qubits.length).join(', ')} ` +
      `and end on ${data_qubits.join(', ')}.`,
    ...(ancillas.length > 0 ? [`Ancillas start on ${ancillas.join(', ')}.`] : []),
  ].join('\n');
}

async function compileToFolder(options: CompileCommandOptions): Promise<void> {
  const { spec, compiled } = await compileStartingRecipe(loadConfigWithDevices(options.config, options), options);
  const paths = writeCircuits(mapValues(circuitsOf(compiled), toQasm), options.out);
  const circuits = mapValues(circuitsOf(compiled), (circuit, name) => ({ path: paths[name], ...circuitSize(circuit) }));
  const result: CompileResult = {
    device: loadDevice(spec.target_backend).name,
    placement: compiled.placement,
    data_qubits: compiled.dataQubits,
    cost: recipeCostOf(compiled, Object.values(circuits)),
    circuits,
    spec,
  };
  printResult(options, result, render);
}

export function register(program: Command): void {
  program
    .command('compile')
    .description("write the starting recipe's circuits as OpenQASM 3, in the target device's gates")
    .addOption(configOption())
    .addOption(setOption())
    .addOption(deviceOption())
    .addOption(seedOption())
    .requiredOption('--out <folder>', 'where to write acceptance.qasm and a circuit for each measurement setting')
    .action(async (_options: unknown, command: Command) => {
      await compileToFolder(command.optsWithGlobals());
    });
}
