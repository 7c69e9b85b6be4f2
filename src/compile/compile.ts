import type { Operation } from '../circuit/circuit.js';
import { InfeasibleError, InputError } from '../common/errors.js';
import { Random } from '../common/random.js';
import { DEFAULT_PHYSICAL_ERROR } from '../devices/abstract.js';
import { type Device, whyNoIf } from '../devices/device.js';
import { type CouplingGraph, couplingGraph, whyTooFewQubits } from './coupling-graph.js';
import type { ErrorWeights } from './error-weights.js';
import { type Instruction, branchEntanglers, countEntanglers, toInstructions } from './instructions.js';
import { connectLayout, denseLayout, trivialLayout } from './layout/fixed-layouts.js';
import { embedOnLattice, latticeWindow } from './layout/lattice.js';
import { type PlacementCost, embedUnrouted, placeAndRoute } from './layout/placer.js';
import { LEVELS, type OptimizationLevel } from './levels.js';
import { MAX_BEAM_QUBITS, MAX_QUBITS, SMALL_CIRCUIT_QUBITS } from './limits.js';
import type { RouterSettings } from './routing/beam-search.js';
import type { Route } from './routing/emit.js';
import { type GateOrder, type RoutingProblem, buildRoutingProblem } from './routing/problem.js';
import { lowerToAbstract } from './synthesis/abstract-gates.js';
import { type SwapRule, routeWithSafeSwaps } from './routing/safe-swaps.js';
import { lowerToDevice } from './synthesis/lower.js';
import { mergePairs } from './synthesis/merge-pairs.js';
import { simplify } from './synthesis/simplify.js';

export interface CompileOptions {
  /** 0 to 3. */
  level: number;
  /** A method, or the physical qubit that each qubit starts on. Entries beyond the circuit's width are ignored. */
  layout: 'sabre' | 'dense' | 'trivial' | readonly number[];
  routing: 'sabre' | 'basic';
  /** Below 1, a pulse is dropped if that adds less error than (1 - degree) times the pulse's own. */
  approximationDegree: number;
  seed: number;
  weights: ErrorWeights;
  /** The most compilations to return. By default, as many as the level finds worth simulating. */
  count?: number;
  /** Keeps the gates in their order wherever the circuit fits with no routing, and ranks those placements by this. */
  unroutedCost?: PlacementCost;
  /**
   * For a fault-tolerant design, where a cancelled gate or a swap can destroy a flag. Every two-qubit gate stays, in its
   * order on each qubit, and the circuit is routed only if it fits nowhere as written.
   */
  keepTwoQubitGates?: boolean;
  /** First writes two gates in a row on one pair as one or none, where it can. This never costs fault tolerance. */
  mergePairs?: boolean;
}

/** One way to run a circuit on a device. */
export interface Compilation {
  /** On physical qubits. A barrier lists where its qubits are by then, in their original order. */
  operations: Operation[];
  /** The physical qubit that each qubit starts on. */
  placement: number[];
  /** The one that it ends on. */
  finalPlacement: number[];
  /** The sum of its weighted gate, readout and waiting errors; or its `unroutedCost`. */
  estimatedError: number;
}

/** How many routes are sought for a circuit that is too wide for the beam search. */
const WIDE_ROUTES = 4;

export function widthOf(operations: readonly Operation[]): number {
  return operations.reduce((most, { qubits }) => Math.max(most, ...qubits), 0) + 1;
}

/** Merging writes every gate as CZ. An abstract device runs CX too, so where nothing merges its gates stay as they are. */
function withPairsMerged(instructions: Instruction[], { lattice }: Device): Instruction[] {
  const merged = mergePairs(instructions);

  return lattice && countEntanglers(merged) === countEntanglers(instructions) ? instructions : merged;
}

/** On an abstract device, the circuit with no routing, at any width; undefined where it does not fit as `layout` asks. */
export function withoutRouting(
  instructions: readonly Instruction[],
  width: number,
  device: Device,
  layout: CompileOptions['layout'],
): Compilation | undefined {
  if (typeof layout !== 'string' || (layout !== 'sabre' && device.lattice !== 'all_to_all')) return undefined;
  const entanglers = instructions.flatMap((each) => (each.kind === 'entangler' ? each : branchEntanglers(each)));
  const pairs = entanglers.map(({ qubits }) => qubits);
  const placement = embedOnLattice([...Array(width).keys()], pairs, device);
  if (!placement) return undefined;
  const estimatedError = pairs.length * DEFAULT_PHYSICAL_ERROR;
  return { operations: lowerToAbstract(instructions, placement), placement, finalPlacement: placement, estimatedError };
}

/** The part of the device to route on. Throws InfeasibleError if the circuit cannot run there. */
export function graphFor(
  operations: readonly Operation[],
  device: Device,
  layout: CompileOptions['layout'],
): CouplingGraph {
  const width = widthOf(operations);
  const graph = couplingGraph(device.lattice && layout === 'sabre' ? latticeWindow(device, width) : device);
  const reason =
    whyTooFewQubits(graph, width) ?? (operations.some(({ kind }) => kind === 'if') ? whyNoIf(device) : null);
  if (reason !== null) throw new InfeasibleError(reason);
  return graph;
}

/** Where the qubits must start, and then any that routes may pass through. Null leaves it to the search. */
export function fixedQubits(
  graph: CouplingGraph,
  problem: RoutingProblem,
  layout: CompileOptions['layout'],
): readonly number[] | null {
  if (layout === 'sabre') return null;
  if (layout === 'dense') return denseLayout(graph, problem);
  if (layout === 'trivial') return trivialLayout(graph, problem.width);
  const used = layout.slice(0, problem.width);
  if (new Set(used).size < problem.width) {
    throw new InfeasibleError(`initial_layout [${layout.join(', ')}] does not name ${problem.width} different qubits`);
  }
  return connectLayout(graph, used);
}

/** A route in the device's gates, with site i on `qubits[i]`. */
export function lowered(
  { route, qubits, error }: { route: Route; qubits: readonly number[]; error: number },
  graph: CouplingGraph,
  level: OptimizationLevel,
  { approximationDegree }: Pick<CompileOptions, 'approximationDegree'>,
): Compilation {
  return {
    operations: graph.device.lattice
      ? lowerToAbstract(route.instructions, qubits)
      : lowerToDevice(route.instructions, graph, qubits, level, approximationDegree),
    placement: route.start.map((site) => qubits[site]),
    finalPlacement: route.end.map((site) => qubits[site]),
    estimatedError: error,
  };
}

/**
 * Compiles operations on qubits 0, 1, 2... for a device. Returns at least one compilation, the lowest estimated error
 * first, or throws InfeasibleError. Each leaves the same state as the source at every barrier and at the end.
 */
export function compile(operations: readonly Operation[], device: Device, options: CompileOptions): Compilation[] {
  const level = LEVELS[options.level];
  const { keepTwoQubitGates = false, unroutedCost } = options;
  const hasIf = operations.some(({ kind }) => kind === 'if');
  const width = widthOf(operations);
  const simplifies = level.simplify && !keepTwoQubitGates;
  const source = options.mergePairs ? withPairsMerged(toInstructions(operations), device) : toInstructions(operations);
  const instructions = simplifies ? simplify(source, width) : source;
  const unrouted = device.lattice && withoutRouting(instructions, width, device, options.layout);
  if (unrouted) return [unrouted];
  if (width > MAX_QUBITS)
    throw new InputError(`The circuit has ${width} qubits; the compiler takes up to ${MAX_QUBITS}.`);
  const graph = graphFor(operations, device, options.layout);

  const freeOrder: GateOrder = simplifies ? 'commuting' : 'by qubit';
  const order = level.simplify && options.routing === 'sabre' ? freeOrder : 'as written';
  const problem = buildRoutingProblem(instructions, width, order);
  const settings: RouterSettings = {
    level: keepTwoQubitGates ? { ...level, mergeSwaps: false } : level,
    isGeneral: keepTwoQubitGates || hasIf || width > SMALL_CIRCUIT_QUBITS,
    method: options.routing,
    weights: options.weights,
    tieBreaker: new Random(options.seed, 'routing').below(2 ** 30),
  };
  const count = options.count ?? level.simulated;
  const fixed = fixedQubits(graph, problem, options.layout);
  const request = { count, fixed, unroutedCost, avoidsRouting: keepTwoQubitGates };
  const found = (width > MAX_BEAM_QUBITS ? embedUnrouted : placeAndRoute)(problem, graph, settings, request);
  if (found.length > 0) return found.map((each) => lowered(each, graph, level, options));
  const routed = compileWithSafeSwaps(operations, device, () => true, {
    ...options,
    layout: fixed ?? 'sabre',
    count: WIDE_ROUTES,
  });
  if (routed.length > 0) return routed.slice(0, count);
  throw new InfeasibleError(`no routing of its ${width} qubits was found on ${device.name}`);
}

/**
 * As `compile`, but it keeps every gate in its order and makes only the swaps that `isSafe` allows, so it takes more
 * qubits and gates. It has no limit on width, and returns none if it finds no way.
 */
export function compileWithSafeSwaps(
  operations: readonly Operation[],
  device: Device,
  isSafe: SwapRule,
  { count, seed, layout, ...options }: CompileOptions & { count: number },
): Compilation[] {
  const width = widthOf(operations);
  const fixed = typeof layout === 'string' ? undefined : layout;
  const graph = couplingGraph(device.lattice && !fixed ? latticeWindow(device, 2 * width) : device);
  const qubits = [...device.qubits.keys()];
  return Array.from({ length: count }, (_, index) => new Random(seed, 'safe swaps', index))
    .flatMap((random) => routeWithSafeSwaps(operations, width, graph, { isSafe, random, fixed }) ?? [])
    .sort((a, b) => a.error - b.error)
    .map((found) => lowered({ ...found, qubits }, graph, LEVELS[options.level], options));
}
