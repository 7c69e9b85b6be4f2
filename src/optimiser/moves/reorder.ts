// Moves that change when and where a gate runs.
import { AXES } from '../../circuit/pauli-gates.js';
import { type ValidCircuit, flipsAt, siteBefore } from '../flips.js';
import {
  type PauliGate,
  isReset,
  keepsAxis,
  pauliPair,
  pauliRotation,
  touches,
  withAdvance,
} from '../pauli-circuit.js';
import { type Move, type MoveContext, accepted, drawNeighbour } from './move.js';

const meet = (first: PauliGate, second: PauliGate): boolean =>
  touches(second, first.wire) || (first.other >= 0 && touches(second, first.other));

function commute(first: PauliGate, second: PauliGate): boolean {
  if (isReset(first)) return !touches(second, first.wire);
  return (
    keepsAxis(second, first.wire, first.axis) && (first.other < 0 || keepsAxis(second, first.other, first.otherAxis))
  );
}

/** Slides a gate past one or more of its wires' gates. One that it does not commute with may do on this state. */
export const slideGate: Move = ({ wires, gates }, place, context) => {
  const { random } = context;
  const gate = gates[place];
  const step = random.below(2) === 0 ? 1 : -1;
  // The gates that must stay on the same side of it go along with it.
  const moving = [gate];
  const passed: PauliGate[] = [];
  let to = place;
  for (let left = 1 + Math.floor(3 * random.uniform() ** 2); left > 0;) {
    to += step;
    if (to < 0 || to >= gates.length) return null;
    const next = gates[to];
    const isHeld = moving.some((each, index) => index > 0 && meet(each, next));
    if (meet(gate, next)) left--;
    const isBlocked = meet(gate, next) && !commute(gate, next) && random.below(3) > 0;
    (isHeld || isBlocked ? moving : passed).push(next);
  }
  if (!passed.some((each) => meet(gate, each))) return null;
  const order = [...passed, ...moving];
  if (step < 0) order.reverse();
  return accepted({ wires, gates: gates.toSpliced(Math.min(place, to), order.length, ...order) }, context);
};

/** By gate: the longest chain of gates before it. */
function depthsOf(gates: readonly PauliGate[], wireCount: number): number[] {
  const reached = new Array<number>(wireCount).fill(0);
  return gates.map(({ wire, other }) => {
    const depth = Math.max(reached[wire], other < 0 ? 0 : reached[other]);
    reached[wire] = reached[other < 0 ? wire : other] = depth + 1;
    return depth;
  });
}

/** The same circuit, with its gates listed by a random time between the earliest and the latest that they can run. */
export function relisted(circuit: ValidCircuit, context: MoveContext): ValidCircuit {
  const { wires, gates } = circuit;
  const early = depthsOf(gates, wires.length);
  const late = depthsOf(gates.toReversed(), wires.length).reverse();
  const share = context.random.uniform() ** 2;
  const times = early.map(
    (depth, place) => share * depth - (1 - share) * late[place] + 0.99 * context.random.uniform(),
  );
  const order = [...gates.keys()].sort((a, b) => times[a] - times[b]);
  return accepted({ wires, gates: order.map((place) => gates[place]) }, context)!;
}

/** Runs a gate one layer earlier or later, which moves the wait around it. */
export const shiftGate: Move = ({ wires, gates, flips, randomResults }, place, { random }) => {
  const gate = gates[place];
  const advance = gate.advance > 0 && random.below(4) > 0 ? gate.advance - 1 : gate.advance + 1;
  return isReset(gate) ? null : { wires, gates: gates.with(place, withAdvance(gate, advance)), flips, randomResults };
};

export const dropGate: Move = ({ wires, gates }, place, context) =>
  gates[place].other < 0 ? null : accepted({ wires, gates: gates.toSpliced(place, 1) }, context);

/** The axis at a site whose flips are these; 0 for none. */
function axisFlipping({ flips }: ValidCircuit, site: number, observables: number, detectors: number): number {
  for (let axis = 1; axis <= 3; axis++)
    if (flips[flipsAt(site, axis)] === observables && flips[flipsAt(site, axis) + 1] === detectors) return axis;
  return 0;
}

/** Puts the next rotation somewhere else that has the same effect: on one qubit, or on two between a pair of gates. */
export const moveRotation: Move = (circuit, near, context) => {
  const { wires, gates, flips } = circuit;
  const { random } = context;
  const later = gates.findIndex(({ rotation }, at) => rotation >= 0 && at >= near);
  const from = later >= 0 ? later : gates.findIndex(({ rotation }) => rotation >= 0);
  if (from < 0) return null;
  const observables = flips[flipsAt(2 * from, gates[from].axis)];
  const detectors = flips[flipsAt(2 * from, gates[from].axis) + 1];
  const { rotation } = gates[from];
  const ways: { place: number; gates: PauliGate[] }[] = [];
  const isOnPair = random.below(4) === 0;
  for (let site = 0; site < 2 * gates.length + wires.length; site++) {
    const place = site < 2 * gates.length ? (site >> 1) + 1 : 0;
    const wire = place === 0 ? site - 2 * gates.length : site & 1 ? gates[place - 1].other : gates[place - 1].wire;
    if (wire < 0 || place - 1 === from) continue;
    if (!isOnPair) {
      const axis = axisFlipping(circuit, site, observables, detectors);
      if (axis) ways.push({ place, gates: [pauliRotation(wire, axis, rotation)] });
      continue;
    }
    const other = drawNeighbour(wires, wire, context)?.wire ?? -1;
    if (other < 0) continue;
    const beside = siteBefore(circuit, other, place);
    for (const axis of AXES) {
      const at = flipsAt(site, axis);
      const otherAxis = axisFlipping(circuit, beside, observables ^ flips[at], detectors ^ flips[at + 1]);
      if (!otherAxis) continue;
      const joining = pauliPair(wire, ((axis + random.below(2)) % 3) + 1, other, otherAxis);
      ways.push({ place, gates: [joining, pauliRotation(wire, axis, rotation), joining] });
    }
  }
  if (ways.length === 0) return null;
  const way = random.pick(ways);
  const inserted = gates.toSpliced(way.place, 0, ...way.gates);
  return accepted({ wires, gates: inserted.toSpliced(way.place <= from ? from + way.gates.length : from, 1) }, context);
};
