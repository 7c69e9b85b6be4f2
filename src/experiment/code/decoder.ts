// A Clifford circuit that decodes a code, made from its operators alone. Run backwards, it encodes.
import { type Gate, type GateName, gate } from '../../circuit/circuit.js';
import { AXIS } from '../../circuit/pauli-gates.js';
import { type SignedPauli, axesOf } from '../../circuit/pauli.js';
import { SignedPropagator } from '../../sim/faults/propagator.js';

export interface Decoder {
  /** Of `h`, `s`, `x`, `z` and `cx`, on qubits 0, 1, 2... */
  gates: Gate[];
  /** For each fixed operator, the qubit whose Z it becomes: one that reads 0 where the operator is +1. */
  fixedQubits: number[];
  /** For each pair, the qubit whose X and Z it becomes. */
  pairQubits: number[];
}

/**
 * `fixed` are independent operators that commute, such as stabilizers. `pairs` are logical X and Z, which commute with
 * those and with the other pairs. Each operator keeps its sign.
 */
export function synthesiseDecoder(
  fixed: readonly SignedPauli[],
  pairs: readonly { x: SignedPauli; z: SignedPauli }[],
): Decoder {
  const { X, Y, Z } = AXIS;
  const operators = [...pairs.flatMap(({ x, z }) => [x, z]), ...fixed];
  const qubits = [...axesOf(operators[0]).keys()];
  const images = SignedPropagator.of(operators, qubits.length);
  const gates: Gate[] = [];
  const taken = new Set<number>();

  const apply = (name: GateName, ...on: number[]): void => {
    gates.push(gate(name, on));
    // Forwards through a gate is backwards through its inverse.
    images.stepBack([gate(name === 's' ? 'sdg' : name, on)]);
  };
  const supportOf = (column: number): number[] => qubits.filter((qubit) => images.axisOf(column, qubit) !== 0);
  /** On a qubit that is taken the operator has Z at most, and as a control that qubit keeps its own Z. */
  const gatherAsZ = (column: number): number => {
    const support = supportOf(column);
    const pivot = support.find((qubit) => !taken.has(qubit))!;
    for (const qubit of support) {
      if (images.axisOf(column, qubit) === Y) apply('s', qubit);
      if (images.axisOf(column, qubit) === X) apply('h', qubit);
    }
    for (const qubit of support) if (qubit !== pivot) apply('cx', qubit, pivot);
    if (images.isNegative(column)) apply('x', pivot);
    taken.add(pivot);
    return pivot;
  };

  const pairQubits = pairs.map((_, pair) => {
    const ofX = 2 * pair;
    const pivot = gatherAsZ(ofX + 1);
    for (const qubit of supportOf(ofX).filter((each) => each !== pivot)) {
      const axis = images.axisOf(ofX, qubit);
      if (axis !== X) apply(axis === Z ? 'h' : 's', qubit);
      apply('cx', pivot, qubit);
    }
    if (images.axisOf(ofX, pivot) === Y) apply('s', pivot);
    if (images.isNegative(ofX)) apply('z', pivot);
    return pivot;
  });
  return { gates, fixedQubits: fixed.map((_, place) => gatherAsZ(2 * pairs.length + place)), pairQubits };
}
