// Connected sets of qubits in unlike shapes, from a line to the most compact, for the SABRE router to try.
import { getOrAdd, memoised } from '../../common/collections.js';
import { Random } from '../../common/random.js';
import { sum } from '../../common/statistics.js';
import { type CouplingGraph, distancesFrom, qubitsWithSpaceFor } from '../coupling-graph.js';

/** Physical qubits, numbered from 0 as sites. */
export interface Patch {
  qubits: readonly number[];
  neighbours: number[][];
  /** In couplers, between sites a and b at a * size + b. */
  distances: Int32Array;
}

/** How many patches are grown, and how many shapes are kept besides the line and the ring. */
const GROWN = 48;
const SHAPES = 7;
const MAX_RING_TRIES = 20_000;

/** The most qubits that a ring may have beyond the circuit's own. */
const MAX_SPARE = 4;

/** `qubits` must be connected. */
export function patchOf(graph: CouplingGraph, qubits: readonly number[]): Patch {
  const size = qubits.length;
  const neighbours = qubits.map((qubit) =>
    graph.neighbours[qubit]!.map((next) => qubits.indexOf(next)).filter((site) => site >= 0),
  );
  const distances = new Int32Array(size * size);
  for (let start = 0; start < size; start++) distances.set(distancesFrom(neighbours, start), start * size);
  return { qubits, neighbours, distances };
}

/** Adds the qubits nearest to `centre`, give or take `noise` couplers, and first those that close a ring. */
function grow(graph: CouplingGraph, centre: number, size: number, noise: number, random: Random): number[] {
  const inside = new Set<number>();
  const border = new Map([[centre, { depth: 0, cost: 0 }]]);
  while (inside.size < size) {
    const [qubit, { depth }] = [...border].reduce((best, next) => (next[1].cost < best[1].cost ? next : best));
    border.delete(qubit);
    inside.add(qubit);
    for (const next of graph.neighbours[qubit]!) {
      const known = border.get(next);
      if (known) known.cost -= 1.5;
      else if (!inside.has(next)) border.set(next, { depth: depth + 1, cost: depth + noise * random.uniform() });
    }
  }
  return [...inside];
}

/** A random walk that never meets itself, or null if it is trapped first. */
function walk(graph: CouplingGraph, start: number, size: number, random: Random): number[] | null {
  const path = [start];
  while (path.length < size) {
    const free = graph.neighbours[path.at(-1)!]!.filter((next) => !path.includes(next));
    if (free.length === 0) return null;
    path.push(random.pick(free));
  }
  return path;
}

/** A ring of `size` qubits, or null if a short search finds none. */
function findRing(graph: CouplingGraph, starts: readonly number[], size: number): number[] | null {
  const path: number[] = [];
  let tries = 0;
  const extend = (qubit: number): boolean => {
    if (tries++ > MAX_RING_TRIES || path.includes(qubit)) return false;
    path.push(qubit);
    const around = graph.neighbours[qubit]!;
    if (path.length === size ? around.includes(path[0]) : around.some(extend)) return true;
    path.pop();
    return false;
  };
  return starts.some(extend) ? path : null;
}

function findPatches(graph: CouplingGraph, size: number): Patch[] {
  const random = new Random('patches', size);
  const starts = qubitsWithSpaceFor(graph, size);
  const ranked = (found: number[][]): Patch[] => {
    const patches = found.map((qubits) => patchOf(graph, qubits));
    // Two shapes with the same total distance and number of couplers are taken to be one.
    const spreads = patches.map(({ distances, neighbours }) => sum([...distances]) - 2 * neighbours.flat().length);
    return [...new Set(spreads)].sort((a, b) => a - b).map((spread) => patches[spreads.indexOf(spread)]);
  };
  const tries = [...Array(GROWN).keys()];
  const grown = ranked(tries.map((index) => grow(graph, random.pick(starts), size, 0.5 + (index % 4), random)));
  const lines = ranked(tries.map(() => walk(graph, random.pick(starts), size, random)).filter((path) => path !== null));
  let ring = null;
  for (let spare = 0; !ring && size > 2 && spare <= MAX_SPARE; spare++) ring = findRing(graph, starts, size + spare);
  return [...grown.slice(0, SHAPES), ...lines.slice(0, 1), ...(ring ? [patchOf(graph, ring)] : [])];
}

const knownPatches = memoised((_graph: CouplingGraph) => new Map<number, Patch[]>());

/** The most compact first. Only the ring may have more than `size` qubits. The device must have room. */
export function patchesOf(graph: CouplingGraph, size: number): Patch[] {
  return getOrAdd(knownPatches(graph), size, () => findPatches(graph, size));
}
