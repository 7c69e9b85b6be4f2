import { type Load, estimate, loadOf } from './estimate.js';
import type { Graph } from './graph.js';
import type { Pass } from './levels.js';
import { Patch } from './patch.js';
import type { Plan } from './plan.js';
import { shapesOf } from './regions.js';
import { type Route, replay } from './replay.js';
import { type RouterSettings, route } from './router.js';

/** The shortlist holds at least so many, so that it spans several regions. */
const SHORTLIST = 40;
/** A search's other routes are priced only where its best one comes within this factor of the shortlist. */
const NEAR_MISS = 1.25;

type Embeddings = readonly (readonly number[])[];

/** A route, and the physical qubit of each of its sites. */
export interface Placed {
  route: Route;
  qubits: readonly number[];
  /** The estimated error. */
  error: number;
  /** All the places where the route could run. */
  embeddings: Embeddings;
}

/** The search for placed routes, and the best that it has found so far. */
class Search {
  readonly shortlist: Placed[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly graph: Graph,
    private readonly settings: RouterSettings,
    private readonly length: number,
  ) {}

  /** Routes on `qubits`, and prices the best routes on `embeddings`. */
  routeOn(qubits: readonly number[], embeddings: Embeddings, pass: Pass, fixed: boolean): void {
    const { plan, graph, settings } = this;
    let promising = embeddings;
    const ends = route(plan, new Patch(graph, qubits), settings, pass.beam, fixed).slice(0, pass.routes);
    for (const last of ends) {
      const found = replay(plan, last, settings.level.simplify);
      const near = this.price(found, loadOf(found.steps, graph, settings.aim), promising, embeddings);
      if (last === ends[0]) promising = near;
    }
  }

  /** Routes the best regions again, by their own errors. */
  polish(pass: Pass): void {
    const done: Placed[] = [];
    const isNew = ({ qubits }: Placed): boolean => !done.some((old) => qubits.every((q) => old.qubits.includes(q)));
    while (done.length < pass.regions) {
      const next = this.shortlist.find(isNew);
      if (next === undefined) return;
      done.push(next);
      this.routeOn(next.qubits, next.embeddings, pass, false);
    }
  }

  /** Shortlists the route wherever among `places` it is good enough. Returns the places where it is, or nearly is. */
  private price(found: Route, load: Load, places: Embeddings, embeddings: Embeddings): Embeddings {
    const near: (readonly number[])[] = [];
    let limit = this.limit();
    for (let index = 0; index < places.length; index++) {
      const qubits = places[index];
      const error = estimate(load, this.graph, qubits, NEAR_MISS * limit);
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
  private add(placed: Placed): number {
    const { shortlist } = this;
    const place = shortlist.findLastIndex(({ error }) => error <= placed.error + 1e-12) + 1;
    // An equal estimate marks the same route found again, or its mirror image.
    if (place === 0 || shortlist[place - 1].error < placed.error - 1e-12) shortlist.splice(place, 0, placed);
    if (shortlist.length > this.length) shortlist.pop();
    return this.limit();
  }
}

/**
 * Up to `count` placed routes, the best first. With `fixed`, qubit i starts on `fixed[i]`, and the rest of `fixed` are
 * there to pass through. Otherwise each shape of region is routed once and priced on every embedding, and then the
 * best regions are routed again.
 */
export function placeAndRoute(
  plan: Plan,
  graph: Graph,
  settings: RouterSettings,
  fixed: readonly number[] | null,
  count: number,
): Placed[] {
  const { scout, passes } = settings.level;
  const search = new Search(plan, graph, settings, Math.max(count, SHORTLIST));
  for (const { embeddings } of fixed ? [] : shapesOf(graph, plan.width).slice(0, scout.regions)) {
    search.routeOn(embeddings[0], embeddings, scout, false);
  }
  // The leader after each pass stays in, so level 3's candidates include what level 2 would choose.
  const leaders = passes.map((pass) => {
    if (fixed) search.routeOn(fixed, [fixed], pass, true);
    else search.polish(pass);
    return search.shortlist[0];
  });
  const chosen = [...new Set([...leaders.reverse(), ...search.shortlist])].slice(0, count);
  return chosen.sort((a, b) => a.error - b.error);
}
