// The chances of a confirmation's events by simulation, and how a rehearsal gets the counts of its circuits.
import type { Circuit } from '../../circuit/circuit.js';
import { distinct } from '../../common/collections.js';
import type { Device } from '../../devices/device.js';
import { acceptedState } from '../../sim/fast/evolve.js';
import { judgeCircuit } from '../../sim/faults/judge.js';
import { twirled } from '../../sim/faults/twirled.js';
import { type NoiseModel, noisyChannels } from '../../sim/noise.js';
import { type OfMirror, type ShotEvent, mapMirror } from './events.js';

/** A confirmation has dozens of circuits, and past these a density matrix takes seconds for each. */
const MOST_QUBITS = 10;
const MOST_MEASUREMENTS = 12;

/** Whether the circuit's noise is replaced by its Pauli twirl. */
export function isTwirled({ operations }: Circuit): boolean {
  const measured = operations.flatMap(({ kind, qubits }) => (kind === 'measure' ? qubits : []));
  return measured.length > MOST_MEASUREMENTS || distinct(measured).length > MOST_QUBITS;
}

/** In the first of its circuits. The twirls differ little. Leaks are twirled, and each wait has an offset of its own. */
export function chanceOf(
  { circuits: [name], bits, value }: ShotEvent,
  circuits: Record<string, Circuit>,
  device: Device,
  model: NoiseModel,
): number {
  const channels = noisyChannels(circuits[name].operations, device, model);
  const detectors = bits.map((bit) => ({ bits: [bit], isInverted: value === 1 }));
  if (!isTwirled(circuits[name])) return Math.max(0, acceptedState(channels, [], detectors, 'independent')[0]);
  // Every bit must read 0 here. For that result, a readout that leans is an even one times a factor, and needs no twirl.
  let factor = 1;
  const even = channels.map((channel) => {
    if (channel.kind !== 'measure') return channel;
    const weight = 1 - channel.flip0 + channel.flip1;
    factor *= weight;
    return { ...channel, flip0: channel.flip1 / weight, flip1: channel.flip1 / weight };
  });
  // Where it must be sampled, this observable makes the sampler aim at the kept shots.
  const observables = [{ bits: [], isInverted: true }];
  return factor * judgeCircuit({ channels: twirled(even), detectors, observables }, 0).yield;
}

/**
 * A rehearsal simulates the circuit as `chanceOf` does. One that is twirled has too many outcomes to list, so it draws
 * only whether a shot is all zeros, and writes any other shot as all ones.
 */
export type Rehearsal = 'independent' | { all_zeros: number };

export function rehearsalOf(
  name: string,
  { circuits, events }: { circuits: Record<string, Circuit>; events: OfMirror<ShotEvent> },
  chances: OfMirror<number>,
): Rehearsal {
  if (!isTwirled(circuits[name])) return 'independent';
  const listed = <Item>(items: OfMirror<Item>): Item[] => {
    const list: Item[] = [];
    mapMirror(items, (item) => list.push(item));
    return list;
  };
  return { all_zeros: listed(chances)[listed(events).findIndex((event) => event.circuits.includes(name))] };
}
