// A recipe to its metrics: compile it, simulate each repeat exactly, and draw its counts.
import type { PauliVector } from '../circuit/pauli.js';
import { mapValues } from '../common/collections.js';
import { InfeasibleError, InputError } from '../common/errors.js';
import { Random } from '../common/random.js';
import { sumVectors } from '../common/statistics.js';
import type { Device, DeviceLookup } from '../devices/device.js';
import { driftFactor, driftedDevice } from '../devices/drift.js';
import { multinomial } from '../sim/sample.js';
import { correctedError } from './code/corrected-error.js';
import { ifNarrow } from './measurement/delivered.js';
import { type ExactSimulation, simulateEncoder, simulateExactly } from './measurement/exact-run.js';
import { computeShotMetrics } from './measurement/shot-metrics.js';
import { evaluateWide } from './measurement/wide-metrics.js';
import type { Evaluation, EvaluationOptions, FeasibleEvaluation } from './metrics.js';
import { hashCircuits } from './preparation/circuit-hash.js';
import { compileRecipe } from './preparation/compile.js';
import type { CompiledPreparation } from './preparation/compiled.js';
import { restrictNoiseDevice, whyInfeasible } from './preparation/feasibility.js';
import { postselectionMask } from './preparation/preparation-of.js';
import type { Protocol } from './protocol.js';
import { type Recipe, assumedBy, finalCheckOf, hashRecipe, noiseBackendOf } from './recipe.js';

type Repeat = ExactSimulation & { encoded: PauliVector };

/** The calibration of each repeat; one for them all where there is no drift. */
function calibrationsOf(device: Device, repeats: number, { calibration_drift, seed }: EvaluationOptions): Device[] {
  if (calibration_drift === 0) return [device];
  return Array.from({ length: repeats }, (_, repeat) =>
    driftedDevice(device, driftFactor(calibration_drift, seed, repeat)),
  );
}

/** By density matrix, with counts drawn from each circuit's exact probabilities. */
function evaluateNarrow(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  options: EvaluationOptions,
): FeasibleEvaluation {
  const { state } = protocol;
  const simulated = calibrationsOf(device, recipe.repeats, options).map((calibration): Repeat => {
    const exact = simulateExactly(compiled, postselectionMask(protocol, recipe), calibration, recipe.noise_model);
    return { ...exact, encoded: simulateEncoder(compiled, calibration, recipe.noise_model, exact.acceptedState) };
  });
  const repeats = Array.from({ length: recipe.repeats }, (_, repeat) => simulated[repeat % simulated.length]);
  const random = new Random(options.seed, 'counts', hashRecipe(protocol, recipe));
  const probabilities = repeats.map((repeat) => repeat.probabilities);
  const counts = probabilities.map((exact) => mapValues(exact, (tally) => multinomial(tally, recipe.shots, random)));
  const exact = options.evaluation === 'exact';
  const measured = computeShotMetrics(protocol, compiled, recipe, device, { counts, probabilities }, exact);
  const held = sumVectors(repeats.map((repeat) => repeat.acceptedState));
  const outputQuality = state.qualityOf(held);
  const metrics = {
    ...measured.metrics,
    ...outputQuality,
    ...(finalCheckOf(recipe) === 'correct' && { logical_infidelity: correctedError(state, held) }),
    codespace_rate: exact ? outputQuality.codespace_rate : measured.metrics.codespace_rate,
    ideal_encoded_fidelity: state.qualityOf(simulateEncoder(compiled, device, 'none')).state_fidelity,
    noisy_encoded_fidelity: state.qualityOf(sumVectors(repeats.map((repeat) => repeat.encoded))).state_fidelity,
  };
  return { ...measured, metrics };
}

/** Every metric of a compiled recipe, under the noise of `noiseDevice`. Throws InfeasibleError if it cannot run there. */
export function evaluateCompiled(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
  options: EvaluationOptions,
): FeasibleEvaluation {
  const device = restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice));
  const evaluation =
    ifNarrow(protocol, compiled, recipe.noise_model, () =>
      evaluateNarrow(protocol, compiled, recipe, device, options),
    ) ?? evaluateWide(protocol, compiled, recipe, calibrationsOf(device, recipe.repeats, options), options.seed);
  return { ...evaluation, circuit_hash: hashCircuits(compiled, recipe, postselectionMask(protocol, recipe)) };
}

/** Compiles a recipe for its target and simulates it under its noise device. Equal arguments give equal results. */
export function evaluateRecipe(
  protocol: Protocol,
  recipe: Recipe,
  devices: DeviceLookup,
  options: EvaluationOptions,
): Evaluation {
  // Looked up first, since an unknown device is the user's mistake and no property of the recipe.
  const target = devices(recipe.target_backend);
  const noiseDevice = devices(noiseBackendOf(recipe));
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
