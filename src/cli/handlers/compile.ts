import { circuitCost } from '../../circuit/circuit.js';
import { compileStart } from '../../client/recipes.js';
import { loadDevice } from '../../config/files/devices.js';
import { loadConfigWithDevices } from '../../config/files/rung-checks.js';
import { writeCircuits } from '../../config/files/write.js';
import { CIRCUIT_NAMES, type CircuitName, forEachCircuit } from '../../experiment/metrics.js';
import { circuitOf } from '../../experiment/preparation/compiled.js';
import { type RecipeCost, recipeCostOf } from '../../experiment/recipe-cost.js';
import type { Recipe } from '../../experiment/recipe.js';
import { type OutputOptions, printResult, table } from '../output.js';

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
    const { depth, size, twoQubitGates } = circuitCost(circuitOf(compiled, name).operations);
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
