// The circuits that set a preparation beside bare qubits, and what simulation expects of them.
import { mapValues } from '../../common/collections.js';
import { InfeasibleError } from '../../common/errors.js';
import { Random } from '../../common/random.js';
import type { Device } from '../../devices/device.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy } from '../recipe.js';
import { bareCircuits } from './bare-sequence.js';
import { chanceOf } from './chances.js';
import type { ConfirmationModel } from './estimate.js';
import { type Measurement, type OfEvents, type ShotEvent, mapEvents } from './events.js';
import { antisymmetricPaulis, mirrorCircuits } from './mirror.js';
import { readForMirror } from './mirrorable.js';

/** Over all the Paulis. With so many twirls, chance hides little of a coherent error. */
const TWIRLS = 24;
const REFERENCE_TWIRLS = 3;

export interface Design extends Measurement<OfEvents<ShotEvent>> {
  model: ConfirmationModel;
}

/**
 * `waiting` holds its wait for the syndrome, and `infidelity` is its simulated error. Throws InfeasibleError, with the
 * reason, where no such circuits can be made.
 */
export function designConfirmation(
  protocol: Protocol,
  { waiting, infidelity }: { waiting: CompiledPreparation; infidelity: number },
  recipe: Recipe,
  target: Device,
  seed: number,
): Design {
  const { code } = protocol.state;
  const device = assumedBy(recipe, target);
  const preparation = readForMirror(protocol, waiting, recipe, target);
  const twirls = {
    wrong: Math.ceil(TWIRLS / antisymmetricPaulis(code.logicalQubitCount).length),
    reference: REFERENCE_TWIRLS,
  };
  const mirror = mirrorCircuits(code, preparation, target, {
    twirls,
    withChecks: true,
    random: new Random(seed, 'twirl'),
  });
  const bare = bareCircuits(protocol.state, device, recipe.noise_model);
  if (!bare)
    throw new InfeasibleError('no short circuit was found for its state on bare qubits, so it has no baseline');
  const all = { ...mirror.circuits, ...bare.circuits };
  // With the same register in each, one file can hold the counts of all.
  const size = Math.max(...Object.values(all).map(({ registers }) => registers[0].size));
  const circuits = mapValues(all, ({ operations }) => ({ registers: [{ name: 'c', size }], operations }));
  const events = { ...mirror.events, ...bare.events };
  const chances = mapEvents(events, (event) => chanceOf(event, circuits, device, recipe.noise_model));
  return {
    circuits,
    events,
    model: { logical_qubits: code.logicalQubitCount, infidelity, chances, placements: bare.placements },
  };
}
