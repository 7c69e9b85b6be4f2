// An order for a wide circuit, in which qubits finish one after another however the source interleaves their gates.
import { type FusedCircuit, type FusedOperation, type Wire, valuesReadBy } from './fused-circuit.js';

/** How many unfinished wires are compared each time. It bounds the cost of planning. */
const CANDIDATES = 32;

/** For each operation, by index, those that must come just before it. */
function predecessorsIn(operations: readonly FusedOperation[], indexes: Map<FusedOperation, number>): number[][] {
  const latest = new Map<Wire, number>();
  return operations.map((operation, index) => {
    const { wires } = operation;
    const read = valuesReadBy(operation).flatMap(({ measurement }) => (measurement ? indexes.get(measurement)! : []));
    const earlier = wires.flatMap((wire) => latest.get(wire) ?? []);
    for (const wire of wires) latest.set(wire, index);
    return [...read, ...earlier, ...operation.follows.map((each) => indexes.get(each)!)];
  });
}

/** Finishes, each time, the wire that needs the fewest new wires to finish, and runs only what that wire depends on. */
export function orderByFinishing({ operations, given }: FusedCircuit): FusedOperation[] {
  const indexes = new Map(operations.map((operation, index) => [operation, index]));
  const predecessors = predecessorsIn(operations, indexes);
  const isDone = new Uint8Array(operations.length);
  const started = new Set<Wire>(given);

  /** What must run up to `last`, and how many wires that starts. Null if it would start `limit` or more. */
  const neededFor = (last: number, limit: number): { needed: number[]; starts: number } | null => {
    const needed = new Set([last]);
    const fresh = new Set<Wire>();
    for (const index of needed) {
      for (const wire of operations[index].wires) if (!started.has(wire)) fresh.add(wire);
      if (fresh.size >= limit) return null;
      for (const earlier of predecessors[index]) if (!isDone[earlier]) needed.add(earlier);
    }
    return { needed: [...needed], starts: fresh.size };
  };

  const order: FusedOperation[] = [];
  const endings = [...operations.keys()].filter((index) =>
    operations[index].wires.some((wire) => !wire.kept && wire.operations[0] === operations[index]),
  );
  let candidates: number[] = [];
  for (let next = 0; ;) {
    candidates = candidates.filter((index) => !isDone[index]);
    for (; next < endings.length && candidates.length < CANDIDATES; next++) {
      if (!isDone[endings[next]]) candidates.push(endings[next]);
    }
    const best = candidates.reduce<ReturnType<typeof neededFor>>(
      (fewest, last) => neededFor(last, fewest?.starts ?? Infinity) ?? fewest,
      null,
    );
    if (best === null) return [...order, ...operations.filter((_, index) => !isDone[index])];
    for (const index of best.needed.sort((a, b) => a - b)) {
      isDone[index] = 1;
      order.push(operations[index]);
      for (const wire of operations[index].wires) started.add(wire);
    }
  }
}
