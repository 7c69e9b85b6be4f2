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
import { DefinitionError, InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { commutingWith, dependencies, vectorOfPauli } from './binary.js';
import { cssChecksOf } from './css.js';

export interface CodeOperators {
  /** Independent generators of the stabilizer group. */
  stabilizers: readonly SignedPauli[];
  /** One of each for every logical qubit. */
  logical_x: readonly SignedPauli[];
  logical_z: readonly SignedPauli[];
}

/** What grows as 2^n or 4^n is made only when it is asked for, and only up to these sizes. */
export const MAX_DENSE_QUBITS = 12;
const MAX_GROUP_GENERATORS = 16;
const MAX_VECTOR_QUBITS = 24;

/** Throws InputError if `count` is over `limit`. `what` completes "This needs...". */
export function requireAtMost(limit: number, count: number, noun: string, what: string): void {
  if (count > limit)
    throw new InputError(`This needs ${what}, which is possible for ${limit} ${noun}, and not for ${count}.`);
}

export function mapOperators(operators: CodeOperators, change: (operator: SignedPauli) => SignedPauli): CodeOperators {
  const { stabilizers, logical_x, logical_z } = operators;
  return { stabilizers: stabilizers.map(change), logical_x: logical_x.map(change), logical_z: logical_z.map(change) };
}

/** With its qubits in the other order. */
export function reversedPauli(operator: SignedPauli): SignedPauli {
  const { sign, pauli } = splitSign(operator);
  return (sign < 0 ? '-' : '') + [...pauli].reverse().join('');
}

function checkIndependent(stabilizers: readonly SignedPauli[]): void {
  const index = dependencies(stabilizers.map(vectorOfPauli)).findIndex((sources) => sources !== null);
  if (index < 0) return;
  const problem = `${stabilizers[index]} is dependent: up to its sign it is a product of the stabilizers before it. Give independent ones.`;
  throw new DefinitionError(['stabilizers', index], problem);
}

/** Where a file has an operator, and how it writes it. */
export interface OperatorSource {
  path: readonly [key: string, index: number];
  text: string;
}

/** Throws DefinitionError unless the operators have one width, and commute as a code's must. */
export function checkCommutation(
  operators: CodeOperators,
  sourceOf = (key: keyof CodeOperators, index: number): OperatorSource => ({
    path: [key, index],
    text: operators[key][index],
  }),
): void {
  const { stabilizers, logical_x, logical_z } = operators;
  const listed = (['stabilizers', 'logical_x', 'logical_z'] as const).flatMap((key) =>
    operators[key].map((operator, index) => ({
      key,
      index,
      ...sourceOf(key, index),
      pauli: splitSign(operator).pauli,
    })),
  );
  const width = listed[0].pauli.length;
  const odd = listed.find(({ pauli }) => !/^[IXYZ]+$/.test(pauli) || pauli.length !== width);
  if (odd) {
    const problem = `${odd.text}: expected ${width} of I, X, Y and Z, one for each data qubit, after an optional minus.`;
    throw new DefinitionError(odd.path, problem);
  }
  const checkAgainstEarlier = (later: (typeof listed)[number]): void => {
    for (const earlier of listed.slice(0, listed.indexOf(later))) {
      const arePartners = earlier.key === 'logical_x' && later.key === 'logical_z' && earlier.index === later.index;
      if (commutes(earlier.pauli, later.pauli) !== arePartners) continue;
      const fault = arePartners
        ? `must anticommute to pair as a logical X and Z, and they commute`
        : 'must commute, and they do not';
      const other = `${earlier.path[0]}[${earlier.path[1]}]`;
      throw new DefinitionError(later.path, `${earlier.text} and ${later.text} ${fault}. The first is ${other}.`);
    }
  };
  listed.slice(0, stabilizers.length).forEach(checkAgainstEarlier);
  if (logical_z.length !== logical_x.length) {
    throw new DefinitionError(
      ['logical_z'],
      'the logical operators do not pair. Give one logical_z for each logical_x.',
    );
  }
  listed.slice(stabilizers.length).forEach(checkAgainstEarlier);
}

function checkComplete({ stabilizers, logical_x }: CodeOperators): void {
  const width = splitSign([...stabilizers, ...logical_x][0]).pauli.length;
  if (stabilizers.length + logical_x.length === width) return;
  const counts = `${counted(width, 'data qubit')} need ${width} stabilizers and logical qubits in all, not ${stabilizers.length} and ${logical_x.length}`;
  throw new DefinitionError(['stabilizers'], `${counts}. Add the operators that are missing.`);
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
  readonly isCss: boolean;
  /** Generators of the stabilizers: in a CSS code those of X alone and then of Z alone, and otherwise as given. */
  readonly checks: readonly SignedPauli[];

  private readonly identity: Pauli;
  private members?: SignedPauli[];
  private projector?: Term[];
  private decoding?: Term[][];

  constructor(readonly operators: CodeOperators) {
    checkCommutation(operators);
    checkIndependent(operators.stabilizers);
    checkComplete(operators);
    this.dataQubits = [...Array(operators.stabilizers.length + operators.logical_x.length).keys()];
    this.identity = 'I'.repeat(this.dataQubits.length);
    const css = cssChecksOf(operators.stabilizers);
    this.isCss = css !== null;
    this.checks = css ? [...css.x, ...css.z] : operators.stabilizers;
  }

  /** Every product of the stabilizers, by `pauliIndex`. The projector onto the code space is their mean. */
  get group(): readonly SignedPauli[] {
    const { stabilizers } = this.operators;
    requireAtMost(MAX_GROUP_GENERATORS, stabilizers.length, 'stabilizers', 'every product of the stabilizers');
    return (this.members ??= stabilizers
      .reduce((group, next) => [...group, ...group.map((member) => multiplySigned(member, next))], [this.identity])
      .sort((a, b) => (splitSign(a).pauli < splitSign(b).pauli ? -1 : 1)));
  }

  get logicalQubitCount(): number {
    return this.operators.logical_x.length;
  }

  /** The operator on the data qubits for a Pauli on the logical qubits, such as "IY". Each Y is i X Z. */
  logicalOperator(logical: SignedPauli): SignedPauli {
    const start = splitSign(logical).sign < 0 ? `-${this.identity}` : this.identity;
    return this.operators.logical_x.reduce((product, x, qubit) => {
      const z = this.operators.logical_z[qubit];
      const factor = { I: this.identity, X: x, Y: multiplySigned(x, z, 1), Z: z }[letterOn(logical, qubit)];
      return multiplySigned(product, factor);
    }, start);
  }

  /** The state of the data qubits that stands for a state of the logical qubits; not normalised. */
  encode(logical: StateVector): StateVector {
    requireAtMost(MAX_VECTOR_QUBITS, this.dataQubits.length, 'data qubits', 'the state as a vector');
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
    return Float64Array.from(this.logicalTerms(), (terms) => meanOfTerms(terms, state));
  }

  /** As `encode`, for a state given by its Paulis: each form of a logical Pauli has that Pauli's mean. */
  encodePaulis(logical: PauliVector): PauliVector {
    requireAtMost(MAX_DENSE_QUBITS, this.dataQubits.length, 'data qubits', 'the density matrix');
    const physical = new Float64Array(4 ** this.dataQubits.length);
    this.logicalTerms().forEach((terms, pauli) => {
      for (const { index, sign } of terms) physical[index] = sign * logical[pauli];
    });
    return physical;
  }

  /** Tr(P state), where P projects onto the code space. */
  weightInCode(state: PauliVector): number {
    return meanOfTerms((this.projector ??= this.projectedTerms(this.identity)), state);
  }

  /** For each logical Pauli, its forms on the data qubits. */
  private logicalTerms(): Term[][] {
    return (this.decoding ??= Array.from({ length: 4 ** this.logicalQubitCount }, (_, index) =>
      this.projectedTerms(this.logicalOperator(pauliAt(index, this.logicalQubitCount))),
    ));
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

/** With a logical X found for each logical Z. */
export function codeWith(stabilizers: readonly SignedPauli[], logical_z: readonly SignedPauli[]): StabilizerCode {
  const logical_x: Pauli[] = [];
  for (const z of logical_z) {
    const others = [...stabilizers, ...logical_z.filter((each) => each !== z), ...logical_x];
    logical_x.push(commutingWith(others, stabilizers.length + logical_z.length).find((pauli) => !commutes(pauli, z))!);
  }
  return new StabilizerCode({ stabilizers, logical_x, logical_z });
}
