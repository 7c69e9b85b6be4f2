import { circuitOf } from '../../experiment/compiled-recipe.js';
import { type RecipeCost, recipeCostOf } from '../../experiment/recipe-cost.js';
import { CIRCUIT_NAMES, type CircuitName, forEachCircuit } from '../../experiment/metrics.js';
import type { Recipe } from '../../experiment/recipe.js';
import { writeCircuits } from '../../files/circuits.js';
import { loadConfigWithDevices } from '../../files/config-checks.js';
import { loadDevice } from '../../files/devices.js';
import { costOf } from '../../sim/cost.js';
import { type OutputOptions, printResult, table } from '../output.js';
import { compileStart } from '../starting-recipe.js';

interface CompileCommandOptions extends OutputOptions {
  config: string;
  set: string[];
  seed?: number;
  out: string;
}

interface Compilation {
  device: string;
  placement: number[];
  data_qubits: number[];
  cost: RecipeCost;
  circuits: Record<CircuitName, { path: string; depth: number; size: number; two_qubit_count: number }>;
  spec: Recipe;
}

function render({ device, placement, data_qubits, circuits }: Compilation): string {
  const ancillas = placement.slice(data_qubits.length);
  const rows = CIRCUIT_NAMES.map((name) => circuits[name]).map((each) => [each.path, each.two_qubit_count, each.depth]);
  return [
    table(['circuit', 'two-qubit gates', 'depth'], rows),
    `On ${device}, the data start on qubits ${placement.slice(0, data_qubits.length).join(', ')} ` +
      `and end on ${data_qubits.join(', ')}.`,
    ...(ancillas.length > 0 ? [`Ancillas start on ${ancillas.join(', ')}.`] : []),
  ].join('\n');
}

export function compileToFolder(options: CompileCommandOptions): void {
  const { spec, compiled } = compileStart(loadConfigWithDevices(options.config, options.set), options);
  const paths = writeCircuits(compiled, options.out);
  const circuits = forEachCircuit((name) => {
    const { depth, size, twoQubitGates } = costOf(circuitOf(compiled, name).operations);
    return { path: paths[name], depth, size, two_qubit_count: twoQubitGates };
  });
  const result: Compilation = {
    device: loadDevice(spec.target_backend).name,
    placement: compiled.placement,
    data_qubits: compiled.dataQubits,
    cost: recipeCostOf(compiled, Object.values(circuits)),
    circuits,
    spec,
  };
  printResult(options, result, render);
}
