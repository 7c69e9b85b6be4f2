import { getOrAdd, memoised } from '../../common/collections.js';
import { Random } from '../../common/random.js';
import { countBits } from '../../common/statistics.js';
import { type CouplingGraph, pairKey, qubitsWithSpaceFor } from '../coupling-graph.js';
import { SMALL_CIRCUIT_QUBITS } from '../limits.js';
import { growRegions } from './grown-regions.js';

/** Of each size. A heavy-hex device has fewer; on a denser one the noisiest are left out. */
const MAX_REGIONS = 4000;
/** These bound the work on a shape with very many symmetries, and on a circuit that fits it in very many ways. */
const MAX_SYMMETRIES = 24;
const MAX_FITS = 720;
/** About how many gates a routed circuit puts on each coupler, for each readout of a qubit. */
const GATES_PER_COUPLER = 2.5;

/** A connected set of live qubits. */
interface QubitSet {
  qubits: number[];
  /** The same for any order of the qubits. */
  key: number;
  /** A rough error for a circuit that runs on it. */
  error: number;
}

/** A small graph whose vertices are called sites, and the ways it lies in the device. */
export interface Shape {
  /** For each site, its neighbours as a mask. */
  adjacency: number[];
  /** Each gives the physical qubit of every site. The quietest region comes first. */
  embeddings: number[][];
  /** One of the embeddings for each region, without the images that the shape's symmetries give. */
  regions: number[][];
}

function grow(graph: CouplingGraph, smaller: readonly QubitSet[], keys: readonly number[]): QubitSet[] {
  const grown = new Map<number, QubitSet>();
  for (const region of smaller) {
    for (const from of region.qubits) {
      for (const to of graph.neighbours[from] ?? []) {
        const key = region.key + keys[to];
        if (region.qubits.includes(to) || grown.has(key)) continue;
        const added =
          graph.readoutErrors.reported[to] + GATES_PER_COUPLER * graph.couplerError[pairKey(graph, from, to)];
        grown.set(key, { qubits: region.qubits.concat(to), key, error: region.error + added });
      }
    }
  }
  return [...grown.values()];
}

/** The quietest come first. */
function enumerateQubitSets(graph: CouplingGraph, size: number, most: number): QubitSet[] {
  const random = new Random('regions');
  const keys = graph.neighbours.map(() => random.below(2 ** 48));
  const starts = qubitsWithSpaceFor(graph, size);
  let regions = starts.map((qubit) => ({
    qubits: [qubit],
    key: keys[qubit],
    error: graph.readoutErrors.reported[qubit],
  }));
  for (let reached = 1; ; reached++) {
    regions = regions.sort((a, b) => a.error - b.error).slice(0, most);
    if (reached >= size) return regions;
    regions = grow(graph, regions, keys);
  }
}

/** For each of `qubits`, a mask of the positions in `qubits` that it is coupled to. */
function adjacencyOf(graph: CouplingGraph, qubits: readonly number[]): number[] {
  return qubits.map((qubit) => {
    let mask = 0;
    for (const next of graph.neighbours[qubit] ?? []) if (qubits.includes(next)) mask |= 1 << qubits.indexOf(next);
    return mask;
  });
}

/**
 * The ways to map the vertices of `from` onto those of `to` that keep every edge. `exactly` also keeps every non-edge,
 * which makes them isomorphisms.
 */
export function findVertexMaps(from: readonly number[], to: readonly number[], fit: 'exactly' | 'within'): number[][] {
  const isExact = fit === 'exactly';
  const fits = (needed: number, offered: number): boolean => (isExact ? needed === offered : needed <= offered);
  const most = isExact ? MAX_SYMMETRIES : MAX_FITS;
  const found: number[][] = [];
  const image: number[] = [];
  const extend = (): void => {
    const vertex = image.length;
    if (vertex === from.length) found.push([...image]);
    for (let next = 0; vertex < from.length && next < to.length && found.length < most; next++) {
      if (image.includes(next) || !fits(countBits(from[vertex]), countBits(to[next]))) continue;
      if (!image.every((mapped, earlier) => fits((from[vertex] >> earlier) & 1, (to[next] >> mapped) & 1))) continue;
      image.push(next);
      extend();
      image.pop();
    }
  };
  extend();
  return found;
}

/** Finds the shape that has this adjacency, or adds it, and gives the maps from its sites to these vertices. */
function classify(shapes: Shape[], adjacency: number[]): { shape: Shape; maps: number[][] } {
  for (const shape of shapes) {
    const maps = findVertexMaps(shape.adjacency, adjacency, 'exactly');
    if (maps.length > 0) return { shape, maps };
  }
  shapes.push({ adjacency, embeddings: [], regions: [] });
  return classify(shapes, adjacency);
}

function groupByShape(graph: CouplingGraph, size: number, most: number): Shape[] {
  if (size > SMALL_CIRCUIT_QUBITS) {
    return growRegions(graph, size).map((qubits) => ({
      adjacency: adjacencyOf(graph, qubits),
      embeddings: [qubits],
      regions: [qubits],
    }));
  }
  const shapes: Shape[] = [];
  const classes = new Map<string, ReturnType<typeof classify>>();
  for (const { qubits } of enumerateQubitSets(graph, size, most)) {
    const adjacency = adjacencyOf(graph, qubits);
    const key = String.fromCharCode(...adjacency);
    const found = getOrAdd(classes, key, () => classify(shapes, adjacency));
    const embeddings = found.maps.map((map) => map.map((vertex) => qubits[vertex]));
    found.shape.embeddings.push(...embeddings);
    found.shape.regions.push(embeddings[0]);
  }
  return shapes;
}

const knownShapes = memoised((_graph: CouplingGraph) => new Map<string, Shape[]>());

/**
 * The `most` quietest connected sets of `size` live qubits, by shape. The shape with the quietest set comes first. Past
 * the size of a small circuit the sets are only a sample, and each counts as a shape of its own.
 */
export function enumerateShapes(graph: CouplingGraph, size: number, most = MAX_REGIONS): Shape[] {
  return getOrAdd(knownShapes(graph), `${size} of ${most}`, () => groupByShape(graph, size, most));
}
