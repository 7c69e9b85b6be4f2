// Puts a circuit, or a part of it, on other qubits.
import type { PauliCircuit } from '../pauli-circuit.js';
import { couplerBetween } from '../pauli-noise.js';
import type { ValidCircuit } from '../signatures.js';
import type { Move, MoveContext } from './move.js';

/** Steps of one random search for a placement. */
const MAX_STEPS = 200;

/** Random qubits for the wires that are not yet in `qubits`, with every gate on a coupler. Null if none is found soon. */
function completePlacement(
  { wires, gates }: PauliCircuit,
  qubits: number[],
  { noise, random }: MoveContext,
): number[] | null {
  const partners = wires.map(() => new Set<number>());
  for (const { a, b } of gates) {
    if (b >= 0) [partners[a], partners[b]] = [partners[a].add(b), partners[b].add(a)];
  }
  const placedPartners = (wire: number): number[] =>
    [...partners[wire]].flatMap((other) => (qubits[other] < 0 ? [] : qubits[other]));
  let steps = 0;
  const extend = (): boolean => {
    const open = qubits.flatMap((qubit, wire) => (qubit < 0 ? wire : []));
    if (open.length === 0) return true;
    const wire = open.find((each) => placedPartners(each).length > 0) ?? open[0];
    const beside = placedPartners(wire);
    const choices =
      beside.length > 0 ? random.shuffled(noise.qubits[beside[0]]!.neighbours) : [random.below(noise.qubits.length)];
    for (const qubit of choices) {
      if (
        !noise.qubits[qubit] ||
        qubits.includes(qubit) ||
        !beside.every((other) => couplerBetween(noise, other, qubit))
      )
        continue;
      qubits[wire] = qubit;
      if (++steps < MAX_STEPS && extend()) return true;
      qubits[wire] = -1;
    }
    return false;
  };
  return extend() ? qubits : null;
}

function placed(circuit: ValidCircuit, kept: number[], context: MoveContext): ValidCircuit | null {
  const qubits = completePlacement(circuit, kept, context);
  const { wires, gates, signatures } = circuit;
  return (
    qubits && { wires: wires.map(({ start, data }, wire) => ({ qubit: qubits[wire], start, data })), gates, signatures }
  );
}

/** Anywhere on the device. */
export function placeAnywhere(circuit: ValidCircuit, context: MoveContext): ValidCircuit | null {
  return placed(
    circuit,
    circuit.wires.map(() => -1),
    context,
  );
}

/** Keeps one wire of the gate where it is, and lays the others out anew around it. */
export const placeAround: Move = (circuit, place, context) =>
  placed(
    circuit,
    circuit.wires.map(({ qubit }, wire) => (wire === circuit.gates[place].a ? qubit : -1)),
    context,
  );
