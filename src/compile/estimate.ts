import { type Graph, pairKey } from './graph.js';
import { FORBIDDEN, type Weights } from './moves.js';
import { MAX_SITES } from './patch.js';
import type { Step } from './steps.js';

/** How hard a route leans on each site and coupler of its shape. With it, any embedding is priced in a few sums. */
export interface Load {
  links: { a: number; b: number; count: number }[];
  /** For each site: the weight of its readouts, its weighted seconds of waiting, and whether it is reset. */
  readouts: Float64Array;
  waits: Float64Array;
  resets: number[];
}

export function loadOf(steps: readonly Step[], graph: Graph, weights: Weights): Load {
  const load: Load = {
    links: [],
    readouts: new Float64Array(MAX_SITES),
    waits: new Float64Array(MAX_SITES),
    resets: [],
  };
  // Operations run as late as possible, so time is counted back from the end. Zero means no operation yet.
  const clocks = new Float64Array(MAX_SITES);
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    if (step.kind !== 'link' && step.kind !== 'measure' && step.kind !== 'reset') continue;
    const a = Math.min(...step.qubits);
    const b = Math.max(...step.qubits);
    const end = Math.max(clocks[a], clocks[b]);
    for (const site of step.qubits) {
      if (clocks[site] > 0) load.waits[site] += weights.waiting * (end - clocks[site]);
      clocks[site] = end + graph.seconds[step.kind];
    }
    if (step.kind === 'measure') load.readouts[a] += weights.bits[step.bit] ?? 1;
    else if (step.kind === 'reset') load.resets.push(a);
    else {
      const known = load.links.find((each) => each.a === a && each.b === b);
      if (known) known.count++;
      else load.links.push({ a, b, count: 1 });
    }
  }
  return load;
}

/** The gate, readout and waiting error of a route whose sites are `qubits`. It may stop early once past `limit`. */
export function estimate(load: Load, graph: Graph, qubits: readonly number[], limit: number): number {
  let error = 0;
  for (let site = 0; site < qubits.length; site++) {
    error += load.readouts[site] * graph.readoutError[qubits[site]] + load.waits[site] * graph.decay[qubits[site]];
  }
  for (let index = 0; index < load.links.length && error < limit; index++) {
    const { a, b, count } = load.links[index];
    error += count * graph.linkError[pairKey(graph, qubits[a], qubits[b])];
  }
  if (error < limit && load.resets.some((site) => !graph.device.qubits[qubits[site]].gates.reset)) error += FORBIDDEN;
  return error;
}
