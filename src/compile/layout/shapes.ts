import { Random } from '../../common/random.js';
import { type CouplingGraph, pairKey } from '../coupling-graph.js';

/** Of each size. A heavy-hex device has fewer; on a denser one the noisiest are left out. */
const MAX_REGIONS = 4000;
/** Bounds the work on a shape with very many symmetries. */
const MAX_SYMMETRIES = 24;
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
function enumerateQubitSets(graph: CouplingGraph, size: number): QubitSet[] {
  const random = new Random('regions');
  const keys = graph.neighbours.map(() => random.below(2 ** 48));
  const starts = graph.components.filter((component) => component.length >= size).flat();
  let regions = starts.map((qubit) => ({
    qubits: [qubit],
    key: keys[qubit],
    error: graph.readoutErrors.reported[qubit],
  }));
  for (let reached = 1; ; reached++) {
    regions = regions.sort((a, b) => a.error - b.error).slice(0, MAX_REGIONS);
    if (reached >= size) return regions;
    regions = grow(graph, regions, keys);
  }
}

/** For each of `qubits`, a mask of the positions in `qubits` that it is coupled to. */
export function adjacencyOf(graph: CouplingGraph, qubits: readonly number[]): number[] {
  return qubits.map((qubit) => {
    let mask = 0;
    for (const next of graph.neighbours[qubit] ?? []) if (qubits.includes(next)) mask |= 1 << qubits.indexOf(next);
    return mask;
  });
}

export function bitCount(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** The ways to map the vertices of `from` onto those of `to` that keep every edge and non-edge. */
function isomorphisms(from: readonly number[], to: readonly number[]): number[][] {
  const found: number[][] = [];
  const image: number[] = [];
  const extend = (): void => {
    const vertex = image.length;
    if (vertex === from.length) found.push([...image]);
    for (let next = 0; vertex < from.length && next < to.length && found.length < MAX_SYMMETRIES; next++) {
      if (image.includes(next) || bitCount(from[vertex]) !== bitCount(to[next])) continue;
      if (image.some((mapped, earlier) => ((from[vertex] >> earlier) & 1) !== ((to[next] >> mapped) & 1))) continue;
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
    const maps = isomorphisms(shape.adjacency, adjacency);
    if (maps.length > 0) return { shape, maps };
  }
  shapes.push({ adjacency, embeddings: [] });
  return classify(shapes, adjacency);
}

function groupByShape(graph: CouplingGraph, size: number): Shape[] {
  const shapes: Shape[] = [];
  const classes = new Map<string, ReturnType<typeof classify>>();
  for (const { qubits } of enumerateQubitSets(graph, size)) {
    const adjacency = adjacencyOf(graph, qubits);
    const key = String.fromCharCode(...adjacency);
    const found = classes.get(key) ?? classify(shapes, adjacency);
    classes.set(key, found);
    for (const map of found.maps) found.shape.embeddings.push(map.map((vertex) => qubits[vertex]));
  }
  return shapes;
}

const shapesBySize = new WeakMap<CouplingGraph, Shape[][]>();

/** The connected sets of `size` live qubits, grouped by shape. The shape with the quietest region comes first. */
export function enumerateShapes(graph: CouplingGraph, size: number): Shape[] {
  const known = shapesBySize.get(graph) ?? [];
  shapesBySize.set(graph, known);
  return (known[size] ??= groupByShape(graph, size));
}
