// Moves that add, drop or change a whole ancilla, or a measurement.
import { AXES, AXIS, type Axis } from '../../circuit/pauli-gates.js';
import type { Random } from '../../common/random.js';
import { type ValidCircuit, flipsAt, siteBefore, validated } from '../flips.js';
import {
  type PauliCircuit,
  isReset,
  onWires,
  pauliMeasurement,
  stretchAround,
  touches,
  wireOn,
  withAxes,
  withEarlierAxes,
  withMeasuredAxis,
  withResetAxis,
} from '../pauli-circuit.js';
import type { Specification } from '../specification.js';
import { type Move, type MoveContext, accepted, drawNeighbour, drawWire } from './move.js';

/** A wire beside a gate, in a circuit that may have gained an idle stretch for it. */
export interface Neighbour {
  circuit: ValidCircuit;
  wire: number;
  /** Where that gate now is. */
  place: number;
  /** The axis in which a new stretch starts and ends; 0 if the wire is as it was. */
  newAxis: Axis;
}

/** A new stretch on a wire that is not in use at `place`, from just after its last gate to just before its next. */
function withNewStretch(circuit: PauliCircuit, wire: number, place: number, axis: Axis): PauliCircuit | null {
  const { wires, gates } = circuit;
  const earlier = gates.findLastIndex((gate, at) => at < place && touches(gate, wire));
  const later = gates.findIndex((gate, at) => at >= place && touches(gate, wire));
  const { start, data, end } = wires[wire];
  if (later < 0 && data < 0) {
    const longer = { wires, gates: gates.toSpliced(earlier + 1, 0, pauliMeasurement(wire, end, axis)) };
    return withMeasuredAxis(longer, wire, gates.length + 1, axis);
  }
  if (later >= 0 && isReset(gates[later])) {
    const reset = gates[later];
    const ending = gates.with(later, withAxes(reset, axis, reset.otherAxis));
    return { wires, gates: ending.toSpliced(earlier + 1, 0, withAxes(reset, reset.axis, axis)) };
  }
  if (later < 0 || (earlier >= 0 && !isReset(gates[earlier]))) return null;
  const closing = pauliMeasurement(wire, axis, earlier < 0 ? start : gates[earlier].otherAxis);
  return withResetAxis({ wires, gates: gates.toSpliced(later, 0, closing) }, wire, earlier, axis);
}

/** A neighbour of `wire`. A free qubit becomes a new ancilla, and so at times does one that is not in use just then. */
export function withNeighbour(
  circuit: ValidCircuit,
  wire: number,
  place: number,
  context: MoveContext,
): Neighbour | null {
  const { wires, gates } = circuit;
  const { random, couplings, specification } = context;
  const drawn = drawNeighbour(wires, wire, context);
  if (!drawn) return null;
  const newAxis = random.below(2) === 0 ? AXIS.X : AXIS.Z;
  const isReused = drawn.wire >= 0 && couplings.hasReset && random.below(context.isLayered ? 2 : 30) === 0;
  const changed =
    drawn.wire < 0
      ? { wires: [...wires, wireOn(drawn.qubit, newAxis, -1, newAxis)], gates }
      : isReused && withNewStretch(circuit, drawn.wire, place, newAxis);
  if (!changed) return { circuit, wire: drawn.wire, place, newAxis: 0 };
  const valid = validated(changed, specification);
  const moved = changed.gates[place] === gates[place] ? place : place + 1;
  return valid && { circuit: valid, wire: drawn.wire < 0 ? wires.length : drawn.wire, place: moved, newAxis };
}

/** With no two-qubit gate in a wire's stretch around `place`. Null if that stretch ends as data. */
export function withoutStretch(circuit: PauliCircuit, wire: number, place: number): PauliCircuit | null {
  const { wires, gates } = circuit;
  const { before, after } = stretchAround(circuit, wire, place);
  if (after === gates.length && wires[wire].data >= 0) return null;
  return {
    wires,
    gates: gates.filter((gate, at) => at <= before || at >= after || gate.other < 0 || !touches(gate, wire)),
  };
}

/** Drops a whole check or flag. */
export const dropStretch: Move = (circuit, place, context) => {
  const rest = withoutStretch(circuit, drawWire(circuit, place, context.random), place);
  return rest && accepted(rest, context);
};

/** With one wire fewer: an ancilla that is done with before another wire starts shares its qubit. Null if none is. */
export function withReusedWire({ wires, gates }: PauliCircuit, random: Random): PauliCircuit | null {
  const firsts = wires.map((_, wire) => gates.findIndex((gate) => touches(gate, wire)));
  const lasts = wires.map((_, wire) => gates.findLastIndex((gate) => touches(gate, wire)));
  const ways = wires.flatMap(({ data }, early) =>
    firsts.flatMap((first, late) =>
      data < 0 && first > lasts[early] ? { early, late, gap: first - lasts[early] } : [],
    ),
  );
  if (ways.length === 0) return null;
  const { early, late } = random.shuffled(ways).reduce((best, way) => (way.gap < best.gap ? way : best));
  const { qubit, start, data, end } = wires[late];
  const places = wires.map((_, wire) => (wire === early ? late : wire)).map((wire) => (wire > early ? wire - 1 : wire));
  return {
    wires: wires.with(late, wireOn(qubit, wires[early].start, data, end)).toSpliced(early, 1),
    gates: gates
      .toSpliced(firsts[late], 0, pauliMeasurement(late, wires[early].end, start))
      .map((gate) => onWires(gate, places)),
  };
}

/** Each ancilla is measured in the axis that leaves the fewest results random, as one that nothing read should be. */
export function withFixedResults(given: ValidCircuit, specification: Specification): ValidCircuit {
  const { wires, gates } = given;
  const measurements = [
    ...gates.flatMap((gate, place) => (isReset(gate) ? { wire: gate.wire, place } : [])),
    ...wires.flatMap(({ data }, wire) => (data < 0 ? { wire, place: gates.length } : [])),
  ];
  let circuit = given;
  for (const { wire, place } of measurements) {
    for (const axis of AXES) {
      const turned = validated(withMeasuredAxis(circuit, wire, place, axis), specification);
      if (turned && turned.randomResults.length < circuit.randomResults.length) circuit = turned;
    }
  }
  return circuit;
}

/** The orders of X, Y and Z, with H the likeliest. */
const ORDERS = ['0321', '0321', '0321', '0132', '0213', '0231', '0312'].map((text) => [...text].map(Number));

/** Renames the axes of an ancilla's stretch, which changes only the gates that it is written in. */
export const renameAxes: Move = (circuit, place, context) => {
  const { wires, gates } = circuit;
  const wire = drawWire(circuit, place, context.random);
  const { after } = stretchAround(circuit, wire, place);
  if (after === gates.length && wires[wire].data >= 0) return null;
  const images = context.random.pick(ORDERS);
  const measured = images[after < gates.length ? gates[after].axis : wires[wire].end];
  return accepted(withMeasuredAxis(withEarlierAxes(circuit, wire, after, images), wire, after, measured), context);
};

/** Starts or ends a stretch on another axis. */
export const changeBasis: Move = (circuit, place, context) => {
  const { random } = context;
  const wire = drawWire(circuit, place, random);
  const { before, after } = stretchAround(circuit, wire, place);
  if (random.below(2) === 0) return accepted(withResetAxis(circuit, wire, before, random.pick(AXES)), context);
  if (after === circuit.gates.length && circuit.wires[wire].data >= 0) return null;
  return accepted(withMeasuredAxis(circuit, wire, after, random.pick(AXES)), context);
};

/** Measures a wire where it has a stabilizer of its own, with or without a reset; or undoes that. */
export const changeMeasurement: Move = (circuit, place, context) => {
  const { wires, gates, flips } = circuit;
  const { random, couplings } = context;
  const gate = gates[place];
  if (gate.kind === 'measure') {
    const { wire, axis, otherAxis } = gate;
    const turn = [0, 1, 2, 3].map((each) => (each === axis ? otherAxis : each === otherAxis ? axis : each));
    const joined = isReset(gate) ? withEarlierAxes(circuit, wire, place, turn) : circuit;
    const resetAxis = isReset(gate) || !couplings.hasReset ? 0 : axis;
    const kept = random.below(2) === 0 ? [pauliMeasurement(wire, otherAxis || axis, resetAxis)] : [];
    return accepted({ wires: joined.wires, gates: joined.gates.toSpliced(place, 1, ...kept) }, context);
  }
  const wire = drawWire(circuit, place, random);
  const site = siteBefore(circuit, wire, place);
  const axis = AXES.find((each) => (flips[flipsAt(site, each)] | flips[flipsAt(site, each) + 1]) === 0);
  if (!axis || site >= 2 * gates.length || gates[site >> 1].kind === 'measure') return null;
  const resetAxis = couplings.hasReset && random.below(2) === 0 ? axis : 0;
  return accepted({ wires, gates: gates.toSpliced(place, 0, pauliMeasurement(wire, axis, resetAxis)) }, context);
};
