// What a protocol sets out to make: a state of a code's logical qubits.
import { type PauliVector, overlap, toPauliVector } from '../../circuit/pauli.js';
import { type StateVector, normalisedState } from '../../circuit/state-vector.js';
import { DefinitionError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { clamp } from '../../common/statistics.js';
import { computeMagicBound } from './magic-bound.js';
import type { StabilizerCode } from './stabilizer-code.js';

/** Real, or `[re, im]`. */
export type Amplitude = number | readonly [re: number, im: number];

/** What the data qubits hold, against what they should hold. docs/methods.md defines each figure. */
export interface StateQuality {
  state_fidelity: number;
  codespace_rate: number;
  logical_infidelity: number;
}

export class EncodedState {
  /** The state of the logical qubits. */
  readonly logical: PauliVector;
  /** The same as a vector; not normalised. */
  readonly amplitudes: StateVector;
  private readonly derived: { physical?: PauliVector; magicBound?: number } = {};

  /** Bit q of an amplitude's index is logical qubit q. The amplitudes need not be normalised. */
  constructor(
    readonly code: StabilizerCode,
    amplitudes: readonly Amplitude[],
  ) {
    const pairs = amplitudes.map((each) => (typeof each === 'number' ? [each, 0] : each));
    const count = 2 ** code.logicalQubitCount;
    if (pairs.length !== count)
      throw new DefinitionError(
        ['state'],
        `it needs ${count} amplitudes for ${counted(code.logicalQubitCount, 'logical qubit')}, not ${pairs.length}.`,
      );
    if (pairs.flat().every((part) => part === 0))
      throw new DefinitionError(['state'], 'its amplitudes are all 0. Make at least one of them not zero.');
    this.amplitudes = { re: Float64Array.from(pairs, ([re]) => re), im: Float64Array.from(pairs, ([, im]) => im) };
    this.logical = toPauliVector(normalisedState(this.amplitudes));
  }

  /** The state of the data qubits. */
  get physical(): PauliVector {
    return (this.derived.physical ??= this.code.encodePaulis(this.logical));
  }

  /** The greatest fidelity with this state that a state with no magic reaches. */
  get magicBound(): number {
    return (this.derived.magicBound ??= computeMagicBound(normalisedState(this.amplitudes)));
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
