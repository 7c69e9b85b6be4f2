// Routing that keeps a fault distance. A faulty swap spoils both of its qubits, so two qubits may trade places only where
// that is safe. Otherwise they pass each other by way of empty sites, where a fault reaches one qubit alone.
import { type Operation, remapQubits } from '../../circuit/circuit.js';
import { Random } from '../../common/random.js';
import { type CouplingGraph, distancesIn, pairKey } from '../coupling-graph.js';
import {
  type Instruction,
  branchEntanglers,
  entangler,
  rotationGate,
  swapGates,
  toInstructions,
} from '../instructions.js';
import { H } from '../rotation.js';
import type { Route } from './emit.js';

/** Whether two qubits may be swapped once the first `done` operations have run. */
export type SwapRule = (first: number, second: number, done: number) => boolean;

/** How many partial routes are followed, and in how many random ways each goes on. */
const BEAM = 16;
const BRANCHES = 4;
const GATES_AHEAD = 8;
/** Each gate ahead counts this much less than the one before. */
const DISCOUNT = 0.7;
/** A misread check only loses a shot, so it counts for less than a gate's error. */
const READOUT_WEIGHT = 0.1;
const EMPTY = -1;
/** An empty site that nothing has touched is |0>, and takes a qubit in two gates. */
const UNTOUCHED = -2;

/** A swap of two sites before an operation. `merged` is one with that operation's own gate. */
interface Swap {
  operation: number;
  kind: 'full' | 'into zero' | 'merged';
  from: number;
  to: number;
  earlier: Swap | null;
}

/** A route so far. Sites are physical qubits. */
class PartialRoute {
  constructor(
    /** By qubit: where it started and where it is, or EMPTY until it has a gate. */
    readonly start: Int16Array,
    readonly sites: Int16Array,
    readonly occupants: Int16Array,
    public swaps: Swap | null = null,
    public cost = 0,
  ) {}

  copy(): PartialRoute {
    return new PartialRoute(this.start.slice(), this.sites.slice(), this.occupants.slice(), this.swaps, this.cost);
  }

  place(qubit: number, site: number): void {
    this.start[qubit] = this.sites[qubit] = site;
    this.occupants[site] = qubit;
  }
}

class SafeRouter {
  private readonly typicalError: number;

  constructor(
    private readonly graph: CouplingGraph,
    private readonly isSafe: SwapRule,
    private readonly random: Random,
  ) {
    const errors = [...graph.couplers.keys()].map((key) => graph.couplerError[key]).sort((a, b) => a - b);
    this.typicalError = (errors[errors.length >> 1] ?? 0) + 1e-9;
  }

  /** Of one two-qubit gate, in units of a typical one. */
  private errorOf(from: number, to: number): number {
    return (this.graph.couplerError[pairKey(this.graph, from, to)] + 1e-9) / this.typicalError;
  }

  readoutCost(site: number): number {
    return (READOUT_WEIGHT * this.graph.readoutErrors.reported[site]) / this.typicalError;
  }

  /** The cheapest path to a site that `isEnd`, with both ends, under costs that are shaken at random. */
  private pathFrom(from: number, isEnd: (site: number) => boolean, costAt: (site: number) => number): number[] | null {
    const open = [{ path: [from], cost: 0 }];
    const seen = new Set<number>();
    while (open.length > 0) {
      const [{ path, cost }] = open.splice(
        open.reduce((best, each, i) => (each.cost < open[best].cost ? i : best), 0),
        1,
      );
      const site = path.at(-1)!;
      if (seen.has(site)) continue;
      if (site !== from && isEnd(site)) return path;
      seen.add(site);
      for (const next of this.graph.neighbours[site]!) {
        const step = this.errorOf(site, next) * costAt(next) * (1 + this.random.uniform());
        if (!seen.has(next)) open.push({ path: [...path, next], cost: cost + step });
      }
    }
    return null;
  }

  private swap(route: PartialRoute, operation: number, from: number, to: number, isMerged = false): void {
    const { occupants, sites } = route;
    const kind = isMerged ? 'merged' : occupants[to] === UNTOUCHED ? 'into zero' : 'full';
    route.cost += { merged: 1, 'into zero': 2, full: 3 }[kind] * this.errorOf(from, to);
    route.swaps = { operation, kind, from, to, earlier: route.swaps };
    const moved = occupants[from];
    occupants[from] = Math.max(EMPTY, occupants[to]);
    sites[(occupants[to] = moved)] = to;
    if (occupants[from] >= 0) sites[occupants[from]] = from;
  }

  /** On an untouched site near `near`; for the first qubit, anywhere. False if there is none. */
  placeNear(route: PartialRoute, qubit: number, near: number | undefined): boolean {
    const largest = this.graph.components.reduce((a, b) => (b.length > a.length ? b : a));
    const isFree = (site: number): boolean => route.occupants[site] === UNTOUCHED;
    const site = near === undefined ? this.random.pick(largest) : this.pathFrom(near, isFree, () => 1)?.at(-1);
    if (site !== undefined) route.place(qubit, site);
    return site !== undefined;
  }

  /** Empties a site, by moving each qubit on the way to an empty site one step along. */
  private clear(route: PartialRoute, operation: number, site: number, avoided: readonly number[]): boolean {
    const isEnd = (each: number): boolean => route.occupants[each] < 0 && !avoided.includes(each);
    const path = this.pathFrom(site, isEnd, (each) => (avoided.includes(each) ? 3 : 1));
    for (let step = path ? path.length - 2 : -1; step >= 0; step--)
      if (route.occupants[path![step]] >= 0) this.swap(route, operation, path![step], path![step + 1]);
    return path !== null;
  }

  /** Brings a pair side by side for an operation. False if this try found no way. */
  meet(route: PartialRoute, operation: number, pair: readonly number[], mayMerge: boolean): boolean {
    const { random } = this;
    const { sites, occupants } = route;
    for (const qubit of random.shuffled(pair)) {
      const partner = sites[pair[0] + pair[1] - qubit];
      const near = partner >= 0 ? partner : random.pick([...sites].filter((site) => site >= 0));
      if (sites[qubit] < 0 && !this.placeNear(route, qubit, near)) return false;
    }
    const passes = (qubit: number, site: number): boolean =>
      occupants[site] < 0 || this.isSafe(qubit, occupants[site], operation);
    const costAt = (site: number): number =>
      pair.includes(occupants[site]) || pair.some((qubit) => passes(qubit, site)) ? 1 : 3;
    for (let tries = 0; distancesIn(this.graph)[sites[pair[0]]][sites[pair[1]]] !== 1; tries++) {
      const path = this.pathFrom(sites[pair[0]], (site) => site === sites[pair[1]], costAt);
      if (!path || tries > 40 + 4 * path.length) return false;
      const steps = random.shuffled([path, path.toReversed()]);
      const free = steps.find(([from, to]) => passes(occupants[from], to));
      if (free) this.swap(route, operation, free[0], free[1]);
      else if (!this.clear(route, operation, steps[0][1], path)) return false;
    }
    route.cost += this.errorOf(sites[pair[0]], sites[pair[1]]);
    // Its faults are those of the gate itself, so this swap is always safe.
    if (mayMerge && random.below(4) === 0) this.swap(route, operation, sites[pair[0]], sites[pair[1]], true);
    return true;
  }
}

/** The qubits that must be neighbours for an operation; undefined for none, and null if they are several pairs. */
function pairOf(operation: Operation): readonly number[] | null | undefined {
  if (operation.kind === 'gate') return operation.qubits.length === 2 ? operation.qubits : undefined;
  const [first, ...others] = branchEntanglers(operation).map(({ qubits }) => qubits);
  return others.every((pair) => pair.every((qubit) => first.includes(qubit))) ? first : null;
}

function emit(operations: readonly Operation[], { start, swaps: last }: PartialRoute): Route {
  const swaps: Swap[] = [];
  for (let swap = last; swap !== null; swap = swap.earlier) swaps.push(swap);
  let sites = [...start];
  const instructions = operations.flatMap((operation, index) => {
    const written: Instruction[] = [];
    while (swaps.at(-1)?.operation === index) {
      const { kind, from, to } = swaps.pop()!;
      sites = sites.map((site) => (site === from ? to : site === to ? from : site));
      const gates = swapGates(from, to);
      if (kind !== 'merged') written.push(...(kind === 'full' ? gates : gates.slice(0, 2)));
      else if (operation.kind === 'gate' && operation.name === 'cx') return [...written, ...gates.slice(1)];
      else return [...written, rotationGate(to, H), gates[1], entangler('cx', from, to), rotationGate(from, H)];
    }
    return [...written, ...toInstructions([remapQubits(operation, sites)])];
  });
  return { instructions, start: [...start], end: sites };
}

/**
 * One route by a random beam search, on physical qubits, with the gates in their order. Null if it found none.
 * `fixed` says where each qubit must start.
 */
export function routeWithSafeSwaps(
  operations: readonly Operation[],
  width: number,
  graph: CouplingGraph,
  { isSafe, random, fixed }: { isSafe: SwapRule; random: Random; fixed?: readonly number[] },
): { route: Route; error: number } | null {
  const pairs = operations.map(pairOf);
  if (pairs.includes(null)) return null;
  const router = new SafeRouter(graph, isSafe, random);
  const distances = distancesIn(graph);
  const unplaced = new Int16Array(width).fill(EMPTY);
  const first = new PartialRoute(unplaced, unplaced.slice(), new Int16Array(graph.neighbours.length).fill(UNTOUCHED));
  fixed?.slice(0, width).forEach((site, qubit) => first.place(qubit, site));
  let beam = [first];
  operations.forEach((operation, index) => {
    const pair = pairs[index];
    if (operation.kind === 'measure')
      for (const route of beam) route.cost += router.readoutCost(route.sites[operation.qubits[0]]) || 0;
    if (!pair) return;
    const ahead = pairs
      .slice(index + 1)
      .filter(Boolean)
      .slice(0, GATES_AHEAD) as (readonly number[])[];
    const mayMerge = operation.kind === 'gate' && (operation.name === 'cx' || operation.name === 'cz');
    const best = new Map<string, { route: PartialRoute; score: number }>();
    for (let tried = 0; beam.length > 0 && tried < BEAM * BRANCHES; tried++) {
      const route = beam[tried % beam.length].copy();
      if (!router.meet(route, index, pair, mayMerge)) continue;
      const { sites } = route;
      const score = ahead.reduce(
        (total, [a, b], rank) =>
          sites[a] < 0 || sites[b] < 0 ? total : total + 3 * DISCOUNT ** rank * (distances[sites[a]][sites[b]] - 1),
        route.cost,
      );
      if (score < (best.get(sites.join())?.score ?? Infinity)) best.set(sites.join(), { route, score });
    }
    const ranked = [...best.values()].sort((a, b) => a.score - b.score);
    beam = ranked.slice(0, BEAM).map(({ route }) => route);
  });
  const route = beam.sort((a, b) => a.cost - b.cost).at(0);
  const isPlaced = (site: number, qubit: number): boolean =>
    site >= 0 ||
    router.placeNear(
      route!,
      qubit,
      route!.sites.find((other) => other >= 0),
    );
  return route?.sites.every(isPlaced) ? { route: emit(operations, route), error: route.cost } : null;
}
