import type { PauliVector } from '../circuit/pauli.js';
import { InfeasibleError, InputError } from '../common/errors.js';
import { Random } from '../common/random.js';
import type { Device } from '../devices/device.js';
import { driftFactor, driftedDevice } from '../devices/drift.js';
import { multinomial } from '../sim/sample.js';
import { stateQuality } from './code/encoded-state.js';
import { type ExactRun, simulateEncoder, simulateExactly } from './measurement/exact-run.js';
import { measureRepeats } from './measurement/shot-metrics.js';
import { summed } from './measurement/shot-statistics.js';
import { type Evaluation, type EvaluationSettings, forEachCircuit } from './metrics.js';
import type { CompiledPreparation } from './preparation/compiled.js';
import { restrictNoiseDevice } from './preparation/feasibility.js';
import { type Recipe, fingerprintOf } from './recipe.js';

type Repeat = ExactRun & { encoded: PauliVector };

/** One exact run for each repeat. Without drift they are all the same run. */
function runRepeats(
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  settings: EvaluationSettings,
): Repeat[] {
  const runOn = (calibration: Device): Repeat => ({
    ...simulateExactly(compiled, recipe, calibration, recipe.noise_model),
    encoded: simulateEncoder(compiled, calibration, recipe.noise_model),
  });
  if (settings.calibration_drift === 0) return new Array<Repeat>(recipe.repeats).fill(runOn(device));
  return Array.from({ length: recipe.repeats }, (_, repeat) =>
    runOn(driftedDevice(device, driftFactor(settings.calibration_drift, settings.seed, repeat))),
  );
}

function evaluateOn(
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  settings: EvaluationSettings,
): Evaluation {
  const repeats = runRepeats(compiled, recipe, device, settings);
  const random = new Random(settings.seed, 'counts', fingerprintOf(recipe));
  const probabilities = repeats.map((repeat) => repeat.probabilities);
  const counts = probabilities.map((exact) => forEachCircuit((name) => multinomial(exact[name], recipe.shots, random)));
  const exact = settings.evaluation === 'exact';
  const measured = measureRepeats(compiled, recipe, device, { counts, probabilities }, exact);
  const delivered = stateQuality(summed(repeats.map((repeat) => repeat.delivered)));
  const metrics = {
    ...measured.metrics,
    ...delivered,
    codespace_rate: exact ? delivered.codespace_rate : measured.metrics.codespace_rate,
    ideal_encoded_fidelity: stateQuality(simulateEncoder(compiled, device, 'none')).state_fidelity,
    noisy_encoded_fidelity: stateQuality(summed(repeats.map((repeat) => repeat.encoded))).state_fidelity,
  };
  return { ...measured, metrics };
}

/** Every metric of a compiled recipe, under the noise of `noiseDevice`. */
export function evaluateCompiled(
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
  settings: EvaluationSettings,
): Evaluation {
  try {
    return evaluateOn(compiled, recipe, restrictNoiseDevice(compiled, noiseDevice), settings);
  } catch (error) {
    // The simulator calls a missing gate or too wide a circuit bad input. Here it is this recipe that cannot run.
    if (error instanceof InfeasibleError || error instanceof InputError)
      return { feasible: false, reason: error.message };
    throw error;
  }
}
