// Which of a recipe's compilations is the best.
import type { Device } from '../../devices/device.js';
import { estimateDelivered } from '../../sim/faults/estimate.js';
import { defaultModelOn, isLayered } from '../../sim/models.js';
import { withFinalCheck } from '../code/final-check.js';
import { ifNarrow, qubitsUsedBy, underPauliNoise } from '../measurement/delivered.js';
import { simulateForRanking } from '../measurement/exact-run.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy, finalCheckOf } from '../recipe.js';
import type { CompiledPreparation } from './compiled.js';
import { restrictNoiseDevice } from './feasibility.js';
import { penalisedError } from './placement-cost.js';

/** About nanoseconds for each compilation that is too wide for a density matrix: enough to count pairs of faults. */
const COUNTING_WORK = 1e8;

/** Null if any is too wide, since figures by two methods do not compare. */
function exactValues(
  protocol: Protocol,
  alternatives: readonly CompiledPreparation[],
  recipe: Recipe,
  device: Device,
): number[] | null {
  const values = new Map<CompiledPreparation, number>();
  // The widest first, so that little is simulated in vain.
  for (const compiled of alternatives.toSorted((a, b) => qubitsUsedBy(b).length - qubitsUsedBy(a).length)) {
    const model = recipe.noise_model;
    const metrics = ifNarrow(protocol, compiled, model, () =>
      simulateForRanking(protocol, compiled, device, model, 'independent', finalCheckOf(recipe)),
    );
    if (!metrics) return null;
    const { acceptance_rate, logical_magic_witness } = metrics;
    const isByError = recipe.layout_method === 'least_error' || recipe.circuit;
    values.set(compiled, isByError ? -penalisedError(metrics) : acceptance_rate * logical_magic_witness);
  }
  return alternatives.map((compiled) => values.get(compiled)!);
}

function countedValue(protocol: Protocol, compiled: CompiledPreparation, recipe: Recipe, device: Device): number {
  const prepared = underPauliNoise(protocol, compiled, recipe, restrictNoiseDevice(compiled, device));
  const figures = estimateDelivered(withFinalCheck(protocol.state, prepared, finalCheckOf(recipe)), 0, COUNTING_WORK);
  return -penalisedError({ ...figures, acceptance_rate: figures.yield, logical_magic_witness: 1 });
}

/** The best under the recipe's noise and final check, or the first of equals. */
export function bestCompilation(
  protocol: Protocol,
  alternatives: readonly CompiledPreparation[],
  recipe: Recipe,
  target: Device,
): CompiledPreparation {
  if (alternatives.length === 1) return alternatives[0];
  // `none` counts as the default model, so that a recipe keeps its circuits when it drops the noise.
  const noisy = recipe.noise_model === 'none' ? { ...recipe, noise_model: defaultModelOn(target, 'aer') } : recipe;
  const device = assumedBy(noisy, target);
  const values =
    (isLayered(noisy.noise_model) && recipe.circuit ? null : exactValues(protocol, alternatives, noisy, device)) ??
    alternatives.map((compiled) => countedValue(protocol, compiled, noisy, device));
  const most = Math.max(...values);
  return alternatives[values.findIndex((value) => value >= most - 1e-12)];
}
