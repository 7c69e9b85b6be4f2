// A stabilizer code, with all that follows from its operators. Qubit 0 is rightmost in every Pauli.
import {
  type Pauli,
  type PauliVector,
  type SignedPauli,
  applyPauli,
  commutes,
  letterOn,
  multiplySigned,
  pauliAt,
  pauliIndex,
  splitSign,
} from '../../circuit/pauli.js';
import { type StateVector, basisState } from '../../circuit/state-vector.js';
import { InputError } from '../../common/errors.js';

export interface CodeOperators {
  /** Independent generators of the stabilizer group. */
  stabilizers: readonly SignedPauli[];
  /** One of each for every logical qubit. */
  logical_x: readonly SignedPauli[];
  logical_z: readonly SignedPauli[];
}

/** Throws InputError unless the operators commute as a code's must, and are as many as its qubits need. */
function checkOperators({ stabilizers, logical_x, logical_z }: CodeOperators): void {
  const all = [...stabilizers, ...logical_x, ...logical_z];
  const width = stabilizers.length + logical_x.length;
  if (logical_z.length !== logical_x.length) throw new InputError('Give one logical_z for each logical_x.');
  const odd = all.find((operator) => !new RegExp(`^-?[IXYZ]{${width}}$`).test(operator));
  if (odd !== undefined) {
    throw new InputError(`${odd}: expected ${width} of I, X, Y and Z, one for each stabilizer and logical qubit.`);
  }
  all.forEach((a, i) =>
    all.slice(i + 1).forEach((b, after) => {
      const arePartners = i >= stabilizers.length && after + 1 === logical_x.length;
      if (commutes(splitSign(a).pauli, splitSign(b).pauli) !== arePartners) return;
      throw new InputError(`${a} and ${b} must ${arePartners ? 'anticommute' : 'commute'}.`);
    }),
  );
}

function applySigned(state: StateVector, operator: SignedPauli): StateVector {
  const { sign, pauli } = splitSign(operator);
  const { re, im } = applyPauli(state, pauli);
  return { re: re.map((value) => sign * value), im: im.map((value) => sign * value) };
}

/** Adds `factor` times `term` to `total`, in place. */
function accumulate(total: StateVector, term: StateVector, factor = { re: 1, im: 0 }): StateVector {
  for (let i = 0; i < total.re.length; i++) {
    total.re[i] += factor.re * term.re[i] - factor.im * term.im[i];
    total.im[i] += factor.re * term.im[i] + factor.im * term.re[i];
  }
  return total;
}

/** A Pauli by its `pauliIndex`, with a sign. */
interface Term {
  index: number;
  sign: number;
}

function meanOfTerms(terms: readonly Term[], state: PauliVector): number {
  return terms.reduce((total, { index, sign }) => total + sign * state[index], 0) / terms.length;
}

export class StabilizerCode {
  /** The physical qubits that hold the code: 0, 1, 2... Ancillas follow them. */
  readonly dataQubits: readonly number[];
  /** Every product of the stabilizers, by `pauliIndex`. The projector onto the code space is their mean. */
  readonly group: readonly SignedPauli[];

  private readonly projector: Term[];
  private decoding?: Term[][];

  constructor(readonly operators: CodeOperators) {
    checkOperators(operators);
    this.dataQubits = [...Array(operators.stabilizers.length + operators.logical_x.length).keys()];
    const group = ['I'.repeat(this.dataQubits.length)];
    for (const stabilizer of operators.stabilizers) {
      if (group.some((member) => splitSign(member).pauli === splitSign(stabilizer).pauli)) {
        throw new InputError(`${stabilizer} is a product of the stabilizers before it. Give independent ones.`);
      }
      group.push(...group.map((member) => multiplySigned(member, stabilizer)));
    }
    this.group = group.sort((a, b) => pauliIndex(splitSign(a).pauli) - pauliIndex(splitSign(b).pauli));
    this.projector = this.projectedTerms(this.group[0]);
  }

  get logicalQubitCount(): number {
    return this.operators.logical_x.length;
  }

  /** The operator on the data qubits for a Pauli on the logical qubits, such as "IY". Each Y is i X Z. */
  logicalOperator(logical: Pauli): SignedPauli {
    return this.operators.logical_x.reduce((product, x, qubit) => {
      const z = this.operators.logical_z[qubit];
      const factor = { I: this.group[0], X: x, Y: multiplySigned(x, z, 1), Z: z }[letterOn(logical, qubit)];
      return multiplySigned(product, factor);
    }, this.group[0]);
  }

  /** The state of the data qubits that stands for a state of the logical qubits; not normalised. */
  encode(logical: StateVector): StateVector {
    const zero = this.logicalZero();
    const encoded = { re: new Float64Array(zero.re.length), im: new Float64Array(zero.re.length) };
    logical.re.forEach((re, index) => {
      const flips = this.operators.logical_x.filter((_, qubit) => (index >> qubit) & 1);
      accumulate(encoded, flips.reduce(applySigned, zero), { re, im: logical.im[index] });
    });
    return encoded;
  }

  /** The logical qubits' state after projecting onto the code. It is not normalised: entry 0 is the weight in the code. */
  decode(state: PauliVector): PauliVector {
    this.decoding ??= Array.from({ length: 4 ** this.logicalQubitCount }, (_, index) =>
      this.projectedTerms(this.logicalOperator(pauliAt(index, this.logicalQubitCount))),
    );
    return Float64Array.from(this.decoding, (terms) => meanOfTerms(terms, state));
  }

  /** Tr(P state), where P projects onto the code space. */
  weightInCode(state: PauliVector): number {
    return meanOfTerms(this.projector, state);
  }

  /** The Paulis whose signed mean is `operator` times the projector onto the code. */
  private projectedTerms(operator: SignedPauli): Term[] {
    return this.group.map((member) => {
      const { sign, pauli } = splitSign(multiplySigned(operator, member));
      return { index: pauliIndex(pauli), sign };
    });
  }

  /** Logical |0...0>: the first basis state that survives projection onto the stabilizers and every `logical_z`. */
  private logicalZero(): StateVector {
    const fixing = [...this.operators.stabilizers, ...this.operators.logical_z];
    for (let index = 0; ; index++) {
      const start = basisState(this.dataQubits.length, index);
      const projected = fixing.reduce((state, operator) => accumulate(applySigned(state, operator), state), start);
      if (projected.re[index] !== 0) return projected;
    }
  }
}
