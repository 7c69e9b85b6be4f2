// A circuit's faults, merged where they do the same thing: its detector error model, in Stim's words.
import { getOrAdd } from '../../common/collections.js';
import type { Channel } from '../channels.js';
import type { FaultSimulator, Flips } from './fault-simulator.js';

/** One fault: a Pauli of the `pauli` channel at `position`, or the misreading of the measurement there. */
export interface FaultPlace {
  position: number;
  /** A `pauliIndex` over the channel's qubits. */
  pauli: number | 'misread';
}

export interface Mechanism {
  flips: Flips;
  /** The sum of its faults' weights. */
  weight: number;
  faults: (FaultPlace & { weight: number })[];
}

/** The lowest bit of a syndrome; Infinity for none. */
export function firstDetector(flips: Flips, syndromeFrom: number): number {
  for (let word = syndromeFrom; word < flips.length; word++)
    if (flips[word] !== 0) return 32 * word + 31 - Math.clz32(flips[word] & -flips[word]);
  return Infinity;
}

/** A misread is as an X on the record. */
function chancesOf(channel: Channel): readonly number[] {
  if (channel.kind === 'measure') return [0, channel.flip0, 0, 0];
  return channel.kind === 'pauli' ? channel.chances : [];
}

/**
 * Those that change anything, by their first detector. `weigh` turns a channel's chances into its faults' weights.
 */
export function mechanismsOf(
  simulator: FaultSimulator,
  weigh = (chances: readonly number[]): readonly number[] => chances,
): Mechanism[] {
  const byFlips = new Map<string, Mechanism>();
  simulator.circuit.channels.forEach((channel, position) => {
    const chances = chancesOf(channel);
    if (!chances.some((chance, index) => index > 0 && chance > 0)) return;
    weigh(chances).forEach((weight, index) => {
      if (index === 0 || weight === 0) return;
      const pauli = channel.kind === 'measure' ? 'misread' : index;
      const flips = pauli === 'misread' ? simulator.flipsOfMisread(position) : simulator.flipsOfPauli(position, pauli);
      if (flips.every((word) => word === 0)) return;
      const key = String.fromCharCode(...new Uint16Array(flips.buffer));
      const mechanism = getOrAdd(byFlips, key, () => ({ flips, weight: 0, faults: [] }));
      mechanism.weight += weight;
      mechanism.faults.push({ position, pauli, weight });
    });
  });
  const firstOf = ({ flips }: Mechanism): number => Math.min(firstDetector(flips, simulator.syndromeFrom), 2 ** 30);
  return [...byFlips.values()].sort((a, b) => firstOf(a) - firstOf(b));
}
