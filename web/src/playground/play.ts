// What the playground asks of the simulator. This runs in the worker.
import { type Operation, type Outcomes, addCounts, barrier } from '../../../src/circuit/circuit.js';
import { mapValues } from '../../../src/common/collections.js';
import type { Device } from '../../../src/devices/device.js';
import { evaluateRecipe } from '../../../src/experiment/evaluate.js';
import type { EvaluationOptions } from '../../../src/experiment/metrics.js';
import { type Recipe, noiseBackendOf } from '../../../src/experiment/recipe.js';
import { DEFAULT_PROTOCOL, DEFAULT_RECIPE, protocolOf } from '../../../src/protocols/index.js';
import type { TierResult } from '../../../src/ratchet/trial.js';
import { EXACT, type ScoreName, type Workbench, scoreOf } from '../labs/workbench.js';

export interface Request {
  recipe: Recipe;
  score: ScoreName;
  settings: EvaluationOptions;
}

export interface Run {
  feasible: true;
  request: Request;
  scored: TierResult;
  /** The witness that a state with no magic can reach. */
  bound: number;
  /** The device whose noise the run met. */
  device: Device;
  placement: number[];
  /** The encoder and checks before compiling. */
  written: Operation[];
  circuits: Record<string, { qasm: string; outcomes: Outcomes }>;
}

export function play(bench: Workbench, request: Request): Run | { feasible: false; reason: string } {
  const { recipe, score, settings } = request;
  const run = bench.evaluate(recipe, settings);
  if (!run.feasible) return run;
  const circuits = mapValues(run.details.circuits, ({ qasm, probabilities, counts }) => {
    const outcomes = settings.evaluation === 'exact' && probabilities ? probabilities : addCounts(counts);
    return { qasm, outcomes };
  });
  const protocol = protocolOf(recipe);
  const { encoder, checks } = protocol.prepare(recipe);
  const between = checks.length > 0 ? [barrier(protocol.state.code.dataQubits)] : [];
  return {
    feasible: true,
    request,
    scored: scoreOf(run, score),
    bound: protocol.state.magicBound,
    device: bench.devices(noiseBackendOf(recipe)),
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
  evaluateRecipe(
    DEFAULT_PROTOCOL,
    { ...DEFAULT_RECIPE, target_backend: 'fake_berlin', noise_model: 'scheduled' },
    devices,
    EXACT,
  );
}
