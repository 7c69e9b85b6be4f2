// A circuit compiled as it was designed: its two-qubit gates keep their order, which decides what a fault becomes.
import type { CompileOptions } from '../../compile/compile.js';
import { type CouplingGraph, couplingGraph, pairKey } from '../../compile/coupling-graph.js';
import { toInstructions } from '../../compile/instructions.js';
import { LEVELS } from '../../compile/levels.js';
import { lowerToDevice } from '../../compile/synthesis/lower.js';
import { simplify } from '../../compile/synthesis/simplify.js';
import type { Device } from '../../devices/device.js';
import { type Preparation, qubitCountOf } from '../../protocols/t-422/preparation.js';
import { candidatesOf, compiledOf, sourceOf } from '../candidates.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import { bestPlacements } from '../preparation/placement-cost.js';

/** How many placements go on from the estimate to exact simulation. */
const FINALISTS = 8;

function canRunOn({ encoder, checks }: Preparation, graph: CouplingGraph, physical: readonly number[]): boolean {
  return [...encoder, ...checks].every(({ kind, qubits: [a, b] }) => {
    if (kind === 'reset') return graph.device.qubits[physical[a]].gates.reset !== undefined;
    return b === undefined || graph.couplers.has(pairKey(graph, physical[a], physical[b]));
  });
}

/** The likeliest to have the least logical error, of all placements. A circuit that fits nowhere goes to the router. */
export function leastErrorCandidates(
  logical: Preparation,
  target: Device,
  options: CompileOptions,
): CompiledPreparation[] {
  const graph = couplingGraph(target);
  const width = qubitCountOf(logical);
  const { layout, approximationDegree } = options;
  const offered = typeof layout === 'string' ? bestPlacements(logical, graph, FINALISTS) : [layout.slice(0, width)];
  const placements = offered.filter((physical) => canRunOn(logical, graph, physical));
  if (placements.length === 0) return candidatesOf(logical, target, { ...options, count: FINALISTS });

  const level = LEVELS[options.level];
  const source = toInstructions(sourceOf(logical));
  const steps = level.simplify ? simplify(source, width) : source;
  return placements.map((placement) =>
    compiledOf({ operations: lowerToDevice(steps, graph, placement, level, approximationDegree), placement }),
  );
}
