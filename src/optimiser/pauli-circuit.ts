// The form in which circuits are searched. All one-qubit Clifford gates are moved to the start, so a circuit is a list of
// Pauli-controlled gates and Pauli rotations. Signs are left out, and `toOperations` works them out at the end.

/** 1 is X, 2 is Z and 3 is Y, so the product of two is their exclusive or. 0 is the identity. */
export type Axis = number;

export const AXIS = { X: 1, Z: 2, Y: 3 } as const;

export const AXES: readonly Axis[] = [AXIS.X, AXIS.Z, AXIS.Y];

/** A `cz` turned to the axis `p` on wire `a` and `q` on wire `b`; or, with `b` -1, a rotation of wire `a` about `p`. */
export interface PauliGate {
  a: number;
  p: Axis;
  b: number;
  q: Axis;
  /** Which of the circuit's rotations it is; -1 for a two-qubit gate. */
  rotation: number;
}

export interface Wire {
  /** The physical qubit. */
  qubit: number;
  /** It starts in an eigenstate of this axis. */
  start: Axis;
  /** The data qubit that it ends as; -1 for an ancilla, which is measured in Z and must read 0. */
  data: number;
}

export interface PauliCircuit {
  wires: readonly Wire[];
  gates: readonly PauliGate[];
}

export function pauliGate(a: number, p: Axis, b: number, q: Axis): PauliGate {
  return { a, p, b, q, rotation: -1 };
}

export function pauliRotation(a: number, p: Axis, rotation: number): PauliGate {
  return { a, p, b: -1, q: 0, rotation };
}

/** 0 where the gate does not touch the wire. */
export function axisOn(gate: PauliGate, wire: number): Axis {
  return gate.a === wire ? gate.p : gate.b === wire ? gate.q : 0;
}

export function withAxis({ a, p, b, q, rotation }: PauliGate, wire: number, axis: Axis): PauliGate {
  return { a, p: a === wire ? axis : p, b, q: b === wire ? axis : q, rotation };
}

/** The same gate with each wire w as `places[w]`. */
export function onWires({ a, p, b, q, rotation }: PauliGate, places: readonly number[]): PauliGate {
  return { a: places[a], p, b: b < 0 ? b : places[b], q, rotation };
}

/** Puts a one-qubit Clifford gate on a wire before the gate at `end`, and moves it to the start. It takes each axis to `images[axis]`. */
export function withEarlierAxes(
  { wires, gates }: PauliCircuit,
  wire: number,
  end: number,
  images: readonly Axis[],
): PauliCircuit {
  const { qubit, start, data } = wires[wire];
  return {
    wires: wires.with(wire, { qubit, start: images[start], data }),
    gates: gates.map((gate, place) => {
      const axis = place < end ? axisOn(gate, wire) : 0;
      return images[axis] === axis ? gate : withAxis(gate, wire, images[axis]);
    }),
  };
}

/** Without the ancillas that nothing is done to. */
export function withoutIdleWires(circuit: PauliCircuit): PauliCircuit {
  const { wires, gates } = circuit;
  let used = 0;
  for (const { a, b } of gates) used |= (1 << a) | (b < 0 ? 0 : 1 << b);
  const isKept = ({ data }: Wire, wire: number): boolean => data >= 0 || ((used >> wire) & 1) === 1;
  if (wires.every(isKept)) return circuit;
  let kept = 0;
  const places = wires.map((each, wire) => (isKept(each, wire) ? kept++ : -1));
  return { wires: wires.filter(isKept), gates: gates.map((gate) => onWires(gate, places)) };
}
