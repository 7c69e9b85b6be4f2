// Regions for a circuit too wide for all of them to be listed: a few grown from each qubit, quiet and close-knit.
import { type CouplingGraph, distancesIn, pairKey, qubitsWithSpaceFor } from '../coupling-graph.js';

/** How much a growing region minds distance, as a power, against a new qubit's error. */
const DISTANCE_POWERS = [1, 2, 6];
/** About how many gates a wide routed circuit puts on each coupler, for each readout of a qubit. */
const GATES_PER_COUPLER = 10;

function growFrom(
  graph: CouplingGraph,
  start: number,
  size: number,
  power: number,
): { qubits: number[]; cost: number } {
  const distances = distancesIn(graph);
  const qubits = [start];
  let errors = 0;
  let spread = 0;
  while (qubits.length < size) {
    let best = { qubit: -1, error: 0, distance: 0, cost: Infinity };
    for (const from of qubits) {
      for (const qubit of graph.neighbours[from] ?? []) {
        if (qubits.includes(qubit)) continue;
        const error =
          graph.readoutErrors.reported[qubit] + GATES_PER_COUPLER * graph.couplerError[pairKey(graph, from, qubit)];
        const distance = qubits.reduce((total, other) => total + distances[qubit][other], 0);
        // The floor keeps a close region better than a stretched one on a device that reports no error.
        const cost = (error + 1e-9) * distance ** power;
        if (cost < best.cost) best = { qubit, error: error + 1e-9, distance, cost };
      }
    }
    qubits.push(best.qubit);
    errors += best.error;
    spread += best.distance;
  }
  return { qubits: qubits.sort((a, b) => a - b), cost: errors * spread };
}

/** Unlike connected sets of `size` live qubits. The first has the least error times distance, which routing costs. */
export function growRegions(graph: CouplingGraph, size: number): number[][] {
  const starts = qubitsWithSpaceFor(graph, size);
  const grown = starts.flatMap((start) => DISTANCE_POWERS.map((power) => growFrom(graph, start, size, power)));
  const regions = grown.sort((a, b) => a.cost - b.cost).map(({ qubits }) => qubits);
  return [...new Map(regions.map((qubits) => [qubits.join(), qubits])).values()];
}
