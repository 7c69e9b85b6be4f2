import { type Aim, bitWeight, misreadings } from './aim.js';
import { type Graph, pairKey } from './graph.js';
import { FORBIDDEN } from './moves.js';
import { MAX_SITES } from './patch.js';
import type { Step } from './steps.js';

/** How hard a route leans on each site and coupler of its shape. With it, any embedding is priced in a few sums. */
export interface Load {
  links: { a: number; b: number; count: number }[];
  /** Readouts and waits. Each costs `amount` times the entry of `rates` for the site's physical qubit. */
  uses: { site: number; amount: number; rates: Float64Array }[];
  /** The sites that are reset. */
  resets: number[];
}

/** The seconds that each site idles between its operations, when all run as late as possible at typical speeds. */
function waitsIn(steps: readonly Step[], graph: Graph): Float64Array {
  const waits = new Float64Array(MAX_SITES);
  // Counted back from the end. Zero means no operation yet.
  const clocks = new Float64Array(MAX_SITES);
  for (let index = steps.length - 1; index >= 0; index--) {
    const { kind, qubits } = steps[index];
    if (kind !== 'link' && kind !== 'measure' && kind !== 'reset') continue;
    const end = Math.max(clocks[qubits[0]], clocks[qubits[qubits.length - 1]]);
    for (const site of qubits) {
      if (clocks[site] > 0) waits[site] += end - clocks[site];
      clocks[site] = end + graph.seconds[kind];
    }
  }
  return waits;
}

export function loadOf(steps: readonly Step[], graph: Graph, aim: Aim): Load {
  const { links, uses, resets }: Load = { links: [], uses: [], resets: [] };
  for (const step of steps) {
    const site = step.qubits[0];
    if (step.kind === 'measure') {
      uses.push({ site, amount: bitWeight(aim, step.bit), rates: misreadings(aim, step.bit, graph) });
    } else if (step.kind === 'reset') {
      resets.push(site);
    } else if (step.kind === 'link') {
      const a = Math.min(site, step.qubits[1]);
      const b = Math.max(site, step.qubits[1]);
      const known = links.find((each) => each.a === a && each.b === b);
      if (known) known.count++;
      else links.push({ a, b, count: 1 });
    }
  }
  if (aim.scheduled) {
    for (const [site, amount] of waitsIn(steps, graph).entries())
      if (amount > 0) uses.push({ site, amount, rates: graph.decay });
  }
  return { links, uses, resets };
}

/** The gate, readout and waiting error of a route whose sites are `qubits`. It may stop early once past `limit`. */
export function estimate(
  { links, uses, resets }: Load,
  graph: Graph,
  qubits: readonly number[],
  limit: number,
): number {
  let error = 0;
  for (let index = 0; index < links.length; index++) {
    const { a, b, count } = links[index];
    error += count * graph.linkError[pairKey(graph, qubits[a], qubits[b])];
  }
  for (let index = 0; index < uses.length && error < limit; index++) {
    const { site, amount, rates } = uses[index];
    error += amount * rates[qubits[site]];
  }
  for (let index = 0; index < resets.length && error < limit; index++) {
    if (!graph.device.qubits[qubits[resets[index]]].gates.reset) error += FORBIDDEN;
  }
  return error;
}
