// What the playground asks of the simulator. This runs in the worker.
import { type Circuit, type Outcomes, addCounts, barrier, bitCountOf, measure } from '../../../src/circuit/circuit.js';
import { mapValues } from '../../../src/common/collections.js';
import type { Device } from '../../../src/devices/device.js';
import { witnessVerdict } from '../../../src/experiment/measurement/magic-test.js';
import { evaluateRecipe } from '../../../src/experiment/evaluate.js';
import { type FrozenFiles, frozenFilesIn } from '../../../src/experiment/frozen-files.js';
import { type EvaluationOptions, yieldOf } from '../../../src/experiment/metrics.js';
import { preparationOf } from '../../../src/experiment/preparation/preparation-of.js';
import { freezePreparation } from '../../../src/experiment/preparation/validity.js';
import { type Protocol, registersOf } from '../../../src/experiment/protocol.js';
import { type Recipe, noiseBackendOf } from '../../../src/experiment/recipe.js';
import { DEFAULT_PROTOCOL, DEFAULT_RECIPE, protocolOf } from '../../../src/protocols/index.js';
import type { TierResult } from '../../../src/ratchet/trial.js';
import type { JudgedState } from '../components/state-stats.js';
import { EXACT, type Evaluator, type ScoreName, scoreOf } from '../labs/evaluator.js';

export interface Request {
  recipe: Recipe;
  score: ScoreName;
  settings: EvaluationOptions;
  /** A circuit of the user's own, which stands for the recipe's. */
  qasm?: string;
}

export interface Run {
  feasible: true;
  request: Request;
  scored: TierResult;
  state: JudgedState;
  /** With a reference to the user's circuit, whose text is in `files`. */
  recipe: Recipe;
  files: FrozenFiles;
  /** The device that it was compiled for, and the one whose noise it met. */
  target: Device;
  device: Device;
  /** The preparation before compiling, with its readout. */
  written: Circuit;
  circuits: Record<string, { qasm: string; outcomes: Outcomes }>;
}

function writtenCircuit(protocol: Protocol, recipe: Recipe): Circuit {
  const preparation = preparationOf(protocol, recipe);
  const { encoder, checks, outputQubits, written } = preparation;
  const registers = registersOf(preparation);
  const between = checks.length > 0 ? [barrier(protocol.state.code.dataQubits)] : [];
  const data = written?.dataQubits ?? outputQubits;
  const readouts = data.map((qubit, index) => measure(qubit, bitCountOf({ registers }) - data.length + index));
  return { registers, operations: [...(written?.body ?? [...encoder, ...between, ...checks]), ...readouts] };
}

/** Throws InputError for a circuit of the user's that is no valid preparation. */
export function play(evaluator: Evaluator, request: Request): Run | { feasible: false; reason: string } {
  const { score, settings, qasm } = request;
  const protocol = protocolOf(request.recipe);
  const recipe =
    qasm === undefined
      ? request.recipe
      : { ...request.recipe, circuit: freezePreparation(protocol, qasm, 'Your circuit') };
  const run = evaluator.evaluate(recipe, settings);
  if (!run.feasible) return run;
  const circuits = mapValues(run.details.circuits, ({ qasm, probabilities, counts }) => {
    const outcomes = settings.evaluation === 'exact' && probabilities ? probabilities : addCounts(counts);
    return { qasm, outcomes };
  });
  const scored = scoreOf(run, score, protocol);
  return {
    feasible: true,
    request,
    scored,
    state: {
      score: scored.score,
      score_name: score,
      logical_infidelity: run.metrics.logical_infidelity,
      yield: yieldOf(run.metrics),
      witness: witnessVerdict(protocol, run),
    },
    recipe,
    files: frozenFilesIn(recipe),
    target: evaluator.devices(recipe.target_backend),
    device: evaluator.devices(noiseBackendOf(recipe)),
    written: writtenCircuit(protocol, recipe),
    circuits,
  };
}

/**
 * Gets the slowest first run over while the reader looks at the first result: `scheduled` noise, whose code is still
 * cold, on the square lattice, whose regions the compiler takes longest to list. The result is not kept.
 */
export function warmUp({ devices }: Evaluator): void {
  evaluateRecipe(
    DEFAULT_PROTOCOL,
    { ...DEFAULT_RECIPE, target_backend: 'fake_berlin', noise_model: 'scheduled' },
    devices,
    EXACT,
  );
}
