// Every gate as rotations about Pauli axes and Pauli-controlled gates, which is all that a propagation has to know.
import { type Gate, gate } from './circuit.js';

/** A one-qubit Pauli as its digit of a `pauliIndex`, so the product of two is their exclusive or. 0 is the identity. */
export type Axis = number;

export const AXIS = { X: 1, Y: 2, Z: 3 } as const;

export const AXES: readonly Axis[] = [AXIS.X, AXIS.Y, AXIS.Z];

/** Y after X, Z after Y, and X after Z. */
export const nextAxis = (axis: Axis): Axis => (axis % 3) + 1;

/** Where a quarter turn takes an axis, up to its sign. */
export const quarterTurned = (axis: Axis, about: Axis): Axis => (axis === 0 || axis === about ? axis : axis ^ about);

/** exp(-i angle/2 axis). */
export interface PauliRotation {
  kind: 'rotation';
  qubit: number;
  axis: Axis;
  angle: number;
}

/** A `cz` turned to these axes: it negates the state in which both read -1. Z and X make `cx`. */
export interface PauliControlled {
  kind: 'controlled';
  qubits: readonly [number, number];
  axes: readonly [Axis, Axis];
}

const { PI } = Math;
const { X, Y, Z } = AXIS;

/** In the order applied, and exact but for a global phase. */
export function asPauliGates({ name, qubits, params }: Gate): (PauliRotation | PauliControlled)[] {
  const about = (axis: Axis, angle: number, qubit = qubits[0]): PauliRotation => ({
    kind: 'rotation',
    qubit,
    axis,
    angle,
  });
  const controlled = (...axes: [Axis, Axis]): PauliControlled => ({
    kind: 'controlled',
    qubits: [qubits[0], qubits[1]],
    axes,
  });
  switch (name) {
    case 'id': return [];
    case 'x': return [about(X, PI)];
    case 'y': return [about(Y, PI)];
    case 'z': return [about(Z, PI)];
    case 'h': return [about(Z, PI), about(Y, PI / 2)];
    case 's': return [about(Z, PI / 2)];
    case 'sdg': return [about(Z, -PI / 2)];
    case 't': return [about(Z, PI / 4)];
    case 'tdg': return [about(Z, -PI / 4)];
    case 'sx': return [about(X, PI / 2)];
    case 'sxdg': return [about(X, -PI / 2)];
    case 'rx': return [about(X, params[0])];
    case 'ry': return [about(Y, params[0])];
    case 'rz': case 'p': return [about(Z, params[0])];
    case 'u': return [about(Z, params[2]), about(Y, params[0]), about(Z, params[1])];
    case 'cx': return [controlled(Z, X)];
    case 'cz': return [controlled(Z, Z)];
    case 'swap': return [controlled(Z, X), controlled(X, Z), controlled(Z, X)];
    case 'ecr': return [about(Z, PI / 2), about(X, PI / 2, qubits[1]), controlled(Z, X), about(X, PI)];
    case 'rzz': return [controlled(Z, X), about(Z, params[0], qubits[1]), controlled(Z, X)];
  } // prettier-ignore
}

/** An angle as 0 to 3 quarter turns; null if it is no whole number of them, so that the rotation is not Clifford. */
export function quarterTurnsOf(angle: number): number | null {
  const quarters = angle / (PI / 2);
  return Math.abs(quarters - Math.round(quarters)) < 1e-9 ? Math.round(quarters) & 3 : null;
}

/** The gate of a one-qubit Pauli, by its axis. */
export const PAULI_GATES = ['id', 'x', 'y', 'z'] as const;

/** One of `asPauliGates` as a gate again. */
export function gateOfPart(part: PauliRotation | PauliControlled): Gate {
  if (part.kind === 'rotation') return rotationAbout(part.axis, part.qubit, part.angle);
  const [first, second] = part.qubits;
  if (part.axes[0] === X) return gate('cx', [second, first]);
  return gate(part.axes[1] === X ? 'cx' : 'cz', part.qubits);
}

export function rotationAbout(axis: Axis, qubit: number, angle: number): Gate {
  return gate((['rx', 'ry', 'rz'] as const)[axis - 1], [qubit], [angle]);
}
