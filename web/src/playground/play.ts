// What the playground asks of the simulator. This runs in the worker.
import type { Device } from '../../../src/devices/device.js';
import { logicalCircuitOf } from '../../../src/experiment/logical-circuit.js';
import { type CircuitName, type EvaluationSettings, forEachCircuit } from '../../../src/experiment/metrics.js';
import type { Recipe } from '../../../src/experiment/recipe.js';
import type { Scored } from '../../../src/ratchet/trial.js';
import { type Circuit, type Outcomes, barrier } from '../../../src/sim/circuit.js';
import { parseQasm } from '../../../src/sim/qasm/parse.js';
import { NO_MAGIC } from '../labs/ideal.js';
import { type ScoreName, type Workbench, scoreOf } from '../labs/workbench.js';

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
  written: Circuit;
  circuits: Record<CircuitName, { circuit: Circuit; qasm: string; outcomes: Outcomes }>;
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
    return { circuit: parseQasm(qasm, name), qasm, outcomes };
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
    written: { registers: circuits.acceptance.circuit.registers, operations: [...encoder, ...between, ...checks] },
    circuits,
  };
}
