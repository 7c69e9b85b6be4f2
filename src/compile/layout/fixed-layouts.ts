import { InfeasibleError } from '../../common/errors.js';
import { countBits, sum } from '../../common/statistics.js';
import type { CouplingGraph } from '../coupling-graph.js';
import { MAX_BEAM_QUBITS, mostQubitsTouched } from '../limits.js';
import type { RoutingProblem } from '../routing/problem.js';
import { Region } from '../routing/region.js';
import { type Shape, enumerateShapes } from './shapes.js';

/** The lowest-numbered connected live qubits, in rising order. The device must have room. */
export function trivialLayout(graph: CouplingGraph, width: number): number[] {
  const chosen = graph.components.find((component) => component.length >= width)?.slice(0, 1) ?? [];
  while (chosen.length < width) {
    const border = chosen.flatMap((qubit) => graph.neighbours[qubit] ?? []);
    chosen.push(Math.min(...border.filter((qubit) => !chosen.includes(qubit))));
  }
  return chosen.sort((a, b) => a - b);
}

/** The first of the items with the lowest cost. */
function cheapest<T>(items: readonly T[], costOf: (item: T) => number): T {
  const costs = items.map(costOf);
  return items[costs.indexOf(Math.min(...costs))];
}

/**
 * The quietest region of the most tightly coupled shape. Qubits settle in it from the busiest down, each as near as it
 * can be to its partners.
 */
export function denseLayout(graph: CouplingGraph, problem: RoutingProblem): number[] {
  if (problem.width > MAX_BEAM_QUBITS)
    throw new InfeasibleError(
      `layout_method=dense places up to ${MAX_BEAM_QUBITS} qubits, and this circuit has ${problem.width}`,
    );
  const regionOf = (shape: Shape): Region => new Region(graph, shape.embeddings[0]);
  const sites = Array.from({ length: problem.width }, (_, site) => site);
  const spread = (region: Region, site: number): number => sum(sites.map((other) => region.distance(site, other)));
  const couplerCount = (shape: Shape): number => sum(shape.adjacency.map(countBits));

  const shapes = enumerateShapes(graph, problem.width);
  const most = Math.max(...shapes.map(couplerCount));
  const densest = shapes.filter((shape) => couplerCount(shape) === most).map(regionOf);
  const region = cheapest(densest, (each) => sum(sites.map((site) => spread(each, site))));

  const gates = problem.stages.flatMap((stage) => stage.gates);
  const partners = sites.map((qubit) => gates.flatMap(({ a, b }) => (a === qubit ? [b] : b === qubit ? [a] : [])));
  const siteOf = new Map<number, number>();
  const layout: number[] = [];
  for (const qubit of sites.toSorted((a, b) => partners[b].length - partners[a].length)) {
    const settled = partners[qubit].flatMap((partner) => siteOf.get(partner) ?? []);
    const free = sites.filter((site) => !layout.includes(region.qubits[site]));
    const reach = (site: number): number => sum(settled.map((other) => region.distance(site, other)));
    // The spread is below 32^2, so it only breaks ties.
    const site = cheapest(free, (each) => reach(each) + spread(region, each) / 32 ** 2);
    siteOf.set(qubit, site);
    layout[qubit] = region.qubits[site];
  }
  return layout;
}

/** The part of `qubits` that is connected to the first of them through the others. */
function firstPiece(graph: CouplingGraph, qubits: readonly number[]): number[] {
  const piece = qubits.slice(0, 1);
  for (const qubit of piece) {
    piece.push(...(graph.neighbours[qubit] ?? []).filter((next) => qubits.includes(next) && !piece.includes(next)));
  }
  return piece;
}

/** `qubits` and up to `spare` more that together are connected, or null. */
function joined(graph: CouplingGraph, qubits: readonly number[], spare: number): readonly number[] | null {
  const piece = firstPiece(graph, qubits);
  if (piece.length === qubits.length) return qubits;
  if (spare === 0) return null;
  for (const next of new Set(piece.flatMap((qubit) => graph.neighbours[qubit] ?? []))) {
    const found = qubits.includes(next) ? null : joined(graph, [...qubits, next], spare - 1);
    if (found) return found;
  }
  return null;
}

/** A given layout's qubits, and then the fewest others that connect them. Throws InfeasibleError if none do. */
export function connectLayout(graph: CouplingGraph, layout: readonly number[]): readonly number[] {
  const { name } = graph.device;
  const dead = layout.find((qubit) => !graph.neighbours[qubit]);
  if (dead !== undefined) {
    const fault = dead < graph.neighbours.length ? `is dead on ${name}` : `${name} does not have`;
    throw new InfeasibleError(`initial_layout uses qubit ${dead}, which ${fault}`);
  }
  const most = mostQubitsTouched(layout.length);
  for (let spare = 0; layout.length + spare <= most; spare++) {
    const found = joined(graph, layout, spare);
    if (found) return found;
  }
  throw new InfeasibleError(
    `initial_layout [${layout.join(', ')}] is not connected on ${name}: ` +
      `no live couplers join these qubits within ${most} qubits in all`,
  );
}
