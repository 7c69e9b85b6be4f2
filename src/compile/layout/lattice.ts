// Places on an abstract device. Its qubits are all alike, so any place that fits is as good as another.
import { memoised } from '../../common/collections.js';
import { placesOf } from '../../devices/abstract.js';
import type { Device } from '../../devices/device.js';
import { couplingGraph } from '../coupling-graph.js';

/** Places tried before a circuit is taken not to fit. */
const MAX_TRIES = 200_000;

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
  const sites: number[] = [];
  if (device.lattice === 'all_to_all') {
    for (const qubit of qubits) sites[qubit] = qubit;
    return sites;
  }
  const partners = new Map(qubits.map((qubit) => [qubit, new Set<number>()]));
  for (const [a, b] of pairs) {
    partners.get(a)!.add(b);
    partners.get(b)!.add(a);
  }
  // Each qubit follows as many of its partners as it can, so that a misfit shows early.
  const order: number[] = [];
  const placedPartners = (qubit: number): number[] => order.filter((each) => partners.get(qubit)!.has(each));
  const rank = (qubit: number): number => qubits.length * placedPartners(qubit).length + partners.get(qubit)!.size;
  const links = qubits.map(() => {
    const next = qubits.filter((each) => !order.includes(each)).reduce((a, b) => (rank(b) > rank(a) ? b : a));
    const linked = placedPartners(next);
    order.push(next);
    return linked;
  });
  const { neighbours } = couplingGraph(device);
  const taken = new Set<number>();
  let tries = 0;
  const place = (step: number): boolean => {
    if (step === order.length) return true;
    const beside = links[step].map((partner) => neighbours[sites[partner]]!);
    return (beside.at(0) ?? fromMiddle(device)).some((site) => {
      if (tries++ > MAX_TRIES || taken.has(site) || !beside.every((list) => list.includes(site))) return false;
      if (neighbours[site]!.length < partners.get(order[step])!.size) return false;
      taken.add((sites[order[step]] = site));
      return place(step + 1) || !taken.delete(site);
    });
  };
  return place(0) ? sites : null;
}

const windowsOf = memoised((_device: Device) => new Map<number, Device>());

/** The middle of the lattice, with room for any compact region of `width` qubits. The router need look no further. */
export function latticeWindow(device: Device, width: number): Device {
  const windows = windowsOf(device);
  const size = Math.max(21, 3 * width);
  if (!windows.has(size)) {
    const inside = new Set(fromMiddle(device).slice(0, size));
    const qubits = device.qubits.map((each, qubit) => (inside.has(qubit) ? each : { ...each, operational: false }));
    windows.set(size, { ...device, qubits });
  }
  return windows.get(size)!;
}
