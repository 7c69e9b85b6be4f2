// What the playground asks of the simulator. This runs in the worker.
import type { Device } from '../../../src/devices/device.js';
import { evaluateRecipe } from '../../../src/experiment/evaluate.js';
import { logicalCircuitOf } from '../../../src/protocols/t-422/preparation.js';
import { type CircuitName, type EvaluationSettings, forEachCircuit } from '../../../src/experiment/metrics.js';
import { DEFAULT_RECIPE, type Recipe } from '../../../src/experiment/recipe.js';
import type { Scored } from '../../../src/ratchet/trial.js';
import { type Operation, type Outcomes, barrier } from '../../../src/circuit/circuit.js';
import { NO_MAGIC } from '../labs/ideal.js';
import { EXACT, type ScoreName, type Workbench, scoreOf } from '../labs/workbench.js';

export interface Request {
  recipe: Recipe;
  score: ScoreName;
  settings: EvaluationSettings;
}

export interface Run {
  feasible: true;
  request: Request;
  scored: Scored;
  /** The witness that a state with no magic can reach. */
  bound: number;
  /** The device whose noise the run met. */
  device: Device;
  placement: number[];
  /** The encoder and checks before compiling. */
  written: Operation[];
  circuits: Record<CircuitName, { qasm: string; outcomes: Outcomes }>;
}

function pooled(repeats: readonly Outcomes[]): Outcomes {
  const counts: Outcomes = {};
  for (const [bits, count] of repeats.flatMap(Object.entries<number>)) counts[bits] = (counts[bits] ?? 0) + count;
  return counts;
}

export function play(bench: Workbench, request: Request): Run | { feasible: false; reason: string } {
  const { recipe, score, settings } = request;
  const run = bench.evaluate(recipe, settings);
  if (!run.feasible) return run;
  const circuits = forEachCircuit((name) => {
    const { qasm, probabilities, counts } = run.details.circuits[name];
    const outcomes = settings.evaluation === 'exact' && probabilities ? probabilities : pooled(counts);
    return { qasm, outcomes };
  });
  const { encoder, checks } = logicalCircuitOf(recipe);
  const between = checks.length > 0 ? [barrier([0, 1, 2, 3])] : [];
  return {
    feasible: true,
    request,
    scored: scoreOf(run, score),
    bound: NO_MAGIC,
    device: bench.devices(recipe.noise_backend ?? recipe.target_backend),
    placement: run.details.placement,
    written: [...encoder, ...between, ...checks],
    circuits,
  };
}

/**
 * Gets the slowest first run over while the reader looks at the first result: `scheduled` noise, whose code is still
 * cold, on the square lattice, whose regions the compiler takes longest to list. The result is not kept.
 */
export function warmUp({ devices }: Workbench): void {
  evaluateRecipe({ ...DEFAULT_RECIPE, target_backend: 'fake_berlin', noise_model: 'scheduled' }, devices, EXACT);
}
