// Between the form that is searched and real gates.
import type { CliffordRzCircuit, Primitive } from './clifford-rz.js';
import {
  AXIS,
  type Axis,
  type PauliCircuit,
  type PauliGate,
  axisOn,
  pauliGate,
  pauliRotation,
} from './pauli-circuit.js';
import type { ValidCircuit } from './signatures.js';
import { inputFlips, traceToInput } from './signs.js';
import type { Specification } from './specification.js';

/** The axes of the circuit's end that a wire's own X and Z stand for at some moment. */
interface Frame {
  x: Axis;
  z: Axis;
}

/** Without signs each of H and S is its own inverse, so this steps either way. */
function stepFrame(frame: Frame, name: 'h' | 's'): void {
  [frame.x, frame.z] = name === 'h' ? [frame.z, frame.x] : [frame.x ^ frame.z, frame.z];
}

export function toPauliCircuit({ primitives, wires }: CliffordRzCircuit): PauliCircuit {
  const frames = wires.map((): Frame => ({ x: AXIS.X, z: AXIS.Z }));
  const gates: PauliGate[] = [];
  for (const { name, a, b } of primitives.toReversed()) {
    if (name === 'cz') gates.push(pauliGate(a, frames[a].z, b, frames[b].z));
    else if (name === 'rz') gates.push(pauliRotation(a, frames[a].z, b));
    else stepFrame(frames[a], name);
  }
  return {
    wires: wires.map(({ qubit, data }, wire) => ({ qubit, data, start: frames[wire].z })),
    gates: gates.reverse(),
  };
}

/** Its signs are yet to be set. */
function toPrimitives({ wires, gates }: PauliCircuit): Primitive[] {
  const primitives: Primitive[] = [];
  const frames = wires.map(({ start }): Frame => ({ x: (start % 3) + 1, z: start }));
  const turn = (name: 'h' | 's', a: number): void => {
    stepFrame(frames[a], name);
    primitives.push({ name, a, b: -1 });
  };
  const turnTo = (wire: number, axis: Axis): void => {
    if (frames[wire].z === axis) return;
    if (frames[wire].x !== axis) turn('s', wire);
    turn('h', wire);
  };
  for (const gate of gates) {
    const { a, b, rotation } = gate;
    for (const wire of b < 0 ? [a] : [a, b]) turnTo(wire, axisOn(gate, wire));
    primitives.push(b < 0 ? { name: 'rz', a, b: rotation } : { name: 'cz', a, b });
  }
  wires.forEach((_, wire) => {
    turnTo(wire, AXIS.Z);
    if (frames[wire].x !== AXIS.X) turn('s', wire);
  });
  return primitives;
}

/** Real gates that give each generator the sign in `isNegative`, and every check that is not random a reading of 0. */
export function withSigns(
  circuit: ValidCircuit,
  specification: Specification,
  isNegative: readonly boolean[],
): CliffordRzCircuit {
  const wires = circuit.wires.map(({ qubit, data }) => ({ qubit, data, isFlipped: false }));
  const unsigned = { primitives: toPrimitives(circuit), angles: [...specification.angles], wires };
  const traced = traceToInput(unsigned, specification, circuit.signatures.randomChecks);
  const flips = inputFlips(traced).reduce(
    (all, each, index) => (traced[index].isNegative === (isNegative[index] ?? false) ? all : all ^ each),
    0,
  );
  return {
    primitives: unsigned.primitives,
    angles: unsigned.angles.map((angle, leg) => ((flips >> (wires.length + leg)) & 1 ? -angle : angle)),
    wires: wires.map((each, wire) => ({ ...each, isFlipped: ((flips >> wire) & 1) === 1 })),
  };
}
