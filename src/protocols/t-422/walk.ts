// Checks in which an ancilla walks past the data, trading places as it goes. No gate joins two data qubits, so a fault
// reaches two of them only through the ancilla. The cheapest walk on a given graph is found by Dijkstra's method.
import { type Gate, gate } from '../../circuit/circuit.js';
import { type Check, DATA_QUBITS } from './code.js';

const ALL_DATA = 0b1111;
/**
 * An error on an ancilla halfway spreads to two data qubits. If they are one of these pairs, ZZ does nothing to the
 * state and XX is half a logical error; on any other pair each is a whole one.
 */
const SAFE_HALVES = [0b0101, 0b1010];
/** What a gate costs, in gates, while it can cause that XX. */
const HOOK_COST = 3;

export type Edge = readonly [number, number];

export interface Walk {
  /** What each site holds: data qubits 0 to 3, then the ancilla of each check. */
  occupants: readonly number[];
  /** For each check, the data qubits that it has met, as a mask. */
  met: readonly number[];
  /** Two checks commute only if XXXX comes first on an even number of qubits. */
  isCrossed: boolean;
  gates: readonly Gate[];
  cost: number;
}

const cx = (control: number, target: number): Gate => gate('cx', [control, target]);
const sizeOf = (mask: number): number => DATA_QUBITS.filter((qubit) => (mask >> qubit) & 1).length;

/** The ways to go on with the ancilla on site `from` and its neighbour `to`. */
function movesOf(walk: Walk, checks: readonly Check[], from: number, to: number): Walk[] {
  const ancilla = walk.occupants[from];
  const other = walk.occupants[to];
  const index = ancilla - DATA_QUBITS.length;
  if (index < 0) return [];
  const exchanged = walk.occupants.with(from, other).with(to, ancilla);
  const isHalfway = (holder: number): boolean =>
    checks[holder - DATA_QUBITS.length] === 'X' && sizeOf(walk.met[holder - DATA_QUBITS.length]) === 2;
  const costOfGate = isHalfway(ancilla) || isHalfway(other) ? HOOK_COST : 1;
  const move = (base: Walk, occupants: readonly number[], ...gates: Gate[]): Walk => ({
    ...base,
    occupants,
    gates: [...walk.gates, ...gates],
    cost: walk.cost + costOfGate * gates.length,
  });
  const swap = move(walk, exchanged, cx(from, to), cx(to, from), cx(from, to));

  const met = walk.met[index] | (1 << other);
  if (other >= DATA_QUBITS.length || met === walk.met[index]) return [swap];
  if (sizeOf(met) === 2 && !SAFE_HALVES.includes(met)) return [swap];
  const crosses = checks[index] === 'Z' && ((walk.met[checks.indexOf('X')] ?? 0) & (1 << other)) !== 0;
  const meeting = { ...walk, met: walk.met.with(index, met), isCrossed: walk.isCrossed !== crosses };
  const [control, target] = checks[index] === 'Z' ? [to, from] : [from, to];
  // A gate and a swap make two gates. An ancilla's first gate leaves the two sites alike, so there the swap is free.
  const passing = walk.met[index] === 0 ? [cx(control, target)] : [cx(target, control), cx(control, target)];
  return [move(meeting, walk.occupants, cx(control, target)), move(meeting, exchanged, ...passing), swap];
}

/** The ancilla of ZZZZ must start in |0> and be read in Z; that of XXXX in |+>, and be read in X. */
export function cheapestWalk(edges: readonly Edge[], occupants: readonly number[], checks: readonly Check[]): Walk {
  const byCost: Walk[][] = [[{ occupants, met: checks.map(() => 0), isCrossed: false, gates: [], cost: 0 }]];
  const seen = new Set<string>();
  for (const walks of byCost) {
    for (const walk of walks ?? []) {
      if (!walk.isCrossed && walk.met.every((mask) => mask === ALL_DATA)) return walk;
      const state = String.fromCharCode(...walk.occupants, ...walk.met, Number(walk.isCrossed));
      if (seen.has(state)) continue;
      seen.add(state);
      const moves = edges.flatMap(([a, b]) => [...movesOf(walk, checks, a, b), ...movesOf(walk, checks, b, a)]);
      for (const next of moves) (byCost[next.cost] ??= []).push(next);
    }
  }
  throw new RangeError('The edges do not connect the ancillas to the data.');
}
