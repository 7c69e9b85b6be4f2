import { countBits } from '../common/statistics.js';
import { type Gate, gate } from './circuit.js';
import { type Axis, PAULI_GATES, nextAxis } from './pauli-gates.js';
import { type StateVector, innerProduct } from './state-vector.js';

/** One letter of I, X, Y, Z for each qubit, qubit 0 rightmost: "IXZY" is Y0 Z1 X2. */
export type Pauli = string;

/**
 * A density matrix as the expectation of every Pauli, at `pauliIndex`. Entry 0 is the trace: the probability of the
 * outcome that led to the state, where it has not been normalised.
 */
export type PauliVector = Float64Array;

const LETTERS = 'IXYZ';

/** The letters as 0 to 3, by qubit, without the sign. */
export function axesOf(operator: SignedPauli): Axis[] {
  if (!/^-?[IXYZ]*$/.test(operator)) throw new RangeError(`"${operator}" is not a string of I, X, Y and Z.`);
  return [...splitSign(operator).pauli].reverse().map((letter) => LETTERS.indexOf(letter));
}

export function pauliOf(axes: Iterable<Axis>): Pauli {
  return [...axes].reduce((text: Pauli, axis) => LETTERS[axis] + text, '');
}

/** Of two Paulis by their `pauliIndex`, on up to 16 qubits. */
export function anticommute(first: number, second: number): boolean {
  let odd = (((first >> 1) & second) ^ ((second >> 1) & first)) & 0x55555555;
  odd ^= odd >> 16;
  odd ^= odd >> 8;
  odd ^= odd >> 4;
  return ((odd ^ (odd >> 2)) & 1) === 1;
}

/** The factor that applying one of them puts on the mean of the other. */
export const commutationSign = (first: number, second: number): number => (anticommute(first, second) ? -1 : 1);

/** In place: each entry, by `pauliIndex`, becomes the sum of all with a minus on those that anticommute with it. */
export function toSignedSums<List extends number[] | Float64Array>(values: List): List {
  for (let stride = 1; stride < values.length; stride *= 4) {
    for (let at = 0; at < values.length; at = ((at | (3 * stride)) + 1) & ~(3 * stride)) {
      const i = values[at];
      const x = values[at + stride];
      const y = values[at + 2 * stride];
      const z = values[at + 3 * stride];
      values[at] = i + x + y + z;
      values[at + stride] = i + x - y - z;
      values[at + 2 * stride] = i - x + y - z;
      values[at + 3 * stride] = i - x - y + z;
    }
  }
  return values;
}

/** The letters read as a number in base 4, with I, X, Y, Z as 0 to 3. */
export function pauliIndex(pauli: Pauli): number {
  return axesOf(pauli).reduce((index, digit, qubit) => index + digit * 4 ** qubit, 0);
}

export function pauliAt(index: number, qubitCount: number): Pauli {
  return Array.from({ length: qubitCount }, (_, i) => LETTERS[(index >> (2 * (qubitCount - 1 - i))) & 3]).join('');
}

/** a b = i^phase pauli, with `phase` from 0 to 3. */
export function multiplyPaulis(a: Pauli, b: Pauli): { phase: number; pauli: Pauli } {
  if (a.length !== b.length) throw new RangeError(`${a} and ${b} act on unlike numbers of qubits.`);
  const right = axesOf(b);
  let phase = 0;
  const axes = axesOf(a).map((left, qubit) => {
    // XY = iZ, YZ = iX and ZX = iY; the other order gives -i.
    if (left && right[qubit] && left !== right[qubit]) phase += right[qubit] === nextAxis(left) ? 1 : 3;
    return left ^ right[qubit];
  });
  return { phase: phase % 4, pauli: pauliOf(axes) };
}

export function commutes(a: SignedPauli, b: SignedPauli): boolean {
  return multiplyPaulis(splitSign(a).pauli, splitSign(b).pauli).phase % 2 === 0;
}

/** The Pauli at `index` applied to a state. It is i^(number of Ys) times a Z on each Y and Z, then an X on each X and Y. */
export function applyPauliAt(state: StateVector, index: number): StateVector {
  let flips = 0;
  let signs = 0;
  let yCount = 0;
  for (let qubit = 0; index >> (2 * qubit) > 0; qubit++) {
    const letter = LETTERS[(index >> (2 * qubit)) & 3];
    if (letter === 'X' || letter === 'Y') flips |= 1 << qubit;
    if (letter === 'Z' || letter === 'Y') signs |= 1 << qubit;
    if (letter === 'Y') yCount++;
  }
  const result = { re: state.re.slice(), im: state.im.slice() };
  for (let i = 0; i < state.re.length; i++) {
    let phase = yCount;
    for (let bits = i & signs; bits > 0; bits &= bits - 1) phase += 2;
    const sign = phase & 2 ? -1 : 1;
    result.re[i ^ flips] = sign * (phase & 1 ? -state.im[i] : state.re[i]);
    result.im[i ^ flips] = sign * (phase & 1 ? state.re[i] : state.im[i]);
  }
  return result;
}

export function applyPauli(state: StateVector, pauli: Pauli): StateVector {
  if (2 ** pauli.length > state.re.length) throw new RangeError(`${pauli} acts on more qubits than the state has.`);
  return applyPauliAt(state, pauliIndex(pauli));
}

export function expectation(state: StateVector, pauli: Pauli): number {
  return innerProduct(state, applyPauli(state, pauli)).re;
}

export function toPauliVector(state: StateVector): PauliVector {
  return new Float64Array(state.re.length ** 2).map((_, index) => innerProduct(state, applyPauliAt(state, index)).re);
}

/** Tr(a b): the fidelity of the two states when one of them is pure. */
export function overlap(a: PauliVector, b: PauliVector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total / Math.sqrt(a.length);
}

/** A Pauli, or its negative with a leading minus: "XXZZ" or "-XXZZ". */
export type SignedPauli = string;

export function splitSign(operator: SignedPauli): { sign: 1 | -1; pauli: Pauli } {
  return operator.startsWith('-') ? { sign: -1, pauli: operator.slice(1) } : { sign: 1, pauli: operator };
}

/** i^phase a b, which must be Hermitian: `phase` is 0 for operators that commute, and 1 for those that do not. */
export function multiplySigned(a: SignedPauli, b: SignedPauli, phase = 0): SignedPauli {
  const left = splitSign(a);
  const right = splitSign(b);
  const product = multiplyPaulis(left.pauli, right.pauli);
  const total = (phase + product.phase + (left.sign === right.sign ? 0 : 2)) % 4;
  if (total % 2 === 1) throw new RangeError(`The product of ${a} and ${b} is not Hermitian.`);
  return (total === 2 ? '-' : '') + product.pauli;
}

/** Tr(operator state). */
export function signedMean(state: PauliVector, operator: SignedPauli): number {
  const { sign, pauli } = splitSign(operator);
  return sign * state[pauliIndex(pauli)];
}

/** The Pauli that one qubit is measured in. */
export type Basis = 'X' | 'Y' | 'Z';

/** The letter on one qubit. */
export function letterOn(operator: SignedPauli, qubit: number): Basis | 'I' {
  return operator.at(-1 - qubit) as Basis | 'I';
}

export const BASES: readonly Basis[] = ['X', 'Y', 'Z'];

/** Tells from the readout, as a number, whether an operator on the data qubits read +1. */
export function readsPlusOne(operator: SignedPauli): (readout: number) => boolean {
  const { sign, pauli } = splitSign(operator);
  const support = parseInt(pauli.replace(/[XYZ]/g, '1').replaceAll('I', '0'), 2);
  return (readout) => countBits(readout & support) % 2 === (sign > 0 ? 0 : 1);
}

/** Its Pauli gates, where qubit q of the operator is `qubits[q]`. */
export function gatesOfPauli(operator: SignedPauli, qubits: readonly number[]): Gate[] {
  return axesOf(operator).flatMap((axis, place) => (axis === 0 ? [] : gate(PAULI_GATES[axis], [qubits[place]])));
}
