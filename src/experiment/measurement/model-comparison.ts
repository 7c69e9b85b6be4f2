// A hardware result against what each noise model predicts for its circuits.
import { addCounts } from '../../circuit/circuit.js';
import { mapValues } from '../../common/collections.js';
import type { Device } from '../../devices/device.js';
import { compareWithModels } from '../../sim/compare.js';
import type { NoiseModel } from '../../sim/noise.js';
import type { CircuitComparisons, EvaluationDetails } from '../metrics.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy } from '../recipe.js';
import { simulateExactly } from './exact-run.js';
import { tallyNamer } from './shot-metrics.js';
import type { Tallies } from './shot-statistics.js';

/** By the circuit's name, over all its repeats. `device` is the calibration of the day. */
export function compareCircuits(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  circuits: EvaluationDetails['circuits'],
  device: Device,
): CircuitComparisons {
  const postselected = postselectionMask(protocol, recipe);
  const outcomesOf = tallyNamer(compiled);
  const predicted: Partial<Record<NoiseModel, Tallies>> = {};
  return mapValues(circuits, ({ counts }, name) =>
    compareWithModels(addCounts(counts), (model) => {
      predicted[model] ??= simulateExactly(compiled, postselected, assumedBy(recipe, device), model).probabilities;
      return outcomesOf(predicted[model][name], true);
    }),
  );
}
