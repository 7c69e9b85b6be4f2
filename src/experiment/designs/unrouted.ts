// A circuit compiled as it was designed: its two-qubit gates keep their order, which decides what a fault becomes.
import type { CompileOptions } from '../../compile/compile.js';
import { type Graph, graphOf, pairKey } from '../../compile/graph.js';
import { LEVELS } from '../../compile/levels.js';
import { lower } from '../../compile/lower.js';
import { simplify } from '../../compile/simplify.js';
import { stepsOf } from '../../compile/steps.js';
import type { Device } from '../../devices/device.js';
import { candidatesOf, compiledOf, sourceOf } from '../candidates.js';
import type { CompiledRecipe } from '../compiled-recipe.js';
import { type LogicalCircuit, qubitCountOf } from '../logical-circuit.js';
import { bestPlacements } from './placements.js';

/** How many placements go on from the estimate to exact simulation. */
const FINALISTS = 8;

function canRunOn({ encoder, checks }: LogicalCircuit, graph: Graph, physical: readonly number[]): boolean {
  return [...encoder, ...checks].every(({ kind, qubits: [a, b] }) => {
    if (kind === 'reset') return graph.device.qubits[physical[a]].gates.reset !== undefined;
    return b === undefined || graph.couplers.has(pairKey(graph, physical[a], physical[b]));
  });
}

/** The likeliest to have the least logical error, of all placements. A circuit that fits nowhere goes to the router. */
export function leastErrorCandidates(
  logical: LogicalCircuit,
  target: Device,
  options: CompileOptions,
): CompiledRecipe[] {
  const graph = graphOf(target);
  const width = qubitCountOf(logical);
  const { layout, approximationDegree } = options;
  const offered = typeof layout === 'string' ? bestPlacements(logical, graph, FINALISTS) : [layout.slice(0, width)];
  const placements = offered.filter((physical) => canRunOn(logical, graph, physical));
  if (placements.length === 0) return candidatesOf(logical, target, { ...options, count: FINALISTS });

  const level = LEVELS[options.level];
  const source = stepsOf(sourceOf(logical));
  const steps = level.simplify ? simplify(source, width) : source;
  return placements.map((placement) =>
    compiledOf({ operations: lower(steps, graph, placement, level, approximationDegree), placement }),
  );
}
