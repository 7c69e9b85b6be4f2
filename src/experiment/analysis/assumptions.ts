// How much a recipe's logical error owes to figures that IBM does not publish.
import type { Device } from '../../devices/device.js';
import { type AssumptionReport, reportAssumptions } from '../../sim/provenance.js';
import { simulateDelivered } from '../measurement/delivered.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy } from '../recipe.js';
import { errorUnderVariedNoise } from './varied-noise.js';

/** Its figures are of `logical_infidelity`, for the same circuits; `error` is that, if it is known. Null under a model that assumes nothing. */
export function analyseAssumptions(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
  error?: number,
): AssumptionReport | null {
  if (recipe.noise_model !== 'realistic') return null;
  const device = restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice));
  const nominal = error ?? simulateDelivered(protocol, compiled, recipe, device).logical_infidelity;
  return reportAssumptions(circuitOf(compiled, 'acceptance').operations, device, {
    nominal,
    resultOn: errorUnderVariedNoise(protocol, compiled, recipe, device, nominal),
    figureOf: (before, after) => after + (nominal - before),
  });
}
