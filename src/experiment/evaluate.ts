// A recipe to its metrics: compile it, simulate each repeat exactly, and draw its counts.
import type { PauliVector } from '../circuit/pauli.js';
import { mapValues } from '../common/collections.js';
import { InfeasibleError, InputError } from '../common/errors.js';
import { Random } from '../common/random.js';
import { sumVectors } from '../common/statistics.js';
import type { Device, DeviceLookup } from '../devices/device.js';
import { driftFactor, driftedDevice } from '../devices/drift.js';
import { multinomial } from '../sim/sample.js';
import { type ExactSimulation, simulateEncoder, simulateExactly } from './measurement/exact-run.js';
import { computeShotMetrics } from './measurement/shot-metrics.js';
import type { Evaluation, EvaluationOptions, FeasibleEvaluation } from './metrics.js';
import { hashCircuits } from './preparation/circuit-hash.js';
import { compileRecipe } from './preparation/compile.js';
import type { CompiledPreparation } from './preparation/compiled.js';
import { restrictNoiseDevice, whyInfeasible } from './preparation/feasibility.js';
import { postselectionMask } from './preparation/preparation-of.js';
import type { Protocol } from './protocol.js';
import { type Recipe, assumedBy, hashRecipe, noiseBackendOf } from './recipe.js';

type Repeat = ExactSimulation & { encoded: PauliVector };

/** One exact simulation for each repeat. Without drift they are all the same. */
function simulateRepeats(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  { calibration_drift, seed }: EvaluationOptions,
): Repeat[] {
  const postselected = postselectionMask(protocol, recipe);
  const simulateOn = (calibration: Device): Repeat => {
    const exact = simulateExactly(compiled, postselected, calibration, recipe.noise_model);
    return { ...exact, encoded: simulateEncoder(compiled, calibration, recipe.noise_model, exact.acceptedState) };
  };
  if (calibration_drift === 0) return new Array<Repeat>(recipe.repeats).fill(simulateOn(device));
  return Array.from({ length: recipe.repeats }, (_, repeat) =>
    simulateOn(driftedDevice(device, driftFactor(calibration_drift, seed, repeat))),
  );
}

/** Every metric of a compiled recipe, under the noise of `noiseDevice`. Throws InfeasibleError if it cannot run there. */
export function evaluateCompiled(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
  options: EvaluationOptions,
): FeasibleEvaluation {
  const { state } = protocol;
  const device = restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice));
  const repeats = simulateRepeats(protocol, compiled, recipe, device, options);
  const random = new Random(options.seed, 'counts', hashRecipe(protocol, recipe));
  const probabilities = repeats.map((repeat) => repeat.probabilities);
  const counts = probabilities.map((exact) => mapValues(exact, (tally) => multinomial(tally, recipe.shots, random)));
  const exact = options.evaluation === 'exact';
  const measured = computeShotMetrics(protocol, compiled, recipe, device, { counts, probabilities }, exact);
  const outputQuality = state.qualityOf(sumVectors(repeats.map((repeat) => repeat.acceptedState)));
  const metrics = {
    ...measured.metrics,
    ...outputQuality,
    codespace_rate: exact ? outputQuality.codespace_rate : measured.metrics.codespace_rate,
    ideal_encoded_fidelity: state.qualityOf(simulateEncoder(compiled, device, 'none')).state_fidelity,
    noisy_encoded_fidelity: state.qualityOf(sumVectors(repeats.map((repeat) => repeat.encoded))).state_fidelity,
  };
  return { ...measured, metrics, circuit_hash: hashCircuits(compiled, recipe, postselectionMask(protocol, recipe)) };
}

/** Compiles a recipe for its target and simulates it under its noise device. Equal arguments give equal results. */
export function evaluateRecipe(
  protocol: Protocol,
  recipe: Recipe,
  devices: DeviceLookup,
  options: EvaluationOptions,
): Evaluation {
  // Looked up first, since an unknown device is the user's mistake and no property of the recipe.
  const [target, noiseDevice] = [devices(recipe.target_backend), devices(noiseBackendOf(recipe))];
  const reason = whyInfeasible(protocol, recipe, devices);
  if (reason !== null) return { feasible: false, reason };
  try {
    return evaluateCompiled(
      protocol,
      compileRecipe(protocol, recipe, target, options.seed),
      recipe,
      noiseDevice,
      options,
    );
  } catch (error) {
    // The simulator calls a missing gate or too wide a circuit bad input. Here it is this recipe that cannot run.
    if (error instanceof InfeasibleError || error instanceof InputError)
      return { feasible: false, reason: error.message };
    throw error;
  }
}
