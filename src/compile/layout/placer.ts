import type { CouplingGraph } from '../coupling-graph.js';
import type { RoutingPass } from '../levels.js';
import { SMALL_CIRCUIT_QUBITS } from '../limits.js';
import { type RouterSettings, route } from '../routing/beam-search.js';
import { type Route, emitRoute } from '../routing/emit.js';
import { type RoutingProblem, interactionGraph } from '../routing/problem.js';
import { Region } from '../routing/region.js';
import { proposeStarts } from '../routing/starts.js';
import { findEmbeddings } from './embeddings.js';
import { type ResourceUsage, countUsage, estimateError } from './error-estimate.js';
import { enumerateShapes, findVertexMaps } from './shapes.js';

/** The shortlist holds at least so many, so that it spans several regions. */
const SHORTLIST = 40;
/** A search's other routes are priced only where its best one comes within this factor of the shortlist. */
const NEAR_MISS = 1.25;

/** How many of a wide circuit's routes are tried on the whole device. */
const ROUTES_EMBEDDED = 3;

/** With no routing to do, ten times as many regions can be priced. That is all of them on every shipped device. */
const MAX_UNROUTED_REGIONS = 40_000;

/** The cost of running a circuit as written, with qubit q on `physical[q]`. It may stop early once past `limit`. */
export type PlacementCost = (physical: readonly number[], limit: number) => number;

type Embeddings = readonly (readonly number[])[];

/** A route, and the physical qubit of each of its sites. */
export interface PlacedRoute {
  route: Route;
  qubits: readonly number[];
  /** The estimated error, or the placement cost of a circuit that was not routed. */
  error: number;
  /** All the places where the route could run. */
  embeddings: Embeddings;
}

function unrouted({ instructions, width }: RoutingProblem): Route {
  const sites = [...Array(width).keys()];
  return { instructions: [...instructions], start: sites, end: sites };
}

/** The search for placed routes, and the best that it has found so far. */
class Placer {
  readonly shortlist: PlacedRoute[] = [];

  constructor(
    private readonly problem: RoutingProblem,
    private readonly graph: CouplingGraph,
    private readonly settings: RouterSettings,
    private readonly length: number,
  ) {}

  /** Shortlists the circuit as written, wherever it needs no routing: on `fixed` alone, or anywhere on the device. */
  placeUnrouted(cost: PlacementCost, fixed: readonly number[] | null): void {
    const { problem, graph } = this;
    const route = unrouted(problem);
    const resets = problem.instructions.flatMap(({ kind, qubits }) => (kind === 'reset' ? qubits : []));
    const offer = (qubits: readonly number[]): void => {
      if (resets.some((qubit) => !graph.device.qubits[qubits[qubit]].gates.reset)) return;
      const error = cost(qubits, this.limit());
      if (error < this.limit()) this.add({ route, qubits, error, embeddings: [qubits] });
    };
    if (fixed) return offer(fixed.slice(0, problem.width));
    const interactions = interactionGraph(problem);
    for (const { adjacency, regions } of enumerateShapes(graph, problem.width, MAX_UNROUTED_REGIONS)) {
      for (const sites of findVertexMaps(interactions, adjacency, 'within')) {
        for (const region of regions) offer(sites.map((site) => region[site]));
      }
    }
  }

  /** Routes on `qubits`, from the sites `start` if given, and prices the best routes on `embeddings`. */
  routeOn(qubits: readonly number[], embeddings: Embeddings, pass: RoutingPass, start: readonly number[] | null): void {
    const { problem, graph, settings } = this;
    let promising = embeddings;
    const region = new Region(graph, qubits);
    const ends = route(problem, region, settings, pass.beam, start).slice(0, pass.routes);
    for (const last of ends) {
      const found = emitRoute(problem, region, last, settings.level.simplify);
      const near = this.price(found, countUsage(found.instructions, graph, settings), promising, embeddings);
      if (last === ends[0]) promising = near;
    }
  }

  /** Shortlists a route wherever on the whole device it fits and is good enough. */
  embed(found: Route, width: number): void {
    const usage = countUsage(found.instructions, this.graph, this.settings);
    for (const { qubits, error } of findEmbeddings(usage, width, this.graph, this.length)) {
      if (error < this.limit()) this.add({ route: found, qubits, error, embeddings: [qubits] });
    }
  }

  /** Routes the best regions again, by their own errors. */
  refine(pass: RoutingPass): void {
    const done: PlacedRoute[] = [];
    const isNew = ({ qubits }: PlacedRoute): boolean =>
      !done.some((old) => qubits.every((q) => old.qubits.includes(q)));
    while (done.length < pass.regions) {
      const next = this.shortlist.find(isNew);
      if (next === undefined) return;
      done.push(next);
      const { problem, graph, settings } = this;
      const starts = settings.isGeneral
        ? proposeStarts(problem, new Region(graph, next.qubits), settings, pass.beam)
        : [];
      for (const start of [null, ...starts]) this.routeOn(next.qubits, next.embeddings, pass, start);
    }
  }

  /** Shortlists the route wherever among `places` it is good enough. Returns the places where it is, or nearly is. */
  private price(found: Route, usage: ResourceUsage, places: Embeddings, embeddings: Embeddings): Embeddings {
    const near: (readonly number[])[] = [];
    let limit = this.limit();
    for (let index = 0; index < places.length; index++) {
      const qubits = places[index];
      const error = estimateError(usage, this.graph, qubits, NEAR_MISS * limit);
      if (error < NEAR_MISS * limit) near.push(qubits);
      if (error < limit) limit = this.add({ route: found, qubits, error, embeddings });
    }
    return near;
  }

  /** The error that an entry must be under to be shortlisted. */
  private limit(): number {
    return this.shortlist.length < this.length ? Infinity : this.shortlist[this.length - 1].error;
  }

  /** Returns the new limit. */
  private add(placed: PlacedRoute): number {
    const { shortlist } = this;
    const place = shortlist.findLastIndex(({ error }) => error <= placed.error + 1e-12) + 1;
    // An equal estimate marks the same route found again, or its mirror image.
    if (place === 0 || shortlist[place - 1].error < placed.error - 1e-12) shortlist.splice(place, 0, placed);
    if (shortlist.length > this.length) shortlist.pop();
    return this.limit();
  }
}

export interface PlacementRequest {
  /** How many placed routes are wanted. */
  count: number;
  /** Qubit i starts on `fixed[i]`, and the rest are there to pass through. Null leaves the choice to the placer. */
  fixed: readonly number[] | null;
  /** With it, the circuit is routed only if it fits nowhere as written. The cost is infinite where it does not fit. */
  unroutedCost?: PlacementCost;
  /** The same, with the estimated error as the cost. */
  avoidsRouting: boolean;
}

/** The circuit as written on `fixed`, or on the best of its embeddings in the whole device. Mirror images all count. */
export function embedUnrouted(
  problem: RoutingProblem,
  graph: CouplingGraph,
  settings: RouterSettings,
  { count, fixed, unroutedCost }: PlacementRequest,
): PlacedRoute[] {
  const usage = countUsage(problem.instructions, graph, settings);
  const fits = (qubits: readonly number[]): boolean =>
    usage.couplers.every(({ a, b }) => graph.neighbours[qubits[a]]?.includes(qubits[b]));
  const found = fixed
    ? [fixed.slice(0, problem.width)]
        .filter(fits)
        .map((qubits) => ({ qubits, error: estimateError(usage, graph, qubits, Infinity) }))
    : findEmbeddings(usage, problem.width, graph, unroutedCost ? Infinity : count);
  const route = unrouted(problem);
  return found
    .map(({ qubits, error }) => ({
      route,
      qubits,
      error: unroutedCost?.(qubits, Infinity) ?? error,
      embeddings: [qubits],
    }))
    .filter(({ error }) => error < Infinity)
    .sort((a, b) => a.error - b.error)
    .slice(0, count);
}

/**
 * Up to `count` placed routes, the best first. Each shape of region is routed once and priced on every embedding, and
 * then the best regions are routed again.
 */
export function placeAndRoute(
  problem: RoutingProblem,
  graph: CouplingGraph,
  settings: RouterSettings,
  request: PlacementRequest,
): PlacedRoute[] {
  const { count, fixed, unroutedCost, avoidsRouting } = request;
  if (settings.isGeneral && (avoidsRouting || unroutedCost)) {
    const placed = embedUnrouted(problem, graph, settings, request);
    if (placed.length > 0) return placed;
  } else if (unroutedCost) {
    const placer = new Placer(problem, graph, settings, count);
    placer.placeUnrouted(unroutedCost, fixed);
    if (placer.shortlist.length > 0) return placer.shortlist;
  }
  const { coarse, refinements } = settings.level;
  const placer = new Placer(problem, graph, settings, Math.max(count, SHORTLIST));
  for (const { embeddings } of fixed ? [] : enumerateShapes(graph, problem.width).slice(0, coarse.regions)) {
    placer.routeOn(embeddings[0], embeddings, coarse, null);
  }
  // The best after each pass stays in, so level 3's results include what level 2 would choose.
  const bestByPass = refinements.map((pass) => {
    if (fixed) placer.routeOn(fixed, [fixed], pass, [...Array(problem.width).keys()]);
    else placer.refine(pass);
    return placer.shortlist[0];
  });
  if (settings.isGeneral && !fixed) {
    // A wide circuit's regions are a sample, so its best routes may have better places, and it may need no route at all.
    const routes = problem.width > SMALL_CIRCUIT_QUBITS ? [...new Set(placer.shortlist.map(({ route }) => route))] : [];
    for (const found of [...routes.slice(0, ROUTES_EMBEDDED), unrouted(problem)]) placer.embed(found, problem.width);
    bestByPass.push(placer.shortlist[0]);
  }
  const chosen = [...new Set([...bestByPass.reverse(), ...placer.shortlist])].slice(0, count);
  return chosen.sort((a, b) => a.error - b.error);
}
