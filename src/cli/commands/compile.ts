// `compile`: any circuit, or a rung file's starting recipe, as OpenQASM in a device's gates.
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { toQasm } from '../../circuit/qasm/write.js';
import { type CompiledCircuit, compileCircuit } from '../../client/circuits/compile.js';
import { mapValues } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { type WrittenStim, onOwnDevices, writeCircuits } from '../../config/files/circuit-folder.js';
import { readCircuitText } from '../../config/files/circuits.js';
import { loadDevice } from '../../config/files/devices.js';
import { loadConfigWithDevices } from '../../config/files/rung-checks.js';
import { prepareFolder, refuseToReplace, refuseToReplaceSource, writeAtomically } from '../../config/files/write.js';
import {
  type CircuitSize,
  type RecipeCost,
  circuitSize,
  circuitsOf,
  recipeCostOf,
} from '../../experiment/preparation/compiled.js';
import type { Recipe } from '../../experiment/recipe.js';
import { describeOtherFiles } from '../campaign/render-folder.js';
import { dataOption, protocolOption } from '../circuit-options.js';
import { DEVICE_FORMS, configOption, seedOption, setOption } from '../options.js';
import { type OutputOptions, printResult, table } from '../output.js';
import { compileStartingRecipe } from '../starting-recipe.js';

interface CompileCommandOptions extends OutputOptions {
  config: string;
  set: string[];
  seed?: number;
  out: string;
  device?: string;
  protocol?: string;
  data?: string;
}

interface CompileResult extends WrittenStim {
  device: string;
  placement: number[];
  data_qubits: number[];
  cost: RecipeCost;
  circuits: Record<string, { path: string } & CircuitSize>;
  spec: Recipe;
}

function render({ device, placement, data_qubits, circuits, ...stim }: CompileResult): string {
  const ancillas = placement.slice(data_qubits.length);
  const rows = Object.values(circuits).map((each) => [each.path, each.two_qubit_count, each.depth]);
  return [
    table(['circuit', 'two-qubit gates', 'depth'], rows),
    `On ${device}, the data start on qubits ${placement.slice(0, data_qubits.length).join(', ')} ` +
      `and end on ${data_qubits.join(', ')}.`,
    ...(ancillas.length > 0 ? [`Ancillas start on ${ancillas.join(', ')}.`] : []),
    ...describeOtherFiles(stim),
  ].join('\n');
}

async function compileToFolder(options: CompileCommandOptions): Promise<void> {
  const { spec, compiled } = await compileStartingRecipe(loadConfigWithDevices(options.config, options), options);
  const { paths, ...stim } = writeCircuits(onOwnDevices(mapValues(circuitsOf(compiled), toQasm), spec), options.out);
  const circuits = mapValues(circuitsOf(compiled), (circuit, name) => ({ path: paths[name], ...circuitSize(circuit) }));
  const result: CompileResult = {
    device: loadDevice(spec.target_backend).name,
    placement: compiled.placement,
    data_qubits: compiled.dataQubits,
    cost: recipeCostOf(compiled, Object.values(circuits)),
    circuits,
    ...stim,
    spec,
  };
  printResult(options, result, render);
}

function renderCompiled({
  device,
  protocol,
  layout,
  final_layout,
  two_qubit_count,
  depth,
  path,
}: Omit<CompiledCircuit, 'qasm'> & { path: string }): string {
  const [start, end] = [layout, final_layout].map((places) =>
    Object.entries(places)
      .map(([qubit, physical]) => `${qubit} on ${physical}`)
      .join(', '),
  );
  return [
    `Wrote ${path}, for ${device}: ${counted(two_qubit_count, 'two-qubit gate')}, depth ${depth}.`,
    `Its qubits start so: ${start}.`,
    start === end ? 'They end where they start.' : `They end so: ${end}.`,
    ...(protocol ? [`It prepares the state of ${protocol}, so the compilation was chosen for its logical error.`] : []),
  ].join('\n');
}

function compileFile(file: string, options: CompileCommandOptions): void {
  const { device, out } = options;
  if (device === undefined) throw new InputError('Say which device to compile for, as in --device fake_fez.');
  prepareFolder(dirname(out), '--out');
  refuseToReplace(out, '--out', (text) => /\.qasm$/i.test(out) || text.startsWith('OPENQASM'));
  const { qasm, ...compiled } = compileCircuit({ ...options, device, qasm: readCircuitText(file), source: file });
  refuseToReplaceSource(file, out, qasm);
  writeAtomically(out, qasm);
  printResult(options, { ...compiled, path: out }, renderCompiled);
}

export function register(program: Command): void {
  program
    .command('compile')
    .description("write a circuit, or a rung file's starting recipe, as OpenQASM 3 in a device's gates")
    .argument('[file]', 'any circuit in OpenQASM or Stim')
    .addOption(configOption().makeOptionMandatory(false))
    .option('--device <device>', DEVICE_FORMS)
    .addOption(protocolOption('for a file that prepares its state, to compile for the least logical error'))
    .addOption(dataOption())
    .addOption(setOption())
    .addOption(seedOption())
    .requiredOption('--out <path>', 'the file to write; with --config, a folder for acceptance.qasm and the settings')
    .action(async (file: string | undefined, options: CompileCommandOptions) => {
      if ((file === undefined) === (options.config === undefined)) {
        throw new InputError('Name either a circuit, as in "compile mine.qasm", or a rung file with --config.');
      }
      if (file !== undefined) return compileFile(file, options);
      if (options.data !== undefined) throw new InputError('--data goes with a circuit file, and not with --config.');
      if (options.protocol !== undefined) options.set.push(`protocol=${options.protocol}`);
      await compileToFolder(options);
    });
}
