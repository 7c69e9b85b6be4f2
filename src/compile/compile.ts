import { InfeasibleError, InputError } from '../common/errors.js';
import { Random } from '../common/random.js';
import type { Device } from '../devices/device.js';
import type { Operation } from '../sim/circuit.js';
import type { Aim } from './aim.js';
import { type Graph, graphOf, whyNoRoom } from './graph.js';
import { connectLayout, denseLayout, trivialLayout } from './layouts.js';
import { LEVELS } from './levels.js';
import { lower } from './lower.js';
import { MAX_SITES } from './patch.js';
import { placeAndRoute } from './placement.js';
import { type Plan, planOf } from './plan.js';
import type { RouterSettings } from './router.js';
import { simplify } from './simplify.js';
import { stepsOf } from './steps.js';

export interface CompileOptions {
  /** 0 to 3. */
  level: number;
  /** A method, or the physical qubit that each qubit starts on. Entries beyond the circuit's width are ignored. */
  layout: 'sabre' | 'dense' | 'trivial' | readonly number[];
  routing: 'sabre' | 'basic';
  /** Below 1, a pulse is dropped if that adds less error than (1 - degree) times the pulse's own. */
  approximationDegree: number;
  seed: number;
  aim: Aim;
  /** The most candidates to return. By default, as many as the level finds worth simulating. */
  count?: number;
}

/** One way to run a circuit on a device. */
export interface Candidate {
  /** On physical qubits. A barrier lists where its qubits are by then, in their original order. */
  operations: Operation[];
  /** The physical qubit that each qubit starts on. */
  placement: number[];
  /** The sum of its weighted gate, readout and waiting errors. */
  estimatedError: number;
}

function widthOf(operations: readonly Operation[]): number {
  const width = operations.reduce((most, { qubits }) => Math.max(most, ...qubits), 0) + 1;
  if (width > MAX_SITES)
    throw new InputError(`The circuit has ${width} qubits; the compiler takes up to ${MAX_SITES}.`);
  return width;
}

/** Where the qubits must start, and then any that routes may pass through. Null leaves it to the search. */
function fixedQubits(graph: Graph, plan: Plan, layout: CompileOptions['layout']): readonly number[] | null {
  if (layout === 'sabre') return null;
  if (layout === 'dense') return denseLayout(graph, plan);
  if (layout === 'trivial') return trivialLayout(graph, plan.width);
  const used = layout.slice(0, plan.width);
  if (new Set(used).size < plan.width) {
    throw new InfeasibleError(`initial_layout [${layout.join(', ')}] does not name ${plan.width} different qubits`);
  }
  return connectLayout(graph, used);
}

/**
 * Compiles operations on qubits 0, 1, 2... for a device. Returns at least one candidate, the lowest estimated error
 * first, or throws InfeasibleError. Each leaves the same state as the source at every barrier and at the end.
 */
export function compile(operations: readonly Operation[], device: Device, options: CompileOptions): Candidate[] {
  const level = LEVELS[options.level];
  const width = widthOf(operations);
  const graph = graphOf(device);
  const noRoom = whyNoRoom(graph, width);
  if (noRoom !== null) throw new InfeasibleError(noRoom);

  const steps = level.simplify ? simplify(stepsOf(operations), width) : stepsOf(operations);
  const plan = planOf(steps, width, level.simplify && options.routing === 'sabre');
  const settings: RouterSettings = {
    level,
    method: options.routing,
    aim: options.aim,
    salt: new Random(options.seed, 'routing').below(2 ** 30),
  };
  const count = options.count ?? level.finalists;
  const fixed = fixedQubits(graph, plan, options.layout);
  const found = placeAndRoute(plan, graph, settings, fixed, count);
  return found.map(({ route, qubits, error }) => ({
    operations: lower(route.steps, graph, qubits, level, options.approximationDegree),
    placement: route.start.map((site) => qubits[site]),
    estimatedError: error,
  }));
}
