// What a protocol sets out to make: a state of a code's logical qubits.
import {
  type PauliVector,
  type SignedPauli,
  letterOn,
  overlap,
  splitSign,
  toPauliVector,
} from '../../circuit/pauli.js';
import { type StateVector, normalisedState } from '../../circuit/state-vector.js';
import { DefinitionError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { clamp } from '../../common/statistics.js';
import { type Factor, factorsOf, isStabilizerState, productState, stabilizersOfState } from './factors.js';
import { computeMagicBound } from './magic-bound.js';
import { NAMED_STATES, type StateName } from './named-states.js';
import { MAX_DENSE_QUBITS, type StabilizerCode, requireAtMost } from './stabilizer-code.js';

/** Real, or `[re, im]`. */
export type Amplitude = number | readonly [re: number, im: number];

/** What the data qubits hold, against what they should hold. docs/evaluate.md defines each figure. */
export interface StateQuality {
  state_fidelity: number;
  codespace_rate: number;
  logical_infidelity: number;
}

/** A state of the logical qubits: its amplitudes, or the name of each qubit's state, logical qubit 0 first. */
export type LogicalState = readonly Amplitude[] | readonly StateName[];

/** The most logical qubits whose state is held whole, as amplitudes or as Paulis. Named states may have more. */
export const MAX_AMPLITUDE_QUBITS = 10;

function vectorOf(amplitudes: readonly Amplitude[]): StateVector {
  const pairs = amplitudes.map((each) => (typeof each === 'number' ? [each, 0] : each));
  return { re: Float64Array.from(pairs, ([re]) => re), im: Float64Array.from(pairs, ([, im]) => im) };
}

function isNamed(state: LogicalState): state is readonly StateName[] {
  return typeof state[0] === 'string';
}

function checkState(state: LogicalState, logicalQubitCount: number): void {
  const count = isNamed(state) ? logicalQubitCount : 2 ** logicalQubitCount;
  const noun = isNamed(state) ? 'name' : 'amplitude';
  const qubits = counted(logicalQubitCount, 'logical qubit');
  if (!isNamed(state) && logicalQubitCount > MAX_AMPLITUDE_QUBITS) {
    const problem = `amplitudes serve for up to ${MAX_AMPLITUDE_QUBITS} logical qubits. For ${qubits}, name each one's state, as in [zero, plus, T].`;
    throw new DefinitionError(['state'], problem);
  }
  if (state.length !== count)
    throw new DefinitionError(['state'], `it needs ${counted(count, noun)} for ${qubits}, not ${state.length}.`);
  if (state.flat().every((part) => part === 0))
    throw new DefinitionError(['state'], 'its amplitudes are all 0. Make at least one of them not zero.');
}

export class EncodedState {
  /** Each logical qubit's state, where they were given by name. */
  readonly names?: readonly StateName[];
  private readonly derived: {
    amplitudes?: StateVector;
    factors?: Factor[];
    magicFactors?: Factor[];
    logical?: PauliVector;
    physical?: PauliVector;
    magicBound?: number;
  } = {};

  /** Bit q of an amplitude's index is logical qubit q. The amplitudes need not be normalised. */
  constructor(
    readonly code: StabilizerCode,
    state: LogicalState,
  ) {
    checkState(state, code.logicalQubitCount);
    if (isNamed(state)) {
      this.names = state;
      this.derived.factors = state.map((name, qubit) => ({ qubits: [qubit], state: vectorOf(NAMED_STATES[name]) }));
    } else {
      this.derived.amplitudes = vectorOf(state);
    }
  }

  /** The state of the logical qubits as a vector; not normalised. */
  get amplitudes(): StateVector {
    requireAtMost(MAX_AMPLITUDE_QUBITS, this.code.logicalQubitCount, 'logical qubits', "the state's amplitudes");
    return (this.derived.amplitudes ??= productState(this.factors.map(({ state }) => state)));
  }

  /** The same by its Paulis. */
  get logical(): PauliVector {
    return (this.derived.logical ??= toPauliVector(normalisedState(this.amplitudes)));
  }

  /** The same as a product of normalised states, each on as few logical qubits as can be. It serves at any size. */
  get factors(): readonly Factor[] {
    return (this.derived.factors ??= factorsOf(normalisedState(this.amplitudes)));
  }

  get magicFactors(): readonly Factor[] {
    return (this.derived.magicFactors ??= this.factors.filter(({ state }) => !isStabilizerState(state)));
  }

  /** Independent Paulis on the logical qubits, such as "-IZ", that fix the factors with no magic. */
  get logicalStabilizers(): SignedPauli[] {
    const widened = (operator: SignedPauli, qubits: readonly number[]): SignedPauli =>
      (splitSign(operator).sign < 0 ? '-' : '') +
      this.code.operators.logical_x.reduce(
        (text, _, qubit) => (qubits.includes(qubit) ? letterOn(operator, qubits.indexOf(qubit)) : 'I') + text,
        '',
      );
    return this.factors
      .filter((factor) => !this.magicFactors.includes(factor))
      .flatMap(({ qubits, state }) => stabilizersOfState(state).map((operator) => widened(operator, qubits)));
  }

  /** Whether it is small enough to be held by all its Paulis, as its density matrix and its measurement settings need. */
  get isSmall(): boolean {
    const width = this.code.dataQubits.length;
    return width <= MAX_DENSE_QUBITS && width + this.code.logicalQubitCount <= 2 * MAX_AMPLITUDE_QUBITS;
  }

  /** The state of the data qubits. */
  get physical(): PauliVector {
    return (this.derived.physical ??= this.code.encodePaulis(this.logical));
  }

  /** The greatest fidelity with this state that a state with no magic reaches. */
  get magicBound(): number {
    return (this.derived.magicBound ??= this.names
      ? this.magicFactors.reduce((bound, { state }) => bound * computeMagicBound(state), 1)
      : computeMagicBound(normalisedState(this.amplitudes)));
  }

  /** `held` need not be normalised. One with no weight in the code has the worst of every figure. */
  qualityOf(held: PauliVector): StateQuality {
    const inCode = this.code.weightInCode(held);
    if (inCode <= 0) return { state_fidelity: 0, codespace_rate: 0, logical_infidelity: 1 };
    const onTarget = overlap(held, this.physical);
    return {
      state_fidelity: clamp(onTarget / held[0], 0, 1),
      codespace_rate: clamp(inCode / held[0], 0, 1),
      logical_infidelity: clamp(1 - onTarget / inCode, 0, 1),
    };
  }
}
