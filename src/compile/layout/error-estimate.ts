import { circuitCost } from '../../circuit/circuit.js';
import { FEED_FORWARD_SECONDS } from '../../circuit/schedule.js';
import { type CouplingGraph, pairKey } from '../coupling-graph.js';
import { bitWeight, readoutErrorsFor } from '../error-weights.js';
import { type Instruction, branchEntanglers } from '../instructions.js';
import type { RouterSettings } from '../routing/beam-search.js';
import { FORBIDDEN } from '../routing/moves.js';

/** How hard a route leans on each site and coupler of its shape. With it, any embedding is priced in a few sums. */
export interface ResourceUsage {
  couplers: { a: number; b: number; count: number }[];
  /** Readouts and waits. Each costs `amount` times the entry of `rates` for the site's physical qubit. */
  qubitCosts: { site: number; amount: number; rates: Float64Array }[];
  /** The sites that are reset. */
  resets: number[];
}

/** The seconds that each site idles between its operations, when all run as late as possible at typical speeds. */
function idleTimes(instructions: readonly Instruction[], graph: CouplingGraph, withBarriers: boolean): number[] {
  const waits: number[] = [];
  // Counted back from the end: by when each site must be ready, when it is next used, and when each bit is read.
  const deadlines: number[] = [];
  const uses: number[] = [];
  const reads = new Map<number, number>();
  for (let index = instructions.length - 1; index >= 0; index--) {
    const instruction = instructions[index];
    const { kind, qubits } = instruction;
    if (kind === 'rotation' || kind === 'delay' || (kind === 'barrier' && !withBarriers)) continue;
    let end = kind === 'measure' ? (reads.get(instruction.bit) ?? 0) : 0;
    for (const site of qubits) end = Math.max(end, deadlines[site] ?? 0);
    let start = end;
    if (kind === 'if') {
      start += circuitCost([instruction]).twoQubitGates * graph.seconds.entangler;
      for (const bit of instruction.bits) reads.set(bit, Math.max(reads.get(bit) ?? 0, start + FEED_FORWARD_SECONDS));
    } else if (kind !== 'barrier') {
      start += graph.seconds[kind];
    }
    for (const site of qubits) {
      deadlines[site] = start;
      if (kind === 'barrier') continue;
      if (uses[site] > 0) waits[site] = (waits[site] ?? 0) + (end - uses[site]);
      uses[site] = start;
    }
  }
  return waits;
}

function countGate(couplers: ResourceUsage['couplers'], sites: readonly number[], count: number): void {
  const a = Math.min(sites[0], sites[1]);
  const b = Math.max(sites[0], sites[1]);
  const known = couplers.find((each) => each.a === a && each.b === b);
  if (known) known.count += count;
  else couplers.push({ a, b, count });
}

export function countUsage(
  instructions: readonly Instruction[],
  graph: CouplingGraph,
  { weights, isGeneral }: Pick<RouterSettings, 'weights' | 'isGeneral'>,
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
      countGate(couplers, instruction.qubits, 1);
    } else if (instruction.kind === 'if') {
      // A branch is taken to run half the time.
      for (const { qubits } of branchEntanglers(instruction)) countGate(couplers, qubits, 0.5);
    }
  }
  if (weights.scheduled) {
    for (const [site, amount] of idleTimes(instructions, graph, isGeneral).entries())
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
