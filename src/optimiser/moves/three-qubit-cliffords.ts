// Every Clifford gate on a line of three qubits, up to one-qubit gates, with the fewest two-qubit gates that make it.
import { AXES, AXIS, type Axis } from '../../circuit/pauli-gates.js';
import { anticommute } from '../../circuit/pauli.js';
import type { Random } from '../../common/random.js';
import { FaultPropagator } from '../../sim/faults/propagator.js';
import { type PauliGate, pauliPair } from '../pauli-circuit.js';

const isCx = ({ axis, otherAxis }: PauliGate): boolean => (axis ^ otherAxis) === AXIS.Y;

/** Qubit 1 is in the middle. */
const GATES = [0, 2].flatMap((end) => AXES.flatMap((axis) => AXES.map((other) => pauliPair(end, axis, 1, other))));
const CX_GATES = GATES.filter(isCx);

/** By class, of which there are 6,720: 1 more than the fewest two-qubit gates. Filled on first use. */
let distances: Uint8Array | undefined;

/** Its row for each qubit and axis is the Pauli that this was before the gates. */
export class Tableau extends FaultPropagator {
  constructor() {
    super(3, 6);
    this.restart();
  }

  restart(): void {
    for (let row = 0; row < 12; row++) this.rows[row] = (row & 3) << (2 * (row >> 2));
  }

  /** A second time undoes it. */
  apply({ wire, axis, other, otherAxis }: PauliGate): void {
    this.controlled(wire, axis, other, otherAxis);
  }

  /** Puts a gate first in which one Pauli controls another that commutes with it. A second time undoes it. */
  precede(control: number, target: number): void {
    const { rows } = this;
    for (let row = 1; row < 12; row++) {
      const spreads = target !== control && anticommute(rows[row], target);
      rows[row] ^= (anticommute(rows[row], control) ? target : 0) ^ (spreads ? control : 0);
    }
  }

  exchange(first: number, second: number): void {
    const { rows } = this;
    for (let axis = 1; axis <= 3; axis++) {
      const kept = rows[4 * first + axis];
      rows[4 * first + axis] = rows[4 * second + axis];
      rows[4 * second + axis] = kept;
    }
  }

  /** The fewest two-qubit gates that make it. */
  get distance(): number {
    return (distances ??= listDistances())[this.class] - 1;
  }

  /** Equal for tableaus that differ by one-qubit gates at the end. The first two qubits decide the third. */
  get class(): number {
    return (this.planeAt(0) << 11) | this.planeAt(4);
  }

  /** Of three Paulis whose product is the identity, the least is below 32. */
  private planeAt(row: number): number {
    const { rows } = this;
    const least = Math.min(rows[row + 1], rows[row + 2], rows[row + 3]);
    return (least << 6) | Math.max(rows[row + 1], rows[row + 2], rows[row + 3]);
  }

  /**
   * Random gates that make it, at most `spare` more than the fewest. It is left as the one-qubit gates that come before
   * those. With `prefersCx` it takes a CX wherever one serves.
   */
  synthesize(spare: number, prefersCx: boolean, random: Random): PauliGate[] {
    const gates: PauliGate[] = [];
    for (let left = this.distance + spare; this.distance > 0; left--) {
      const offset = random.below(CX_GATES.length);
      for (let tries = prefersCx ? 0 : CX_GATES.length; ; tries++) {
        const gate = tries < CX_GATES.length ? CX_GATES[(offset + tries) % CX_GATES.length] : random.pick(GATES);
        this.apply(gate);
        if (this.distance < left) {
          gates.push(gate);
          break;
        }
        this.apply(gate);
      }
    }
    return gates.reverse();
  }

  /** Where it is one-qubit gates alone: the axis that each of a qubit's axes becomes. Null if it changes none. */
  imagesOn(qubit: number): Axis[] | null {
    const before = (axis: Axis): Axis => this.rows[4 * qubit + axis] >> (2 * qubit);
    if (before(1) === 1 && before(2) === 2) return null;
    const images = [0, 0, 0, 0];
    for (const axis of AXES) images[before(axis)] = axis;
    return images;
  }
}

function listDistances(): Uint8Array {
  const known = new Uint8Array(2 ** 22);
  const tableau = new Tableau();
  known[tableau.class] = 1;
  const queue = [tableau.rows.slice()];
  for (const rows of queue) {
    tableau.rows.set(rows);
    const next = known[tableau.class] + 1;
    for (const gate of GATES) {
      tableau.apply(gate);
      if (known[tableau.class] === 0) queue.push(tableau.rows.slice());
      known[tableau.class] ||= next;
      tableau.apply(gate);
    }
  }
  return known;
}
