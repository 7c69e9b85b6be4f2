// The logical error and the yield of a preparation of any width, and the method that gave them.
import { LRUCache } from 'lru-cache';
import type { PauliVector } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import { TooLargeError } from '../../common/errors.js';
import { hashOf } from '../../common/hash.js';
import type { Device } from '../../devices/device.js';
import type { Channel } from '../../sim/channels.js';
import type { Delivered } from '../../sim/detector-circuit.js';
import { judgeCircuit } from '../../sim/faults/judge.js';
import { type LeakErrors, errorsOfLeaks } from '../../sim/faults/lasting-leaks.js';
import { twirled } from '../../sim/faults/twirled.js';
import { type NoiseModel, isLayered } from '../../sim/models.js';
import { withoutNoise } from '../analysis/sources.js';
import { correctedError } from '../code/corrected-error.js';
import type { EncodedState } from '../code/encoded-state.js';
import { type Prepared, withFinalCheck } from '../code/final-check.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import { preparedCircuitOf } from '../preparation/prepared-circuit.js';
import type { Protocol } from '../protocol.js';
import { type FinalCheck, type Recipe, finalCheckOf } from '../recipe.js';
import { simulateAccepted } from './exact-run.js';

/** After a noiseless final check. Its keys are a stored format. An analysis of 0.2.0 has no `method`, and is exact. */
export interface DeliveredState extends Omit<Delivered, 'method'>, Partial<Pick<Delivered, 'method'>> {
  /** Set where a device's noise was replaced by its Pauli twirl. `method` then says how that was judged. */
  twirled?: true;
}

/** Under Pauli noise only the readout needs a density matrix, and past so many qubits that is not worth its time. */
const MOST_LAYERED_QUBITS = 10;

export function qubitsUsedBy({ body, dataQubits }: CompiledPreparation): number[] {
  return [...new Set([...body.flatMap(({ qubits }) => qubits), ...dataQubits])].sort((a, b) => a - b);
}

/** What `simulate` gives by density matrix, or null where the preparation is too wide for one. */
export function ifNarrow<Result>(
  { state, estimate }: Protocol,
  compiled: CompiledPreparation,
  model: NoiseModel,
  simulate: () => Result,
): Result | null {
  if (!state.isSmall || (isLayered(model) && !estimate && qubitsUsedBy(compiled).length > MOST_LAYERED_QUBITS))
    return null;
  try {
    return simulate();
  } catch (error) {
    if (error instanceof TooLargeError) return null;
    throw error;
  }
}

/** From the accepted state of the data qubits, not normalised. */
export function deliveredBy(state: EncodedState, held: PauliVector, check: FinalCheck): DeliveredState {
  if (check === 'correct') return { logical_infidelity: correctedError(state, held), yield: held[0], method: 'exact' };
  const { logical_infidelity, codespace_rate } = state.qualityOf(held);
  return { logical_infidelity, yield: held[0] * codespace_rate, method: 'exact' };
}

export interface TwirledPreparation extends Prepared {
  /** The same channels with leaks as their only noise, if there are any. */
  leaking?: readonly Channel[];
}

/** The preparation under Pauli noise: the model's own, or else its twirl. `device` holds the recipe's assumptions. */
export function underPauliNoise(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
): TwirledPreparation {
  const mask = postselectionMask(protocol, recipe);
  const { channels, detectors, dataQubits } = preparedCircuitOf(compiled, mask, device, recipe.noise_model);
  const prepared = { channels: twirled(channels), detectors, dataQubits };
  if (!channels.some(({ kind }) => kind === 'leak')) return prepared;
  return { ...prepared, leaking: twirled(channels.map((each) => (each.kind === 'leak' ? each : withoutNoise(each)))) };
}

export function leakErrorsOf(state: EncodedState, prepared: TwirledPreparation, check: FinalCheck): LeakErrors {
  const { leaking: channels } = prepared;
  if (!channels) return { lasting: 0, once: 0 };
  return errorsOfLeaks(withFinalCheck(state, { ...prepared, channels }, check), channels.length);
}

/** The twirl's figures, with what leaks add by lasting. Left out, that would flatter a circuit by up to a tenth or so. */
function judgeWithLeaks(state: EncodedState, prepared: TwirledPreparation, check: FinalCheck, seed: number): Delivered {
  const figures = judgeCircuit(withFinalCheck(state, prepared, check), seed);
  const { lasting, once } = leakErrorsOf(state, prepared, check);
  const raised = (error: number): number => Math.min(1, error + Math.max(0, lasting - once));
  const { logical_infidelity, interval } = figures;
  return {
    ...figures,
    logical_infidelity: raised(logical_infidelity),
    ...(interval && { interval: [raised(interval[0]), raised(interval[1])] }),
  };
}

/** The metrics, the analysis and the heralded state all ask for the same figures, which may take seconds. */
const judged = memoised((_state: EncodedState) => new LRUCache<string, Delivered>({ max: 64 }));

/** With no `check`, its yield is the acceptance. */
export function judgePrepared(
  state: EncodedState,
  prepared: TwirledPreparation,
  check: FinalCheck | null,
  seed: number,
): Delivered {
  const key = hashOf([prepared.channels, prepared.detectors, prepared.dataQubits, !prepared.leaking, check, seed]);
  const figures =
    judged(state).get(key) ??
    (check ? judgeWithLeaks(state, prepared, check, seed) : judgeCircuit({ ...prepared, observables: [] }, seed));
  judged(state).set(key, figures);
  // As for a density matrix, a state that is never delivered has the worst error.
  return figures.yield > 0 ? figures : { ...figures, logical_infidelity: 1 };
}

/** As `simulateDelivered`, with no density matrix. */
export function judgeDelivered(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  seed: number,
): DeliveredState {
  const prepared = underPauliNoise(protocol, compiled, recipe, device);
  const isPauli = isLayered(recipe.noise_model) || recipe.noise_model === 'none';
  return { ...judgePrepared(protocol.state, prepared, finalCheckOf(recipe), seed), ...(!isPauli && { twirled: true }) };
}

/** After the recipe's final check. `device` holds the recipe's assumptions, and `seed` matters only where it is sampled. */
export function simulateDelivered(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  seed = 0,
): DeliveredState {
  const model = recipe.noise_model;
  const simulate = (): PauliVector => simulateAccepted(compiled, postselectionMask(protocol, recipe), device, model);
  const held = isLayered(model) ? null : ifNarrow(protocol, compiled, model, simulate);
  return held
    ? deliveredBy(protocol.state, held, finalCheckOf(recipe))
    : judgeDelivered(protocol, compiled, recipe, device, seed);
}
