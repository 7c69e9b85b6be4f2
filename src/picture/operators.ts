// Operators on the data qubits, in words.
import { type Gate, gate } from '../circuit/circuit.js';
import { AXIS, type Axis, PAULI_GATES } from '../circuit/pauli-gates.js';
import { applyGates, fidelity, normalisedState } from '../circuit/state-vector.js';
import { groupBy } from '../common/collections.js';
import { formatFixed, listedWithAnd } from '../common/format.js';
import { type Rotation, rotationOf } from '../compile/rotation.js';
import type { EncodedState } from '../experiment/code/encoded-state.js';
import { MAX_DENSE_QUBITS, type StabilizerCode } from '../experiment/code/stabilizer-code.js';

/** For each data qubit, xX + yY + zZ or the identity. Its sign is not kept. */
export type Product = Rotation[];

/** A rotation of one data qubit, by this angle or its negative. */
export interface DataRotation {
  data: number;
  axis: Axis;
  angle: number;
}

const SAME = 1 - 1e-9;

function gatesOf(product: Product): Gate[] {
  return product.map((factor, qubit) => {
    const { first, tilt, last } = factor.euler();
    return gate('u', [qubit], [tilt, last - Math.PI / 2, first + Math.PI / 2]);
  });
}

/** What the rotations make of a Pauli, with such signs that it leaves the state as it is. Null if none do, or it is too wide to tell. */
export function rotatedSymmetry(
  state: EncodedState,
  pauli: readonly Axis[],
  rotations: readonly DataRotation[],
): Product | null {
  if (!state.isSmall || rotations.length > MAX_DENSE_QUBITS) return null;
  const target = normalisedState(state.code.encode(state.amplitudes));
  for (let signs = 0; signs < 2 ** rotations.length; signs++) {
    const product = pauli.map((axis) => rotationOf(PAULI_GATES[axis]));
    rotations.forEach(({ data, axis, angle }, place) => {
      // The first try is with the angles as drawn, or about Y with those that give H.
      const first = axis === AXIS.Y ? Math.abs(angle) * (pauli[data] === AXIS.Z ? 1 : -1) : angle;
      const turn = rotationOf(`r${PAULI_GATES[axis]}` as 'rx', [(signs >> place) & 1 ? -first : first]);
      product[data] = turn.inverse().before(product[data]).before(turn);
    });
    if (fidelity(applyGates(target, gatesOf(product)), target) > SAME) return product;
  }
  return null;
}

function factorText({ x, y, z }: Rotation): string {
  const terms = Object.entries({ X: x, Y: y, Z: z }).filter(([, size]) => Math.abs(size) > 1e-6);
  if (terms.length < 2) return terms[0]?.[0] ?? 'I';
  const isEven = terms.every(([, size]) => Math.abs(size ** 2 - 0.5) < 1e-6);
  const signed = terms.map(
    ([letter, size]) => (size * terms[0][1] > 0 ? '+' : '−') + (isEven ? '' : formatFixed(Math.abs(size), 2)) + letter,
  );
  return `(${signed.join('').slice(1)})${isEven ? '/√2' : ''}`.replace('(X+Z)/√2', 'H');
}

const onData = (indices: readonly number[]): string => `on ${indices.map((index) => `d${index}`).join(' ')}`;

export function pauliText(pauli: readonly Axis[]): string {
  const support = [...pauli.keys()].filter((index) => pauli[index]);
  return `${support.map((index) => 'IXYZ'[pauli[index]]).join('')} ${onData(support)}`;
}

/** Such as "H on d0 d1 and Z on d2". */
export function productText(product: Product): string {
  const factors = groupBy([...product.keys()], (index) => factorText(product[index]));
  factors.delete('I');
  return listedWithAnd([...factors].map(([factor, indices]) => `${factor} ${onData(indices)}`));
}

/** The logical gate that a product is, if it is one of those whose eigenstates are the usual magic states. */
export function logicalName(code: StabilizerCode, product: Product): string | undefined {
  const qubits = [...Array(code.logicalQubitCount).keys()];
  const onEach = qubits.length > 1 ? ' on each logical qubit' : '';
  const candidates = {
    ...(qubits.length === 2 && { CZ: [gate('cz', qubits)] }),
    [`H${onEach}`]: qubits.map((qubit) => gate('h', [qubit])),
    [`(X+Y)/√2${onEach}`]: qubits.flatMap((qubit) => [gate('x', [qubit]), gate('s', [qubit])]),
    [`(X−Y)/√2${onEach}`]: qubits.flatMap((qubit) => [gate('x', [qubit]), gate('sdg', [qubit])]),
  };
  // Two such gates that agree on a state with no symmetry are the same.
  const amplitudes = Float64Array.from({ length: 2 ** qubits.length }, (_, index) => index + 1);
  const probe = { re: amplitudes, im: amplitudes.map((each) => 1 / each) };
  const made = normalisedState(applyGates(code.encode(probe), gatesOf(product)));
  return Object.entries(candidates).find(
    ([, logical]) => fidelity(made, normalisedState(code.encode(applyGates(probe, logical)))) > SAME,
  )?.[0];
}
