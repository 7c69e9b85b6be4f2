// A preparation's logical error under noise that differs a little from its own.
import { TooLargeError } from '../../common/errors.js';
import type { Device } from '../../devices/device.js';
import type { Averaging } from '../../sim/fast/offsets.js';
import { deliveredBy, qubitsUsedBy } from '../measurement/delivered.js';
import { simulateAccepted } from '../measurement/exact-run.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, finalCheckOf } from '../recipe.js';

/** From this many qubits on, the runs that average over offsets and follow leaks take seconds. */
const COSTLY_QUBITS = 9;

export function isCostlyToAverage(compiled: CompiledPreparation, { noise_model }: Recipe): boolean {
  return noise_model === 'realistic' && qubitsUsedBy(compiled).length >= COSTLY_QUBITS;
}

/** By density matrix, after the recipe's final check. */
export function exactErrorOn(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  averaging: Averaging,
): number {
  const held = simulateAccepted(compiled, postselectionMask(protocol, recipe), device, recipe.noise_model, averaging);
  return deliveredBy(protocol.state, held, finalCheckOf(recipe)).logical_infidelity;
}

/**
 * `nominal` is the error on `device`. Where averaging is costly, each other figure is that one times what the change
 * does to a single run, and `fine` throws TooLargeError.
 */
export function errorUnderVariedNoise(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  nominal: number,
): (varied: Device, averaging: Averaging) => number {
  const errorOn = (varied: Device, averaging: Averaging): number =>
    exactErrorOn(protocol, compiled, recipe, varied, averaging);
  if (!isCostlyToAverage(compiled, recipe)) return errorOn;
  const single = errorOn(device, 'independent');
  return (varied, averaging) => {
    if (averaging === 'fine') throw new TooLargeError('The circuit is too large for a finer average.');
    return Math.min(1, errorOn(varied, 'independent') * (single > 0 ? nominal / single : 1));
  };
}
