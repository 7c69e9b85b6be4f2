import { memoised } from '../common/collections.js';
import { median } from '../common/statistics.js';
import { type Coupler, type Device, type Qubit, isDeadCoupler, isDeadQubit } from '../devices/device.js';

/** The live part of a device, with rough error figures for ranking. Arrays are indexed by physical qubit. */
export interface CouplingGraph {
  device: Device;
  /** Connected sets of live qubits, each in rising order, the one with the lowest qubit first. */
  components: number[][];
  /** In rising order. Null for a dead qubit. */
  neighbours: (number[] | null)[];
  /** The live couplers between a and b, in either direction, under `pairKey`. */
  couplers: Map<number, Coupler[]>;
  /** At `pairKey`: the error of a two-qubit gate together with the one-qubit gates that it brings. */
  couplerError: Float64Array;
  /** As IBM reports it; of a qubit in |0>; and the mean of those of |0> and |1>. */
  readoutErrors: Record<'reported' | 'ofZero' | 'ofEither', Float64Array>;
  /** Error for each second of waiting. */
  decay: Float64Array;
  /** Typical durations. */
  seconds: Record<'entangler' | 'measure' | 'reset', number>;
}

export function pairKey(graph: CouplingGraph, a: number, b: number): number {
  return a * graph.neighbours.length + b;
}

/** In couplers, from `start` to each vertex of a graph; -1 where there is no path. */
export function distancesFrom(neighbours: readonly (readonly number[] | null)[], start: number): Int32Array {
  const distances = new Int32Array(neighbours.length).fill(-1);
  const reached = [start];
  distances[start] = 0;
  for (const vertex of reached) {
    for (const next of neighbours[vertex] ?? []) {
      if (distances[next] >= 0) continue;
      distances[next] = distances[vertex] + 1;
      reached.push(next);
    }
  }
  return distances;
}

/** Between every two physical qubits. */
export const distancesIn = memoised(({ neighbours }: CouplingGraph) =>
  neighbours.map((_, start) => distancesFrom(neighbours, start)),
);

/** The live qubits from which a connected set of `size` can be grown. */
export function qubitsWithSpaceFor({ components }: CouplingGraph, size: number): number[] {
  return components.filter((component) => component.length >= size).flat();
}

function hasPulses(qubit: Qubit): boolean {
  return qubit.gates.sx !== undefined && qubit.gates.x !== undefined;
}

function decayOf({ t1, t2 }: Qubit): number {
  return t1 && t2 ? 1 / (4 * t1) + 1 / (2 * Math.min(t2, 2 * t1)) : 0;
}

function addCoupler(graph: CouplingGraph, coupler: Coupler): void {
  const [a, b] = coupler.qubits;
  // A gate is never better than its qubits' relaxation allows, whatever error is reported.
  const own = Math.max(coupler.error, 0.8 * coupler.duration * (graph.decay[a] + graph.decay[b]));
  const error = own + (graph.device.qubits[a].gates.sx?.error ?? 0) + (graph.device.qubits[b].gates.sx?.error ?? 0);
  for (const [from, to] of [coupler.qubits, [b, a]]) {
    const key = pairKey(graph, from, to);
    const known = graph.couplers.get(key);
    graph.couplerError[key] = known ? Math.min(error, graph.couplerError[key]) : error;
    graph.couplers.set(key, [...(known ?? []), coupler]);
    if (!known) graph.neighbours[from]?.push(to);
  }
}

function findComponents(neighbours: CouplingGraph['neighbours']): number[][] {
  const components: number[][] = [];
  const seen = new Set<number>();
  neighbours.forEach((list, start) => {
    if (list === null || seen.has(start)) return;
    const distances = distancesFrom(neighbours, start);
    const component = [...distances.keys()].filter((qubit) => distances[qubit] >= 0);
    for (const qubit of component) seen.add(qubit);
    components.push(component);
  });
  return components;
}

function buildGraph(device: Device): CouplingGraph {
  const { qubits } = device;
  const neighbours = qubits.map((qubit): number[] | null => (hasPulses(qubit) && !isDeadQubit(qubit) ? [] : null));
  const live = device.couplers.filter((each) => !isDeadCoupler(each) && each.qubits.every((q) => neighbours[q]));
  const graph: CouplingGraph = {
    device,
    components: [],
    neighbours,
    couplers: new Map(),
    couplerError: new Float64Array(qubits.length ** 2),
    readoutErrors: {
      reported: Float64Array.from(qubits, (qubit) => qubit.readoutError),
      ofZero: Float64Array.from(qubits, (qubit) => qubit.probMeas1Prep0),
      ofEither: Float64Array.from(qubits, (qubit) => (qubit.probMeas1Prep0 + qubit.probMeas0Prep1) / 2),
    },
    decay: Float64Array.from(qubits, decayOf),
    seconds: {
      entangler: median(live.map((coupler) => coupler.duration)) || 0,
      measure: median(qubits.map((qubit) => qubit.readoutDuration)),
      reset: median(qubits.map((qubit) => qubit.gates.reset?.duration ?? 0)),
    },
  };
  for (const coupler of live) addCoupler(graph, coupler);
  for (const list of neighbours) list?.sort((a, b) => a - b);
  graph.components = findComponents(neighbours);
  return graph;
}

/** Built once for each device object. */
export const couplingGraph = memoised(buildGraph);

/** Why the device has no `size` connected live qubits, or null if it has. */
export function whyTooFewQubits(graph: CouplingGraph, size: number): string | null {
  const largest = Math.max(0, ...graph.components.map((component) => component.length));
  if (largest >= size) return null;
  const { name, qubits, couplers } = graph.device;
  if (!qubits.some(hasPulses)) return `${name} lacks the gates sx and x, which the compiler needs`;
  const allDead = couplers.length > 0 && couplers.every(isDeadCoupler);
  const cause = allDead ? 'every one of its couplers is dead' : `its largest connected set has ${largest}`;
  return `${name} has no ${size} connected live qubits: ${cause}`;
}
