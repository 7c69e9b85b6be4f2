// The places on a whole device where a circuit runs with no routing: the subgraphs that match its couplers.
import { type CouplingGraph, pairKey } from '../coupling-graph.js';
import type { ResourceUsage } from './error-estimate.js';
import { partnersIn, searchOrder } from './first-fit.js';

/** The partial embeddings followed at once. Past that the noisiest are dropped; until then the search is exhaustive. */
const MAX_PARTIALS = 200_000;
/** The same for a circuit of more sites than `FEW_SITES`. */
const MAX_WIDE_PARTIALS = 30_000;
const FEW_SITES = 10;
/** The same before a site that is coupled to none so far, and so may go anywhere. */
const MAX_BEFORE_NEW_PART = 1000;

export interface Embedding {
  /** The physical qubit of each site. */
  qubits: number[];
  /** As `estimateError` gives it. */
  error: number;
}

/** The first sites of the search's order, placed. */
interface PartialEmbedding {
  site: number;
  qubit: number;
  error: number;
  earlier: PartialEmbedding | null;
}

/** For each physical qubit, what a site's readouts and waits cost there; infinite where it cannot hold the site. */
function siteErrors({ couplers, qubitCosts, resets }: ResourceUsage, graph: CouplingGraph, site: number): number[] {
  const degree = couplers.filter(({ a, b }) => a === site || b === site).length;
  const own = qubitCosts.filter((cost) => cost.site === site);
  return graph.neighbours.map((neighbours, qubit) => {
    if (neighbours === null || neighbours.length < degree) return Infinity;
    if (resets.includes(site) && !graph.device.qubits[qubit].gates.reset) return Infinity;
    return own.reduce((total, { amount, rates }) => total + amount * rates[qubit], 0);
  });
}

function quietest(partials: PartialEmbedding[], count: number): PartialEmbedding[] {
  return partials.length <= count ? partials : partials.sort((a, b) => a.error - b.error).slice(0, count);
}

function qubitsOf(partial: PartialEmbedding | null, qubits: number[]): number[] {
  for (let link = partial; link !== null; link = link.earlier) qubits[link.site] = link.qubit;
  return qubits;
}

/**
 * The `count` embeddings of least estimated error, the best first. There are none if the circuit does not fit. A `beam`
 * limits the partial ones further, for a quick look.
 */
export function findEmbeddings(
  usage: ResourceUsage,
  width: number,
  graph: CouplingGraph,
  count: number,
  beam = Infinity,
): Embedding[] {
  const sites = [...Array(width).keys()];
  const live = graph.components.flat();
  const isPriced = (site: number): boolean =>
    usage.couplers.some(({ a, b }) => a === site || b === site) ||
    usage.qubitCosts.some((cost) => cost.site === site) ||
    usage.resets.includes(site);
  const order = searchOrder(
    sites.filter(isPriced),
    partnersIn(
      sites,
      usage.couplers.map(({ a, b }) => [a, b]),
    ),
  );
  const most = Math.min(beam, order.length <= FEW_SITES ? MAX_PARTIALS : MAX_WIDE_PARTIALS);
  const mostBeforeNewPart = Math.min(Math.ceil(beam / 30), MAX_BEFORE_NEW_PART);

  let partials: PartialEmbedding[] = [];
  for (const [step, site] of order.entries()) {
    const errors = siteErrors(usage, graph, site);
    const links = usage.couplers
      .flatMap(({ a, b, count }) => (a === site || b === site ? { partner: a + b - site, gates: count } : []))
      .filter(({ partner }) => order.indexOf(partner) < step);
    const earlierOnes = step === 0 ? [null] : quietest(partials, links.length > 0 ? most : mostBeforeNewPart);
    const placed = sites.map(() => -1);
    partials = [];
    for (const earlier of earlierOnes) {
      qubitsOf(earlier, placed);
      for (const qubit of links.length > 0 ? graph.neighbours[placed[links[0].partner]]! : live) {
        if (placed.includes(qubit)) continue;
        let error = (earlier?.error ?? 0) + errors[qubit];
        for (const { partner, gates } of links) {
          const key = pairKey(graph, placed[partner], qubit);
          error += graph.couplers.has(key) ? gates * graph.couplerError[key] : Infinity;
        }
        if (error < Infinity) partials.push({ site, qubit, error, earlier });
      }
    }
  }

  const best = order.length === 0 ? [null] : partials.sort((a, b) => a.error - b.error).slice(0, count);
  return best.map((partial) => {
    const qubits = qubitsOf(
      partial,
      sites.map(() => -1),
    );
    // The estimate is the same wherever the remaining sites go.
    for (const site of sites) if (qubits[site] < 0) qubits[site] = live.find((qubit) => !qubits.includes(qubit))!;
    return { qubits, error: partial?.error ?? 0 };
  });
}
