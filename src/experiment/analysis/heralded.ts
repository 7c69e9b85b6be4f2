// The state as its consumer gets it: once the syndrome is known, with the best dynamical decoupling for that wait.
import type { Operation } from '../../circuit/circuit.js';
import { DECOUPLINGS, type Decoupling, decouple, withoutDecoupling } from '../../circuit/decoupling.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { groupBy } from '../../common/collections.js';
import { InfeasibleError } from '../../common/errors.js';
import type { Device } from '../../devices/device.js';
import { isScheduled } from '../../sim/noise.js';
import { type Range, rangeOf } from '../../sim/range.js';
import { type DeliveredState, ifNarrow, simulateDelivered } from '../measurement/delivered.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { heraldedBody } from '../preparation/heralding.js';
import type { Protocol } from '../protocol.js';
import type { Recipe } from '../recipe.js';
import { exactErrorOn, isCostlyToAverage } from './varied-noise.js';

export interface HeraldedState extends DeliveredState {
  /** The best of the sequences. Absent in an analysis of 0.2.0, which tried only the recipe's own. */
  dynamical_decoupling?: Decoupling;
  /** Under `realistic`: the logical errors between which most real runs would lie. */
  range?: Range<number>;
}

interface Wait {
  sequence: Decoupling;
  body: readonly Operation[];
}

const textOf = ({ registers }: CompiledPreparation, operations: readonly Operation[]): string =>
  toQasm({ registers, operations });

/** `body` under each sequence that the device has the pulses for. */
function withEachSequence(compiled: CompiledPreparation, body: readonly Operation[], target: Device): Wait[] {
  return DECOUPLINGS.flatMap((sequence): Wait[] => {
    try {
      return [{ sequence, body: decouple(body, compiled.endings.acceptance, target, sequence) }];
    } catch (error) {
      if (error instanceof InfeasibleError) return [];
      throw error;
    }
  });
}

/**
 * The ways in which the same gates, on the same qubits, can wait. They depend on the circuit alone and not on its
 * recipe, so that a circuit which is written out and read again has the same figure.
 */
function waysToWait(compiled: CompiledPreparation, target: Device): Wait[] {
  const waiting = heraldedBody(compiled);
  if (waiting === compiled.body) {
    // Pulses that were laid out for this very wait give way to each sequence in turn. Any others are the circuit's own.
    const refilled = withEachSequence(compiled, withoutDecoupling(waiting, target), target);
    const own = textOf(compiled, waiting);
    if (refilled.some(({ body }) => textOf(compiled, body) === own)) return refilled;
  }
  return withEachSequence(compiled, waiting, target);
}

/** Where averaging is costly, a way is dropped if one run gives it this many times the error of another. */
const HOPELESS = 2;

/**
 * The best way to wait, with the circuit that waits so. `delivered` is the figure of `compiled` as it is, where that is
 * known. `noiseDevice` holds the recipe's assumptions.
 */
export function findBestWait(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  { target, noiseDevice }: { target: Device; noiseDevice: Device },
  delivered?: DeliveredState,
  seed = 0,
): DeliveredState & { dynamical_decoupling: Decoupling; waiting: CompiledPreparation } {
  // Where waiting is free, a pulse only adds error.
  const ways: Wait[] = isScheduled(recipe.noise_model)
    ? waysToWait(compiled, target)
    : [{ sequence: 'none', body: heraldedBody(compiled) }];
  const own = textOf(compiled, compiled.body);
  const judge = (waiting: CompiledPreparation): DeliveredState =>
    simulateDelivered(protocol, waiting, recipe, restrictNoiseDevice(waiting, noiseDevice), seed);
  const candidates = [...groupBy(ways, ({ body }) => textOf(compiled, body))].map(([text, [{ sequence, body }]]) =>
    text === own
      ? {
          dynamical_decoupling: sequence === 'none' ? (recipe.dynamical_decoupling ?? 'none') : sequence,
          waiting: compiled,
        }
      : {
          dynamical_decoupling: sequence,
          waiting: { ...compiled, body, ...(sequence !== 'none' && { dt: target.dt }) },
        },
  );
  const roughErrors =
    isCostlyToAverage(compiled, recipe) &&
    ifNarrow(protocol, compiled, recipe.noise_model, () =>
      candidates.map(({ waiting }) =>
        exactErrorOn(protocol, waiting, recipe, restrictNoiseDevice(waiting, noiseDevice), 'independent'),
      ),
    );
  return candidates
    .filter((_, place) => !roughErrors || roughErrors[place] <= HOPELESS * Math.min(...roughErrors))
    .map((way) => ({ ...((way.waiting === compiled && delivered) || judge(way.waiting)), ...way }))
    .reduce((least, next) => (next.logical_infidelity < least.logical_infidelity ? next : least));
}

/** The figures of the best wait. `delivered` is the figure of `compiled` as it is. */
export function analyseHeralded(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  devices: { target: Device; noiseDevice: Device },
  delivered: DeliveredState,
  seed = 0,
): HeraldedState & { dynamical_decoupling: Decoupling } {
  // In layers, every qubit waits for the last.
  if (devices.target.lattice) return { ...delivered, dynamical_decoupling: 'none' };
  const { waiting, ...best } = findBestWait(protocol, compiled, recipe, devices, delivered, seed);
  if (recipe.noise_model !== 'realistic') return best;
  const range = rangeOf(
    devices.noiseDevice,
    (device) =>
      simulateDelivered(protocol, waiting, recipe, restrictNoiseDevice(waiting, device), seed).logical_infidelity,
  );
  return range ? { ...best, range } : best;
}
