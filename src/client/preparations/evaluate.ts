// Judges a user's own preparation, with no server.
import { describeLostDistance } from '../../campaign/faults.js';
import type { WinnerAnalysis } from '../../campaign/rung.js';
import { type Circuit, areSameRegisters, withRegisterOrder } from '../../circuit/circuit.js';
import { isStim } from '../../circuit/language.js';
import { parseProgram } from '../../circuit/qasm/parse.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { mapValues } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { loadDevice } from '../../config/files/devices.js';
import { loadProtocol, resolveCircuit } from '../../config/files/protocol-files.js';
import { parseChoice } from '../../config/input/scalars.js';
import { withSource } from '../../config/input/schema-reader.js';
import { parseSets } from '../../config/recipe.js';
import { type GivenSweep, parseSweep } from '../../config/sweep.js';
import { canonicalDeviceName } from '../../devices/shipped.js';
import { analysePreparation } from '../../experiment/analysis/analyse.js';
import { simulateDelivered } from '../../experiment/measurement/delivered.js';
import { witnessVerdict } from '../../experiment/measurement/magic-test.js';
import { stressPreparation } from '../../experiment/analysis/stress.js';
import { evaluateCompiled } from '../../experiment/evaluate.js';
import { freezeFile, withCircuitReference } from '../../experiment/frozen-files.js';
import { type Metrics, type StandardErrors, yieldOf } from '../../experiment/metrics.js';
import { compileFeasible } from '../../experiment/preparation/compile.js';
import { type CircuitSize, type CompiledPreparation, circuitOf } from '../../experiment/preparation/compiled.js';
import { checkWellFormed, isRunAsWritten, restrictNoiseDevice } from '../../experiment/preparation/feasibility.js';
import { describeTracking } from '../../experiment/preparation/notes.js';
import { circuitText, preparationOf } from '../../experiment/preparation/preparation-of.js';
import type { Protocol } from '../../experiment/protocol.js';
import { type Recipe, assumedBy, noiseBackendOf, withChanges } from '../../experiment/recipe.js';
import type { SweepPoint } from '../../experiment/sweep.js';
import { defaultRecipe, fingerprintOf, protocolOf } from '../../protocols/index.js';
import { protocolOfStimFile } from './stim-protocol.js';
import { recipeCaveats } from '../../ratchet/lessons/caveats.js';
import { NOISE_MODELS, defaultModelOn, isLayered } from '../../sim/noise.js';

export interface PreparationRequest {
  /** A file, one of the protocol's names, or the text itself, in OpenQASM or Stim. */
  circuit: string;
  /** The qubits that hold the data, in order, where the circuit has no `readout`: a list, or text such as "0,3,7". */
  data?: string | readonly number[];
  /** A shipped name or a file; by default, the default protocol. */
  protocol?: string;
  device: string;
  noise?: string;
  /** Changes to the other fields of its recipe, as `--set` takes them. */
  set?: readonly string[];
  /** Physical errors to judge the same circuit at, under `uniform` or `si1000` noise. */
  sweep?: GivenSweep;
  seed?: number;
}

/** A single circuit is worth the most effort, under the noise that is closest to a device. */
const BEST_EFFORT = { optimization_level: 3, noise_model: 'realistic' } as const;

export interface PlacedPreparation {
  protocol: Protocol;
  spec: Recipe;
  compiled: CompiledPreparation;
  /** False where the device could run it as written. */
  was_compiled: boolean;
}

function recipeOf({ circuit, protocol: named, device, noise, set = [], data }: PreparationRequest): Recipe {
  return withSource('', () => {
    const protocol = loadProtocol(named);
    const asked = withCircuitReference({
      circuit: resolveCircuit(protocol, circuit, { data: data?.toString() }),
      target_backend: canonicalDeviceName(device),
      ...(noise !== undefined && { noise_model: parseChoice('--noise', noise, NOISE_MODELS) }),
    });
    const changes = parseSets(protocol, set);
    const noise_model = defaultModelOn(loadDevice(device), BEST_EFFORT.noise_model);
    const clash = Object.entries(asked).find(([field, value]) => field in changes && changes[field] !== value);
    if (clash) throw new InputError(`--set ${clash[0]}: the command gives another already. Leave one of them out.`);
    return withChanges(defaultRecipe(protocol), { ...BEST_EFFORT, noise_model, ...changes, ...asked });
  });
}

/** With no protocol named, a Stim file that is not of the default one gives its own. */
function recipeOrAdvice(request: PreparationRequest): Recipe {
  try {
    return recipeOf(request);
  } catch (error) {
    const isMismatch = error instanceof InputError && /is no preparation of|data qubits/.test(error.message);
    if (!isMismatch || request.protocol !== undefined) throw error;
    const derived = protocolOfStimFile(request.circuit);
    if (derived) return recipeOf({ ...request, protocol: freezeFile(derived.name, derived) });
    throw new InputError(
      `${error.message} For a code or state of your own, give --protocol; docs/protocols.md shows how to write one.`,
    );
  }
}

/** Throws InputError for a circuit that is no valid preparation, and InfeasibleError for one that the device cannot run. */
export function placePreparation(request: PreparationRequest): PlacedPreparation {
  const spec = recipeOrAdvice(request);
  const protocol = protocolOf(spec);
  const device = loadDevice(spec.target_backend);
  const { written } = preparationOf(protocol, spec);
  if (!written) throw new InputError(`There is no file ${request.circuit}. Name a preparation in OpenQASM or Stim.`);
  checkWellFormed(protocol, spec, loadDevice, request.set?.length ? '--set' : '--noise');
  const { compiled } = compileFeasible(protocol, spec, loadDevice, request.seed ?? 0);
  return { protocol, spec, compiled, was_compiled: !isRunAsWritten(written, spec, device) };
}

/** One of its circuits, with the registers in the order of the user's text. Where the checks had to be found, they are new. */
export function circuitInOwnOrder({ protocol, spec, compiled }: PlacedPreparation, name: string): Circuit {
  const circuit = circuitOf(compiled, name);
  const text = circuitText(protocol, spec.circuit!);
  if (isStim(text, 'circuit')) return circuit;
  const { registers } = parseProgram(text, 'circuit').circuit;
  return areSameRegisters(registers, circuit.registers) ? withRegisterOrder(circuit, registers) : circuit;
}

export interface JudgedPreparation {
  protocol: string;
  device: string;
  spec: Recipe;
  was_compiled: boolean;
  placement: number[];
  data_qubits: number[];
  /** What software must work out in each shot, such as "check m[0] ^ m[1]" and "frame Z0 if m[0]". */
  tracked: string[];
  metrics: Metrics;
  standard_errors: StandardErrors;
  analysis: WinnerAnalysis;
  sweep?: SweepPoint[];
  /** What a reader must know before trusting the figures. */
  caveats: string[];
  /** `acceptance`, and one for each other setting. */
  circuits: Record<string, CircuitSize & { qasm: string }>;
}

function sweepOf(
  { protocol, spec, compiled }: PlacedPreparation,
  errors: readonly number[],
  seed: number,
): SweepPoint[] {
  if (!isLayered(spec.noise_model))
    throw new InputError(`--sweep: ${spec.noise_model} noise has no physical error to vary. Use uniform or si1000.`);
  return errors.map((physical_error) => {
    const recipe = { ...spec, physical_error };
    const device = restrictNoiseDevice(compiled, assumedBy(recipe, loadDevice(noiseBackendOf(recipe))));
    return { physical_error, ...simulateDelivered(protocol, compiled, recipe, device, seed) };
  });
}

export function judgePreparation(request: PreparationRequest): JudgedPreparation {
  const errors = parseSweep(request.sweep);
  const placed = placePreparation(request);
  const { protocol, spec, compiled, was_compiled } = placed;
  const sweep = errors && sweepOf(placed, errors, request.seed ?? 0);
  const device = loadDevice(noiseBackendOf(spec));
  const options = { seed: request.seed ?? 0, calibration_drift: 0, evaluation: 'exact' } as const;
  const { metrics, standard_errors, details } = evaluateCompiled(protocol, compiled, spec, device, options);
  const analysis = analysePreparation(protocol, compiled, spec, device, loadDevice(spec.target_backend), options.seed);
  const point = {
    experiment_id: fingerprintOf(spec),
    logical_infidelity: metrics.logical_infidelity!,
    yield: yieldOf(metrics),
    changes: {},
  };
  return {
    protocol: protocol.name,
    device: loadDevice(spec.target_backend).name,
    spec,
    was_compiled,
    placement: compiled.placement,
    data_qubits: compiled.dataQubits,
    tracked: describeTracking(compiled, compiled.registers),
    metrics,
    standard_errors,
    analysis: {
      witness: witnessVerdict(protocol, { metrics, standard_errors }),
      expensive_witness: null,
      ...analysis,
      ...stressPreparation(protocol, compiled, spec, loadDevice, options.seed, analysis.delivered!),
      front: { size: 1, recipes: [point] },
    },
    ...(sweep && { sweep }),
    caveats: [...recipeCaveats(spec, metrics), ...describeLostDistance(analysis)],
    circuits: mapValues(details.circuits, ({ probabilities, counts, ...circuit }, name) => ({
      ...circuit,
      qasm: toQasm(circuitInOwnOrder(placed, name)),
    })),
  };
}
