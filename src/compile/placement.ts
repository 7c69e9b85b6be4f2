import { estimate, loadOf } from './estimate.js';
import type { Graph } from './graph.js';
import { Patch } from './patch.js';
import type { Plan } from './plan.js';
import { shapesOf } from './regions.js';
import { type Route, replay } from './replay.js';
import { type RouterSettings, route } from './router.js';

/** How many of a shape's first routes are priced on every embedding. */
const SCOUTED_ROUTES = 3;
/** The shortlist is longer than asked for, so that it spans several regions. */
const SPARE_ENTRIES = 40;

/** A route, and the physical qubit of each of its sites. */
export interface Placed {
  route: Route;
  qubits: readonly number[];
  /** The estimated error. */
  error: number;
}

interface Entry extends Placed {
  embeddings: readonly (readonly number[])[];
}

/** The best placed routes found so far. */
class Shortlist {
  readonly entries: Entry[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly graph: Graph,
    private readonly settings: RouterSettings,
    private readonly length: number,
  ) {}

  /** Routes on `qubits`, and offers the best `count` routes on each of `embeddings`. */
  search(qubits: readonly number[], embeddings: Entry['embeddings'], beam: number, count: number, fixed = false): void {
    const { plan, graph, settings } = this;
    for (const last of route(plan, new Patch(graph, qubits), settings, beam, fixed).slice(0, count)) {
      this.offer(replay(plan, last, settings.level.simplify), embeddings);
    }
  }

  /** The error that an entry must be under to get on the list. */
  private limit(): number {
    return this.entries.length < this.length ? Infinity : this.entries[this.length - 1].error;
  }

  private offer(found: Route, embeddings: Entry['embeddings']): void {
    const { entries, graph, length } = this;
    const load = loadOf(found.steps, graph, this.settings.aim);
    let limit = this.limit();
    for (const qubits of embeddings) {
      const error = estimate(load, graph, qubits, limit);
      if (error >= limit) continue;
      const place = entries.findLastIndex((entry) => entry.error <= error + 1e-12) + 1;
      // An equal estimate marks the same route found again, or its mirror image.
      if (place > 0 && entries[place - 1].error > error - 1e-12) continue;
      entries.splice(place, 0, { route: found, qubits, error, embeddings });
      if (entries.length > length) entries.pop();
      limit = this.limit();
    }
  }
}

/** The best `count` routes with qubit i starting on `qubits[i]`. The rest of `qubits` are there to pass through. */
export function routeFixed(
  plan: Plan,
  graph: Graph,
  settings: RouterSettings,
  qubits: readonly number[],
  count: number,
): Placed[] {
  const list = new Shortlist(plan, graph, settings, count);
  list.search(qubits, [qubits], settings.level.beam, Math.max(count, settings.level.routes), true);
  return list.entries;
}

/**
 * The best `count` placed routes on the whole device. Each shape of region is routed once, and its routes are priced on
 * every embedding. The best regions are then routed again, more widely and by their own errors.
 */
export function placeAndRoute(plan: Plan, graph: Graph, settings: RouterSettings, count: number): Placed[] {
  const { level } = settings;
  const list = new Shortlist(plan, graph, settings, count + (level.regions > 1 ? SPARE_ENTRIES : 0));
  for (const { embeddings } of shapesOf(graph, plan.width).slice(0, level.shapes)) {
    list.search(embeddings[0], embeddings, level.scoutBeam, SCOUTED_ROUTES);
  }
  const searched: Entry[] = [];
  const isNew = ({ qubits }: Entry): boolean => !searched.some((old) => qubits.every((q) => old.qubits.includes(q)));
  while (searched.length < level.regions) {
    const next = list.entries.find(isNew);
    if (next === undefined) break;
    searched.push(next);
    list.search(next.qubits, next.embeddings, level.beam, Math.max(count, level.routes));
  }
  return list.entries.slice(0, count);
}
