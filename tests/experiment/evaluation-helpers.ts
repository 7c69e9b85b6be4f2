import type { Outcomes } from '../../src/circuit/circuit.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { evaluateRecipe } from '../../src/experiment/evaluate.js';
import type { EvaluationOptions } from '../../src/experiment/metrics.js';
import { fieldSchemas } from '../../src/experiment/recipe-schema.js';
import type { Recipe } from '../../src/experiment/recipe.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';

export const EXACT: EvaluationOptions = { seed: 0, calibration_drift: 0, evaluation: 'exact' };

/** Evaluates the default recipe with some fields changed. It must be feasible. */
export function evaluated(changes: Partial<Recipe>, settings: Partial<EvaluationOptions> = {}, devices = loadDevice) {
  const result = evaluateRecipe(T_422, { ...DEFAULT_RECIPE, ...changes }, devices, { ...EXACT, ...settings });
  if (!result.feasible) throw new Error(result.reason);
  return result;
}

/** Recipes in which each field goes through all its values again and again, in an order of its own. */
export function recipesAcrossFields(count: number): Recipe[] {
  const named = [
    'seed_style',
    'encoder_style',
    'verification',
    'postselection',
    'ancilla_strategy',
    'layout_method',
    'routing_method',
  ];
  const values = {
    ...Object.fromEntries(named.map((field) => [field, fieldSchemas(T_422)[field].options])),
    optimization_level: [0, 1, 2, 3],
    approximation_degree: [1, 1, 0.9],
    target_backend: ['fake_brisbane', 'fake_fez', 'fake_perth'],
  };
  const columns = Object.entries(values).map(([field, options]) => {
    const column = Array.from({ length: count }, (_, i) => options[i % options.length]);
    return [field, new Random('recipes', field).shuffled(column)] as const;
  });
  return Array.from({ length: count }, (_, i) => ({
    ...DEFAULT_RECIPE,
    ...Object.fromEntries(columns.map(([field, column]) => [field, column[i]])),
  }));
}

/** The design's definitions, worked on bit strings and sharing no code with the product. */
export function metricsByDefinition(recipe: Recipe, outcomes: Record<string, Outcomes>) {
  const checks = { both: ['z_only', 'x_only'], z_only: ['z_only'], x_only: ['x_only'], none: [] }[recipe.verification];
  const bit = (bits, index) => Number(bits[bits.length - 1 - index]);
  const passes = (bits) =>
    checks.every((check, i) => !['all_measured', check].includes(recipe.postselection) || !bit(bits, i));
  const total = (name, value) =>
    Object.entries(outcomes[name]).reduce((sum, [bits, p]) => sum + (passes(bits) ? p * value(bits) : 0), 0);
  const parity = (name, qubits) =>
    total(name, (bits) => qubits.reduce((sign, q) => sign * (1 - 2 * bit(bits, checks.length + q)), 1)) /
    total(name, () => 1);
  const [x, y, z] = [parity('logical_x', [0, 2]), parity('logical_y', [0, 1, 2]), parity('spectator_z', [1, 3])];
  return {
    acceptance_rate: total('acceptance', () => 1) / Object.values(outcomes.acceptance).reduce((a, b) => a + b),
    logical_x: x,
    logical_y: y,
    spectator_logical_z: z,
    logical_magic_witness: ((1 + (x + y) / Math.SQRT2) / 2) * ((1 + z) / 2),
  };
}
