// The state as its consumer gets it: once the syndrome is known, with the best dynamical decoupling for that wait.
import type { Operation } from '../../circuit/circuit.js';
import { DECOUPLINGS, type Decoupling, decouple, withoutDecoupling } from '../../circuit/decoupling.js';
import { InfeasibleError } from '../../common/errors.js';
import type { Device } from '../../devices/device.js';
import { isScheduled } from '../../sim/noise.js';
import { simulateAccepted } from '../measurement/exact-run.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { heraldedBody } from '../preparation/heralding.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import type { Protocol } from '../protocol.js';
import type { Recipe } from '../recipe.js';

export interface DeliveredState {
  /** After a noiseless final check. */
  logical_infidelity: number;
  /** The share of shots that pass the circuit's checks and that final one. */
  yield: number;
}

export interface HeraldedState extends DeliveredState {
  /** The best of the sequences. Absent in an analysis of 0.2.0, which tried only the recipe's own. */
  dynamical_decoupling?: Decoupling;
}

/** With no circuit simulated but `acceptance`. `device` holds the recipe's assumptions. */
export function simulateDelivered(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
): DeliveredState {
  const held = simulateAccepted(compiled, postselectionMask(protocol, recipe), device, recipe.noise_model);
  const { logical_infidelity, codespace_rate } = protocol.state.qualityOf(held);
  return { logical_infidelity, yield: held[0] * codespace_rate };
}

interface Wait {
  sequence: Decoupling;
  body: readonly Operation[];
}

/**
 * The different ways in which the same gates, on the same qubits, can wait. They depend on the circuit alone and not on
 * its recipe, so that a circuit which is written out and read again has the same figure.
 */
function waysToWait(compiled: CompiledPreparation, target: Device, sequences: readonly Decoupling[]): Wait[] {
  const waiting = heraldedBody(compiled);
  // Where the wait is in the circuit already, so are its pulses, and each sequence is tried in their place.
  const unfilled = waiting === compiled.body ? withoutDecoupling(waiting, target) : waiting;
  const filled = sequences.flatMap((sequence): Wait[] => {
    try {
      return [{ sequence, body: decouple(unfilled, compiled.endings.acceptance, target, sequence) }];
    } catch (error) {
      // A device without the pulses can only wait.
      if (error instanceof InfeasibleError) return [];
      throw error;
    }
  });
  const ways: Wait[] = [...filled, { sequence: 'none', body: waiting }];
  const texts = ways.map(({ body }) => JSON.stringify(body));
  return ways.filter((_, index) => texts.indexOf(texts[index]) === index);
}

/** `delivered` is the figure of `compiled` as it is. `noiseDevice` holds the recipe's assumptions. */
export function analyseHeralded(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  { target, noiseDevice }: { target: Device; noiseDevice: Device },
  delivered: DeliveredState,
): Required<HeraldedState> {
  const own = JSON.stringify(compiled.body);
  // Where waiting is free, a pulse only adds error.
  const sequences = isScheduled(recipe.noise_model) ? DECOUPLINGS : (['none'] as const);
  return waysToWait(compiled, target, sequences)
    .map(({ sequence, body }) => {
      const waiting = { ...compiled, body, ...(sequence !== 'none' && { dt: target.dt }) };
      const state =
        JSON.stringify(body) === own
          ? delivered
          : simulateDelivered(protocol, waiting, recipe, restrictNoiseDevice(waiting, noiseDevice));
      return { ...state, dynamical_decoupling: sequence };
    })
    .reduce((best, next) => (next.logical_infidelity < best.logical_infidelity ? next : best));
}
