import { type CouplingGraph, pairKey } from '../coupling-graph.js';
import { adjacencyOf } from '../layout/shapes.js';

/** The most qubits that a compiled circuit may touch, which keeps it cheap to simulate. */
export const MAX_SITES = 8;

/** The connected physical qubits that a circuit is routed on. The router numbers them from 0 and calls them sites. */
export class Region {
  readonly size: number;
  readonly neighbours: number[][];
  /** The mean error of a two-qubit gate here. */
  readonly typicalError: number;
  private readonly distances = new Uint8Array(MAX_SITES ** 2).fill(MAX_SITES);
  private readonly errors = new Float64Array(MAX_SITES ** 2);

  constructor(
    readonly graph: CouplingGraph,
    readonly qubits: readonly number[],
  ) {
    const sites = qubits.map((_, site) => site);
    this.size = qubits.length;
    this.neighbours = adjacencyOf(graph, qubits).map((mask) => sites.filter((site) => (mask >> site) & 1));
    let total = 0;
    let count = 0;
    for (const site of sites) {
      this.measureFrom(site, site, 0);
      for (const next of this.neighbours[site]) {
        // The floor keeps fewer gates better than more on a device that reports no error.
        this.errors[site * MAX_SITES + next] = graph.couplerError[pairKey(graph, qubits[site], qubits[next])] + 1e-9;
        total += this.error(site, next);
        count++;
      }
    }
    this.typicalError = total / Math.max(1, count);
  }

  private measureFrom(start: number, site: number, distance: number): void {
    if (distance >= this.distance(start, site)) return;
    this.distances[start * MAX_SITES + site] = distance;
    for (const next of this.neighbours[site]) this.measureFrom(start, next, distance + 1);
  }

  /** In couplers. */
  distance(a: number, b: number): number {
    return this.distances[a * MAX_SITES + b];
  }

  /** Of one two-qubit gate between neighbours. */
  error(a: number, b: number): number {
    return this.errors[a * MAX_SITES + b];
  }
}
