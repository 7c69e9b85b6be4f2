// Whether a circuit fits a device with no routing, by a depth-first search that stops at the first place found.
import type { CouplingGraph } from '../coupling-graph.js';

/** Places tried before a circuit is taken not to fit. */
const MAX_TRIES = 200_000;

type Partners = ReadonlyMap<number, ReadonlySet<number>>;

export function partnersIn(qubits: readonly number[], pairs: readonly (readonly number[])[]): Partners {
  const partners = new Map(qubits.map((qubit) => [qubit, new Set<number>()]));
  for (const [a, b] of pairs) {
    partners.get(a)!.add(b);
    partners.get(b)!.add(a);
  }
  return partners;
}

/** Each qubit follows as many of its partners as it can, so that a misfit shows early. */
export function searchOrder(qubits: readonly number[], partners: Partners): number[] {
  const order: number[] = [];
  const rank = (qubit: number): number =>
    qubits.length * order.filter((each) => partners.get(qubit)!.has(each)).length + partners.get(qubit)!.size;
  while (order.length < qubits.length)
    order.push(qubits.filter((each) => !order.includes(each)).reduce((a, b) => (rank(b) > rank(a) ? b : a)));
  return order;
}

/**
 * A physical qubit for each of `qubits`, by its number, so that each pair is coupled; or null if none was found. A part
 * of the circuit begins on the first of `starts` that will do.
 */
export function embedPairs(
  qubits: readonly number[],
  pairs: readonly (readonly number[])[],
  { neighbours }: CouplingGraph,
  starts: readonly number[],
): number[] | null {
  const sites: number[] = [];
  const partners = partnersIn(qubits, pairs);
  const order = searchOrder(qubits, partners);
  const links = order.map((qubit, step) => order.slice(0, step).filter((each) => partners.get(qubit)!.has(each)));
  const taken = new Set<number>();
  let tries = 0;
  const place = (step: number): boolean => {
    if (step === order.length) return true;
    const beside = links[step].map((partner) => neighbours[sites[partner]]!);
    return (beside.at(0) ?? starts).some((site) => {
      if (tries++ > MAX_TRIES || taken.has(site) || !beside.every((list) => list.includes(site))) return false;
      if (neighbours[site]!.length < partners.get(order[step])!.size) return false;
      taken.add((sites[order[step]] = site));
      return place(step + 1) || !taken.delete(site);
    });
  };
  return place(0) ? sites : null;
}
