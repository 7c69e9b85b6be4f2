// How much a recipe's logical error owes to figures that IBM does not publish.
import type { Device } from '../../devices/device.js';
import type { Averaging } from '../../sim/fast/offsets.js';
import { type AssumptionReport, reportAssumptions } from '../../sim/provenance.js';
import { simulateAccepted } from '../measurement/exact-run.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy } from '../recipe.js';

/** Its figures are of `logical_infidelity`, for the same circuits. Null under a model that assumes nothing. */
export function analyseAssumptions(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
): AssumptionReport | null {
  if (recipe.noise_model !== 'realistic') return null;
  const device = restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice));
  const postselected = postselectionMask(protocol, recipe);
  const errorOn = (each: Device, averaging: Averaging): number =>
    protocol.state.qualityOf(simulateAccepted(compiled, postselected, each, 'realistic', averaging)).logical_infidelity;
  return reportAssumptions(circuitOf(compiled, 'acceptance').operations, device, errorOn(device, 'standard'), errorOn);
}
