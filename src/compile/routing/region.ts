import { type CouplingGraph, pairKey } from '../coupling-graph.js';
import { patchOf } from '../layout/patches.js';

/** The connected physical qubits that a circuit is routed on. The router numbers them from 0 and calls them sites. */
export class Region {
  readonly size: number;
  readonly neighbours: number[][];
  /** The mean error of a two-qubit gate here. */
  readonly typicalError: number;
  private readonly distances: Int32Array;
  private readonly errors: Float64Array;

  constructor(
    readonly graph: CouplingGraph,
    readonly qubits: readonly number[],
  ) {
    this.size = qubits.length;

    this.errors = new Float64Array(this.size ** 2);
    const { neighbours, distances } = patchOf(graph, qubits);
    this.neighbours = neighbours.map((list) => list.sort((a, b) => a - b));
    this.distances = distances;
    let total = 0;
    let count = 0;
    for (const site of qubits.keys()) {
      for (const next of this.neighbours[site]) {
        // The floor keeps fewer gates better than more on a device that reports no error.
        this.errors[site * this.size + next] = graph.couplerError[pairKey(graph, qubits[site], qubits[next])] + 1e-9;
        total += this.error(site, next);
        count++;
      }
    }
    this.typicalError = total / Math.max(1, count);
  }

  /** In couplers. */
  distance(a: number, b: number): number {
    return this.distances[a * this.size + b];
  }

  /** The sites of a shortest path, with both ends. At each step it takes the quietest coupler. */
  path(from: number, to: number): number[] {
    if (from === to) return [to];
    const nearer = this.neighbours[from].filter((next) => this.distance(next, to) < this.distance(from, to));
    const quietest = nearer.reduce((best, next) => (this.error(from, next) < this.error(from, best) ? next : best));
    return [from, ...this.path(quietest, to)];
  }

  /** Of one two-qubit gate between neighbours. */
  error(a: number, b: number): number {
    return this.errors[a * this.size + b];
  }
}
