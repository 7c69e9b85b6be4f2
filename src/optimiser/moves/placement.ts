// Puts a circuit, or a part of it, on other qubits.
import type { ValidCircuit } from '../flips.js';
import { wireOn } from '../pauli-circuit.js';
import { type Move, type MoveContext, drawWire } from './move.js';

/** Steps of one random search for a placement. */
const MAX_STEPS = 200;

/** Random qubits for the wires that have -1 in `qubits`, with every gate on a coupler. Null if none is found soon. */
function placed(circuit: ValidCircuit, qubits: number[], { couplings, random }: MoveContext): ValidCircuit | null {
  const { wires, gates, flips, randomResults } = circuit;
  const { neighbours, areCoupled } = couplings;
  const partners = wires.map((): number[] => []);
  for (const { wire, other } of gates) {
    if (other < 0 || partners[wire].includes(other)) continue;
    partners[wire].push(other);
    partners[other].push(wire);
  }
  const isPlaced = (wire: number): boolean => qubits[wire] >= 0;
  let steps = 0;
  const extend = (): boolean => {
    const linked = partners.findIndex((list, wire) => !isPlaced(wire) && list.some(isPlaced));
    const wire = linked >= 0 ? linked : qubits.indexOf(-1);
    if (wire < 0) return true;
    const beside = partners[wire].filter(isPlaced).map((partner) => qubits[partner]);
    for (const qubit of linked >= 0 ? random.shuffled(neighbours[beside[0]]!) : [random.below(neighbours.length)]) {
      const isFree = neighbours[qubit] !== null && !qubits.includes(qubit);
      if (!isFree || !beside.every((other) => areCoupled[other * neighbours.length + qubit])) continue;
      qubits[wire] = qubit;
      if (++steps < MAX_STEPS && extend()) return true;
      qubits[wire] = -1;
    }
    return false;
  };
  if (!extend()) return null;
  const moved = wires.map(({ start, data, end }, wire) => wireOn(qubits[wire], start, data, end));
  return { wires: moved, gates, flips, randomResults };
}

/** Anywhere on the device. */
export function placeAnywhere(circuit: ValidCircuit, context: MoveContext): ValidCircuit | null {
  const qubits = circuit.wires.map(() => -1);
  return placed(circuit, qubits, context);
}

/** Keeps one wire of the gate where it is, and lays the others out anew around it. */
export const placeAround: Move = (circuit, place, context) => {
  const qubits = circuit.wires.map(({ qubit }, wire) => (wire === circuit.gates[place].wire ? qubit : -1));
  return placed(circuit, qubits, context);
};

/** Finds other qubits for a gate's wire, and for some of the rest. */
export const placeFew: Move = (circuit, place, context) => {
  const { random } = context;
  const own = drawWire(circuit, place, random);
  const share = 0.5 * random.uniform();
  const qubits = circuit.wires.map(({ qubit }, wire) => (wire === own || random.uniform() < share ? -1 : qubit));
  return placed(circuit, qubits, context);
};
