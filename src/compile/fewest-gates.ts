// Compiles a circuit that has no checks: for the fewest two-qubit gates first, and then for the least error.
import type { Operation } from '../circuit/circuit.js';
import { Random } from '../common/random.js';
import type { Device } from '../devices/device.js';
import {
  type Compilation,
  type CompileOptions,
  fixedQubits,
  graphFor,
  lowered,
  widthOf,
  withoutRouting,
} from './compile.js';
import type { CouplingGraph } from './coupling-graph.js';
import { type Instruction, branchEntanglers, countEntanglers, toInstructions } from './instructions.js';
import { findEmbeddings } from './layout/embeddings.js';
import { countUsage, estimateError } from './layout/error-estimate.js';
import { embedPairs } from './layout/first-fit.js';
import { patchOf, patchesOf } from './layout/patches.js';
import { LEVELS } from './levels.js';
import { MAX_QUBITS } from './limits.js';
import type { Route } from './routing/emit.js';
import { buildRoutingProblem } from './routing/problem.js';
import { routeBySabre } from './routing/sabre.js';
import { mergeInteractions } from './synthesis/blocks.js';
import { shortenFirstGates } from './synthesis/first-gates.js';
import { type Step, fromSteps, toSteps } from './synthesis/interaction.js';

/** How many partial embeddings are followed in the search for a route's quietest place. */
const PLACEMENT_BEAM = 300;

export interface FewestGatesOptions extends CompileOptions {
  /** Whether a route may pass through qubits beyond the circuit's own, which makes it harder to simulate. */
  mayUseSpareQubits?: boolean;
}

/** A route, and one place on the device where its sites fit. */
interface Fitted {
  route: Route;
  qubits: readonly number[];
}

/** Steps with their pairs merged, and by qubit the wire that it ends on. */
interface Merged {
  steps: Step[];
  places: number[];
}

/** Whether `compileForFewestGates` can do as the options ask. It routes no gate inside an `if`. */
export function suitsFewestGates(operations: readonly Operation[], { level, routing }: CompileOptions): boolean {
  const hasGateInBranch = operations.some((each) => each.kind === 'if' && branchEntanglers(each).length > 0);
  return level >= 2 && routing === 'sabre' && !hasGateInBranch && widthOf(operations) <= MAX_QUBITS;
}

function merge(source: readonly Instruction[], width: number, dropsSwaps: boolean): Merged {
  const places = [...Array(width).keys()];
  return { steps: mergeInteractions(toSteps(source), width, dropsSwaps ? places : null), places };
}

function instructionsOf(steps: readonly Step[], width: number): Instruction[] {
  return fromSteps(shortenFirstGates(steps, width));
}

/** On `fixed`, or else anywhere; null if it needs routing. */
function unrouted({ steps, places }: Merged, graph: CouplingGraph, fixed: readonly number[] | null): Fitted | null {
  const start = [...places.keys()];
  const pairs = steps.filter(({ kind }) => kind === 'interaction').map(({ qubits }) => qubits);
  if (fixed && pairs.some(([a, b]) => !graph.neighbours[fixed[a]]!.includes(fixed[b]))) return null;
  const qubits = fixed ?? embedPairs(start, pairs, graph, graph.components.flat());
  return qubits && { route: { instructions: instructionsOf(steps, places.length), start, end: places }, qubits };
}

function routed(
  { steps: given, places }: Merged,
  graph: CouplingGraph,
  fixed: readonly number[] | null,
  { seed, mayUseSpareQubits }: FewestGatesOptions,
): Fitted {
  const width = places.length;
  const patches = fixed
    ? [patchOf(graph, fixed)]
    : patchesOf(graph, width).filter(({ qubits }) => mayUseSpareQubits || qubits.length === width);
  const { steps, patch, start, end } = routeBySabre(given, width, patches, fixed !== null, new Random(seed, 'sabre'));
  const { qubits } = patch;
  const instructions = instructionsOf(mergeInteractions(steps, qubits.length, null), qubits.length);
  return { route: { instructions, start: start.slice(0, width), end: places.map((place) => end[place]) }, qubits };
}

/** An abstract device runs any one-qubit gate, so a circuit that fits it and gains nothing stays as it was written. */
function unroutedOnLattice(
  source: readonly Instruction[],
  { steps, places }: Merged,
  device: Device,
  layout: CompileOptions['layout'],
): Compilation | undefined {
  const width = places.length;
  const shorter = instructionsOf(steps, width);
  if (countEntanglers(shorter) >= countEntanglers(source)) return withoutRouting(source, width, device, layout);
  const found = withoutRouting(shorter, width, device, layout);
  return found && { ...found, finalPlacement: places.map((place) => found.placement[place]) };
}

/**
 * From |0...0> it leaves the same state as the source, with each qubit where `finalPlacement` says. It may lower a
 * fault distance. Throws InfeasibleError if the circuit cannot run on the device.
 */
export function compileForFewestGates(
  operations: readonly Operation[],
  device: Device,
  options: FewestGatesOptions,
): Compilation {
  const { layout, weights } = options;
  const width = widthOf(operations);
  const source = toInstructions(operations);
  const merged = merge(source, width, true);
  const onLattice = device.lattice && unroutedOnLattice(source, merged, device, layout);
  if (onLattice) return onLattice;
  const graph = graphFor(operations, device, layout);

  const fixed =
    layout === 'sabre'
      ? null
      : fixedQubits(graph, buildRoutingProblem(fromSteps(merged.steps), width, 'by qubit'), layout);
  let best = unrouted(merged, graph, fixed);
  if (!best) {
    best = routed(merged, graph, fixed, options);
    // The circuit's own swaps may be a better route than any found.
    const own =
      merged.places.some((place, qubit) => place !== qubit) && unrouted(merge(source, width, false), graph, fixed);
    if (own && countEntanglers(own.route.instructions) < countEntanglers(best.route.instructions)) best = own;
  }
  const { route, qubits } = best;
  const usage = countUsage(route.instructions, graph, { weights, isGeneral: true });
  const found = { qubits, error: estimateError(usage, graph, qubits, Infinity) };
  const others = fixed || device.lattice ? [] : findEmbeddings(usage, qubits.length, graph, 1, PLACEMENT_BEAM);
  const quietest = others.find(({ error }) => error < found.error) ?? found;
  return lowered({ route, ...quietest }, graph, LEVELS[options.level], options);
}
