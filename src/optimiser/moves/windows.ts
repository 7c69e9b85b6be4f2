// Writes a run of gates on three qubits in a line anew. It may use the stabilizers that lie on those three, and may end
// with two of them exchanged.
import { anticommute } from '../../circuit/pauli.js';
import type { Random } from '../../common/random.js';
import { type ValidCircuit, flipsAt, siteBefore } from '../flips.js';
import { type PauliCircuit, type PauliGate, onWires, wireOn, withEarlierAxes } from '../pauli-circuit.js';
import { withNeighbour } from './ancillas.js';
import { type Move, accepted, fits } from './move.js';
import { Tableau } from './three-qubit-cliffords.js';

const MOST_GATES = 7;
const STABILIZER_TRIES = 8;

const tableau = new Tableau();
const sums = new Int32Array(2 * 64);

/** The places of the gates from `first` on that act on the line alone, and that nothing else must come before. */
function windowFrom(gates: readonly PauliGate[], first: number, line: readonly number[], most: number): number[] {
  const places: number[] = [];
  const bitOf = (wire: number): number => (wire === line[0] ? 1 : wire === line[1] ? 2 : wire === line[2] ? 4 : 0);
  let blocked = 0;
  for (let place = first; place < gates.length && places.length < most && (blocked & 2) === 0; place++) {
    const touched = bitOf(gates[place].wire) | bitOf(gates[place].other);
    if ((touched === 3 || touched === 6) && (blocked & touched) === 0) places.push(place);
    else blocked |= touched;
  }
  return places;
}

/** Changes the tableau and keeps its effect here: a gate that a stabilizer controls does nothing, so it may come first. */
function useStabilizers({ flips }: ValidCircuit, sites: readonly number[], prefersCx: boolean, random: Random): void {
  const stabilizers: number[] = [];
  for (let pauli = 1; pauli < 64; pauli++) {
    const qubit = pauli < 4 ? 0 : pauli < 16 ? 1 : 2;
    const at = flipsAt(sites[qubit], pauli >> (2 * qubit));
    const rest = pauli & ~(3 << (2 * qubit));
    sums[2 * pauli] = sums[2 * rest] ^ flips[at];
    sums[2 * pauli + 1] = sums[2 * rest + 1] ^ flips[at + 1];
    if ((sums[2 * pauli] | sums[2 * pauli + 1]) === 0) stabilizers.push(pauli);
  }
  for (let left = stabilizers.length > 0 ? random.below(STABILIZER_TRIES) : 0; left > 0; left--) {
    const control = random.pick(stabilizers);
    let target = random.below(64);
    // Z controls X, and X controls Z.
    if (prefersCx) target = (target & 0b010101) * (control & 0b101010 ? 1 : 3);
    if (anticommute(control, target)) continue;
    const before = tableau.distance;
    tableau.precede(control, target);
    if (tableau.distance > before) tableau.precede(control, target);
  }
}

export const rewriteWindow: Move = (given, near, context) => {
  const { random } = context;
  const gate = given.gates[near];
  if (gate.other < 0) return null;
  const middle = random.below(2) === 0 ? gate.wire : gate.other;
  const end = gate.wire + gate.other - middle;
  const third = withNeighbour(given, middle, near, context);
  if (!third || third.wire === end) return null;
  const { circuit, place } = third;
  const line = [end, middle, third.wire];
  const window = windowFrom(circuit.gates, place, line, 1 + random.below(MOST_GATES));
  const later = circuit.gates.filter((_, at) => at > place && !window.includes(at));
  tableau.restart();
  for (const at of window) {
    const { wire, axis, other, otherAxis } = circuit.gates[at];
    tableau.controlled(line.indexOf(wire), axis, line.indexOf(other), otherAxis);
  }

  let { wires } = circuit;
  const earlier = circuit.gates.slice(0, place);
  // Where each wire's later gates and role go; or its earlier ones, if it is those that move.
  const places = wires.map((_, wire) => wire);
  let movesEarlier = false;
  if (random.below(3) === 0) {
    const kept = random.below(3);
    const first = line[(kept + 1) % 3];
    const second = line[(kept + 2) % 3];
    places[first] = second;
    places[second] = first;
    movesEarlier = kept === 1 && random.below(2) === 0;
    const old = wires;
    wires = old.map(({ qubit, start }, wire) => {
      const { data, end: measured, qubit: otherQubit } = old[places[wire]];
      return wireOn(movesEarlier ? otherQubit : qubit, start, data, measured);
    });
    tableau.exchange((kept + 1) % 3, (kept + 2) % 3);
  }
  const prefersCx = context.isLayered && random.below(6) > 0;
  const sites = line.map((wire) => siteBefore(circuit, wire, place));
  useStabilizers(circuit, sites, prefersCx, random);
  if (tableau.distance > window.length + 2) return null;
  const gates = tableau.synthesize(Number(random.below(6) === 0), prefersCx, random);

  let changed: PauliCircuit = {
    wires,
    gates: earlier.concat(
      gates.map((each) => onWires(each, line)),
      wires === circuit.wires ? later : later.map((each) => onWires(each, places)),
    ),
  };
  if (wires !== circuit.wires && !fits(changed, context.couplings)) return null;
  line.forEach((wire, index) => {
    const images = tableau.imagesOn(index);
    if (images) changed = withEarlierAxes(changed, wire, place, images);
  });
  return accepted(changed, context);
};
