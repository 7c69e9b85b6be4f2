import { InfeasibleError, InputError } from '../../common/errors.js';
import { compileRecipe } from '../../experiment/compile-recipe.js';
import { type CompiledRecipe, circuitOf } from '../../experiment/compiled-recipe.js';
import { whyInfeasible, whyMalformed } from '../../experiment/feasibility.js';
import { type RecipeCost, recipeCostOf } from '../../experiment/recipe-cost.js';
import { CIRCUIT_NAMES, type CircuitName, forEachCircuit } from '../../experiment/metrics.js';
import { noiseDeviceFor } from '../../experiment/noise-device.js';
import type { Recipe } from '../../experiment/recipe.js';
import { writeCircuits } from '../../files/circuits.js';
import { loadConfigWithDevices } from '../../files/config-checks.js';
import { loadDevice } from '../../files/devices.js';
import { standIns } from '../../ratchet/stand-ins.js';
import { costOf } from '../../sim/cost.js';
import { type OutputOptions, printResult, table, warn } from '../output.js';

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

/** The circuits that an evaluation with this seed would run. What it would call infeasible is refused. */
export function compileOrRefuse(recipe: Recipe, seed: number, source: string): CompiledRecipe {
  const malformed = whyMalformed(recipe, loadDevice);
  if (malformed !== null) throw new InputError(`${source}: ${malformed}.`);
  try {
    const reason = whyInfeasible(recipe, loadDevice);
    if (reason !== null) throw new InfeasibleError(reason);
    const compiled = compileRecipe(recipe, loadDevice(recipe.target_backend), seed);
    noiseDeviceFor(compiled, loadDevice(recipe.noise_backend ?? recipe.target_backend));
    return compiled;
  } catch (error) {
    if (!(error instanceof InfeasibleError)) throw error;
    const mend = 'Change its target_backend, noise_backend or circuit with --set.';
    throw new InputError(`${source}: the starting recipe is infeasible: ${error.message}. ${mend}`);
  }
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

/** As in `run-experiment`, a rung file's own recipe gives way when it cannot run, and one that the user set does not. */
function recipeToCompile({ config, set }: CompileCommandOptions): Recipe {
  const { bootstrap_incumbent: start, search_space } = loadConfigWithDevices(config, set);
  const reason = set.length === 0 && whyMalformed(start, loadDevice) === null && whyInfeasible(start, loadDevice);
  if (!reason) return start;
  const [standIn] = standIns(start, search_space.dimensions, (recipe) => whyInfeasible(recipe, loadDevice) === null);
  if (standIn) warn(`The starting recipe is infeasible (${reason}), so it gives way: ${standIn.mutation}.`);
  return standIn?.spec ?? start;
}

export function compileToFolder(options: CompileCommandOptions): void {
  const spec = recipeToCompile(options);
  const compiled = compileOrRefuse(spec, options.seed ?? 0, options.config);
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
