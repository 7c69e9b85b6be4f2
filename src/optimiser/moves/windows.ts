// Writes a run of gates on three qubits in a line anew. It may use the stabilizers that lie on those three, and may end
// with two of them exchanged.
import { Random } from '../../common/random.js';
import { AXIS, type PauliCircuit, type PauliGate, type Wire, onWires, withEarlierAxes } from '../pauli-circuit.js';
import { signaturesBefore } from '../signatures.js';
import { type Move, type MoveContext, accepted, areCoupled, drawNeighbour } from './move.js';
import {
  IDENTITY_TABLEAU,
  type Tableau,
  anticommute,
  distanceOf,
  synthesizeClifford,
  thenPauliGate,
} from './three-qubit-cliffords.js';

const MOST_GATES = 9;
const STABILIZER_TRIES = 12;

/** The places of the gates from `first` on that act on the line alone, and that nothing else must come before. */
function windowFrom(gates: readonly PauliGate[], first: number, line: readonly number[], most: number): number[] {
  const places: number[] = [];
  let blocked = ~line.reduce((mask, wire) => mask | (1 << wire), 0);
  for (let place = first; place < gates.length && places.length < most && blocked !== -1; place++) {
    const { a, b } = gates[place];
    const touched = (1 << a) | (b < 0 ? 0 : 1 << b);
    const joinsEnds = a !== line[1] && b !== line[1];
    if (b < 0 || joinsEnds || blocked & touched) blocked |= touched;
    else places.push(place);
  }
  return places;
}

/** A tableau with the same effect here: a gate that a stabilizer controls does nothing, so any such may come first. */
function usingStabilizers(tableau: Tableau, signatures: readonly number[], random: Random): Tableau {
  const stabilizers: number[] = [];
  const sums = [0];
  for (let pauli = 1; pauli < 64; pauli++) {
    sums[pauli] = sums[pauli & (pauli - 1)] ^ signatures[31 - Math.clz32(pauli & -pauli)];
    if (sums[pauli] === 0) stabilizers.push(pauli);
  }
  let best = tableau;
  for (let left = stabilizers.length > 0 ? random.below(STABILIZER_TRIES) : 0; left > 0; left--) {
    const [control, target] = [random.pick(stabilizers), random.below(64)];
    if (anticommute(control, target)) continue;
    const next = best.map(
      (row) =>
        row ^ (anticommute(row, control) ? target : 0) ^ (anticommute(row, target) && target !== control ? control : 0),
    );
    if (distanceOf(next) <= distanceOf(best)) best = next;
  }
  return best;
}

/** Where each wire's later gates and role go: two of the line exchanged, if their later gates then still have couplers. */
function drawExchange(
  wires: readonly Wire[],
  later: readonly PauliGate[],
  line: readonly number[],
  context: MoveContext,
): number[] {
  const places = wires.map((_, wire) => wire);
  if (context.random.below(3) > 0) return places;
  const [first, second] = context.random.shuffled(line);
  const exchanged = places.with(first, second).with(second, first);
  return later.every(({ a, b }) => b < 0 || areCoupled(wires, exchanged[a], exchanged[b], context))
    ? exchanged
    : places;
}

export const rewriteWindow: Move = (circuit, place, context) => {
  const { random } = context;
  const { a, b } = circuit.gates[place];
  const [end, middle] = random.below(2) === 0 ? [a, b] : [b, a];
  const third = b < 0 ? null : drawNeighbour(circuit.wires, middle, context);
  if (!third || third.wire === end) return null;
  const line = [end, middle, third.wire];
  const window = windowFrom(circuit.gates, place, line, 1 + random.below(MOST_GATES));
  const later = circuit.gates.filter((_, at) => at > place && !window.includes(at));
  const places = drawExchange(third.wires, later, line, context);

  const onLine = third.wires.map((_, wire) => line.indexOf(wire));
  const old = window.reduce(
    (tableau, at) => thenPauliGate(tableau, onWires(circuit.gates[at], onLine)),
    IDENTITY_TABLEAU,
  );
  const exchanged = old.map((_, row) => old[2 * onLine[places[line[row >> 1]]] + (row & 1)]);
  const signatures = line.flatMap((wire) => signaturesBefore(circuit, wire, place));
  const wanted = usingStabilizers(exchanged, signatures, random);
  if (distanceOf(wanted) > window.length + 2) return null;
  const { gates, rest } = synthesizeClifford(wanted, Number(random.below(6) === 0), random);

  let changed: PauliCircuit = {
    wires: third.wires.map(({ qubit, start }, wire) => ({ qubit, start, data: third.wires[places[wire]].data })),
    gates: [
      ...circuit.gates.slice(0, place),
      ...gates.map((gate) => onWires(gate, line)),
      ...later.map((gate) => onWires(gate, places)),
    ],
  };
  line.forEach((wire, index) => {
    const [x, z] = [rest[2 * index] >> (2 * index), rest[2 * index + 1] >> (2 * index)];
    if (x !== AXIS.X || z !== AXIS.Z)
      changed = withEarlierAxes(
        changed,
        wire,
        place,
        [0, 1, 2, 3].map((axis) => [0, x, z, x ^ z].indexOf(axis)),
      );
  });
  return accepted(changed, context);
};
