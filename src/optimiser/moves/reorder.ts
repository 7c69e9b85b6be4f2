// Moves that change when and where a gate runs.
import { AXES, AXIS, type PauliGate, axisOn, pauliGate, pauliRotation } from '../pauli-circuit.js';
import { type ValidCircuit, along } from '../signatures.js';
import { type Move, type MoveContext, accepted, areCoupled, segmentsOf } from './move.js';

function commute(first: PauliGate, second: PauliGate): boolean {
  return (
    (axisOn(second, first.a) || first.p) === first.p &&
    (first.b < 0 || (axisOn(second, first.b) || first.q) === first.q)
  );
}

/** Slides a gate past those that it commutes with. */
export const slideGate: Move = ({ wires, gates }, place, context) => {
  let [first, last] = [place, place];
  while (first > 0 && commute(gates[place], gates[first - 1])) first--;
  while (last + 1 < gates.length && commute(gates[place], gates[last + 1])) last++;
  const to = first + context.random.below(last - first + 1);
  return to === place
    ? null
    : accepted({ wires, gates: gates.toSpliced(place, 1).toSpliced(to, 0, gates[place]) }, context);
};

/** The ways to rotate about a Pauli with this signature: on one qubit, or on two between a pair of gates. */
function waysToRotate(
  circuit: ValidCircuit,
  wanted: number,
  rotation: number,
  context: MoveContext,
): { place: number; gates: PauliGate[] }[] {
  const { random } = context;
  const { wires, gates } = circuit;
  const segments = wires.flatMap((_, wire) => segmentsOf(circuit, wire, 0, gates.length));
  const partners = random.below(3) === 0 ? segments : [];
  const ways: { place: number; gates: PauliGate[] }[] = [];
  for (const { wire, from, to, x, z } of segments) {
    for (const axis of AXES) {
      const rest = wanted ^ along(axis, x, z);
      if (rest === 0)
        ways.push({ place: from + random.below(to - from + 1), gates: [pauliRotation(wire, axis, rotation)] });
      for (const other of partners) {
        const otherAxis =
          rest === other.x ? AXIS.X : rest === other.z ? AXIS.Z : rest === (other.x ^ other.z) ? AXIS.Y : 0;
        if (otherAxis === 0 || other.from > to || other.to < from || !areCoupled(wires, wire, other.wire, context))
          continue;
        const joining = pauliGate(wire, ((axis + random.below(2)) % 3) + 1, other.wire, otherAxis);
        ways.push({
          place: Math.max(from, other.from),
          gates: [joining, pauliRotation(wire, axis, rotation), joining],
        });
      }
    }
  }
  return ways;
}

/** Puts the next rotation somewhere else that has the same effect. */
export const moveRotation: Move = (circuit, near, context) => {
  const { wires, gates, signatures } = circuit;
  const later = gates.findIndex(({ b }, at) => b < 0 && at >= near);
  const from = later >= 0 ? later : gates.findIndex(({ b }) => b < 0);
  if (from < 0) return null;
  const wanted = along(gates[from].p, signatures.afterGate[4 * from], signatures.afterGate[4 * from + 1]);
  const way = context.random.pick(waysToRotate(circuit, wanted, gates[from].rotation, context));
  const inserted = gates.toSpliced(way.place, 0, ...way.gates);
  return accepted({ wires, gates: inserted.toSpliced(way.place <= from ? from + way.gates.length : from, 1) }, context);
};
