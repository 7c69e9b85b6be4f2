// Places on an abstract device. Its qubits are all alike, so any place that fits is as good as another.
import { getOrAdd, memoised } from '../../common/collections.js';
import { placesOf } from '../../devices/abstract.js';
import type { Device } from '../../devices/device.js';
import { couplingGraph } from '../coupling-graph.js';
import { embedPairs } from './first-fit.js';

/** The device's qubits, from the middle of its lattice outwards. */
const fromMiddle = memoised(({ lattice }: Device): number[] => {
  const places = placesOf(lattice!);
  const middle = places.at(-1)![0] / 2;
  const distances = places.map(([x, y]) => Math.hypot(x - middle, y - middle));
  return [...places.keys()].sort((a, b) => distances[a] - distances[b]);
});

/** A qubit of the device for each of `qubits`, by its number, so that each pair is coupled; or null if none was found. */
export function embedOnLattice(
  qubits: readonly number[],
  pairs: readonly (readonly number[])[],
  device: Device,
): number[] | null {
  if (device.lattice !== 'all_to_all') return embedPairs(qubits, pairs, couplingGraph(device), fromMiddle(device));
  const sites: number[] = [];
  for (const qubit of qubits) sites[qubit] = qubit;
  return sites;
}

const windowsOf = memoised((_device: Device) => new Map<number, Device>());

/** The middle of the lattice, with room for any compact region of `width` qubits. The router need look no further. */
export function latticeWindow(device: Device, width: number): Device {
  const size = Math.max(21, 3 * width);
  return getOrAdd(windowsOf(device), size, () => {
    const inside = new Set(fromMiddle(device).slice(0, size));
    const qubits = device.qubits.map((each, qubit) => (inside.has(qubit) ? each : { ...each, operational: false }));
    return { ...device, qubits };
  });
}
