import { type CouplingGraph, pairKey } from '../coupling-graph.js';
import { type ErrorWeights, bitWeight, readoutErrorsFor } from '../error-weights.js';
import type { Instruction } from '../instructions.js';
import { FORBIDDEN } from '../routing/moves.js';
import { MAX_SITES } from '../routing/region.js';

/** How hard a route leans on each site and coupler of its shape. With it, any embedding is priced in a few sums. */
export interface ResourceUsage {
  couplers: { a: number; b: number; count: number }[];
  /** Readouts and waits. Each costs `amount` times the entry of `rates` for the site's physical qubit. */
  qubitCosts: { site: number; amount: number; rates: Float64Array }[];
  /** The sites that are reset. */
  resets: number[];
}

/** The seconds that each site idles between its operations, when all run as late as possible at typical speeds. */
function idleTimes(instructions: readonly Instruction[], graph: CouplingGraph): Float64Array {
  const waits = new Float64Array(MAX_SITES);
  // Counted back from the end. Zero means no operation yet.
  const clocks = new Float64Array(MAX_SITES);
  for (let index = instructions.length - 1; index >= 0; index--) {
    const { kind, qubits } = instructions[index];
    if (kind !== 'entangler' && kind !== 'measure' && kind !== 'reset') continue;
    const end = Math.max(clocks[qubits[0]], clocks[qubits[qubits.length - 1]]);
    for (const site of qubits) {
      if (clocks[site] > 0) waits[site] += end - clocks[site];
      clocks[site] = end + graph.seconds[kind];
    }
  }
  return waits;
}

export function countUsage(
  instructions: readonly Instruction[],
  graph: CouplingGraph,
  weights: ErrorWeights,
): ResourceUsage {
  const { couplers, qubitCosts, resets }: ResourceUsage = { couplers: [], qubitCosts: [], resets: [] };
  for (const instruction of instructions) {
    const site = instruction.qubits[0];
    if (instruction.kind === 'measure') {
      qubitCosts.push({
        site,
        amount: bitWeight(weights, instruction.bit),
        rates: readoutErrorsFor(weights, instruction.bit, graph),
      });
    } else if (instruction.kind === 'reset') {
      resets.push(site);
    } else if (instruction.kind === 'entangler') {
      const a = Math.min(site, instruction.qubits[1]);
      const b = Math.max(site, instruction.qubits[1]);
      const known = couplers.find((each) => each.a === a && each.b === b);
      if (known) known.count++;
      else couplers.push({ a, b, count: 1 });
    }
  }
  if (weights.scheduled) {
    for (const [site, amount] of idleTimes(instructions, graph).entries())
      if (amount > 0) qubitCosts.push({ site, amount, rates: graph.decay });
  }
  return { couplers, qubitCosts, resets };
}

/** The gate, readout and waiting error of a route whose sites are `qubits`. It may stop early once past `limit`. */
export function estimateError(
  { couplers, qubitCosts, resets }: ResourceUsage,
  graph: CouplingGraph,
  qubits: readonly number[],
  limit: number,
): number {
  let error = 0;
  for (let index = 0; index < couplers.length; index++) {
    const { a, b, count } = couplers[index];
    error += count * graph.couplerError[pairKey(graph, qubits[a], qubits[b])];
  }
  for (let index = 0; index < qubitCosts.length && error < limit; index++) {
    const { site, amount, rates } = qubitCosts[index];
    error += amount * rates[qubits[site]];
  }
  for (let index = 0; index < resets.length && error < limit; index++) {
    if (!graph.device.qubits[qubits[resets[index]]].gates.reset) error += FORBIDDEN;
  }
  return error;
}
