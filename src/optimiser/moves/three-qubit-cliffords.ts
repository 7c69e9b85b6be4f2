// Every Clifford gate on a line of three qubits, up to one-qubit gates, with the fewest two-qubit gates that make it.
import { Random } from '../../common/random.js';
import { countBits } from '../../common/statistics.js';
import { AXES, AXIS, type PauliGate, pauliGate } from '../pauli-circuit.js';
import { along } from '../signatures.js';

/** What X and Z on qubit 0, then on 1 and on 2, were before the gates: six Paulis, each with two bits a qubit. */
export type Tableau = readonly number[];

export const IDENTITY_TABLEAU: Tableau = [1, 2, 4, 8, 16, 32];

/** Qubit 1 is in the middle. */
const GATES = [0, 2].flatMap((end) => AXES.flatMap((p) => AXES.map((q) => pauliGate(end, p, 1, q))));

export function thenPauliGate(tableau: Tableau, { a, p, b, q }: PauliGate): Tableau {
  const [first, second] = [along(p, tableau[2 * a], tableau[2 * a + 1]), along(q, tableau[2 * b], tableau[2 * b + 1])];
  const next = [...tableau];
  if (p & AXIS.Z) next[2 * a] ^= second;
  if (p & AXIS.X) next[2 * a + 1] ^= second;
  if (q & AXIS.Z) next[2 * b] ^= first;
  if (q & AXIS.X) next[2 * b + 1] ^= first;
  return next;
}

export function anticommute(a: number, b: number): boolean {
  return (countBits(((a >> 1) & b & 0b010101) ^ ((b >> 1) & a & 0b010101)) & 1) === 1;
}

/** Equal for tableaus that differ by one-qubit gates at the end. The first two qubits decide the third. */
function classOf(tableau: Tableau): number {
  const planeOf = (x: number, z: number): number => 64 * Math.min(x, z, x ^ z) + Math.max(x, z, x ^ z);
  return 4096 * planeOf(tableau[0], tableau[1]) + planeOf(tableau[2], tableau[3]);
}

/** By class, of which there are 6,720. Filled on first use. */
const distances = new Map<number, number>();

/** The fewest two-qubit gates. */
export function distanceOf(tableau: Tableau): number {
  if (distances.size === 0) {
    distances.set(classOf(IDENTITY_TABLEAU), 0);
    for (const queue = [IDENTITY_TABLEAU]; queue.length > 0;) {
      const known = queue.shift()!;
      for (const next of GATES.map((gate) => thenPauliGate(known, gate))) {
        if (distances.has(classOf(next))) continue;
        distances.set(classOf(next), distances.get(classOf(known))! + 1);
        queue.push(next);
      }
    }
  }
  return distances.get(classOf(tableau))!;
}

/** Random gates that make the tableau, at most `spare` more than the fewest, after the one-qubit gates of `rest`. */
export function synthesizeClifford(
  tableau: Tableau,
  spare: number,
  random: Random,
): { gates: PauliGate[]; rest: Tableau } {
  const gates: PauliGate[] = [];
  let rest = tableau;
  for (let left = distanceOf(tableau) + spare; distanceOf(rest) > 0; left--) {
    for (;;) {
      const gate = random.pick(GATES);
      const next = thenPauliGate(rest, gate);
      if (distanceOf(next) >= left) continue;
      gates.unshift(gate);
      rest = next;
      break;
    }
  }
  return { gates, rest };
}
