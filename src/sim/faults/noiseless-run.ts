// Runs a reduced circuit with some rotations negated and some detectors flipped, and remembers each run.
import { type PauliVector, commutationSign } from '../../circuit/pauli.js';
import { InputError } from '../../common/errors.js';
import { Amplitudes } from './amplitudes.js';
import type { PropagatedFaults } from './propagate.js';
import type { ReducedCircuit, Step } from './reduce.js';

/** The kept shots that gave one value of the observables. */
export interface KeptShots {
  /** Bit i is observable i. */
  observables: bigint;
  /** Of the output's qubits. Entry 0 is the chance of these shots. */
  state: PauliVector;
}

/** A squared norm below this is rounding. */
const IMPOSSIBLE = 1e-22;
const MAX_VALUES_OF_OBSERVABLES = 2 ** 14;
const MAX_REMEMBERED_NODES = 2 ** 23;
const NONE_KEPT: readonly KeptShots[] = [];

export class NoiselessRuns {
  /** The steps whose sign can differ between runs. Bit i of a run's key belongs to the i-th. */
  readonly keyed: Step[];
  /** Amplitudes handled so far. */
  work = 0;
  private readonly amplitudes: Amplitudes;
  /**
   * A binary tree over keys: at 2 x node + bit stands the next node, 0 for none yet, or -1 - the result's index. A run
   * that no shot survives ends its branch early, and so answers for every key that starts as its own did.
   */
  private tree = new Int32Array(1024);
  private nodeCount = 1;
  private results: (readonly KeptShots[])[] = [];

  constructor(
    private readonly reduced: ReducedCircuit,
    private readonly faults: Pick<PropagatedFaults, 'angles' | 'columns'>,
  ) {
    this.keyed = reduced.steps.filter(({ kind }) => kind === 'rotates' || kind === 'projects');
    this.amplitudes = new Amplitudes(reduced.mostActive);
  }

  /** The key is the lowest bits of `words`. */
  keptWith(words: Int32Array): readonly KeptShots[] {
    // The root's only branch is its first, so that an empty key has a place too.
    let next = this.tree[0];
    for (let bit = 0; next > 0; bit++) next = this.tree[2 * next + ((words[bit >> 5] >>> bit) & 1)];
    if (next < 0) return this.results[-1 - next];
    const { kept, bitsUsed } = this.run(words);
    this.remember(words, bitsUsed, kept);
    return kept;
  }

  private remember(words: Int32Array, bitsUsed: number, kept: readonly KeptShots[]): void {
    if (this.nodeCount > MAX_REMEMBERED_NODES) {
      this.tree.fill(0);
      this.nodeCount = 1;
      this.results = [];
    }
    if (2 * (this.nodeCount + bitsUsed) > this.tree.length) {
      const grown = new Int32Array(4 * (this.nodeCount + bitsUsed));
      grown.set(this.tree);
      this.tree = grown;
    }
    let slot = 0;
    for (let bit = 0; bit < bitsUsed; bit++)
      slot = 2 * (this.tree[slot] ||= this.nodeCount++) + ((words[bit >> 5] >>> bit) & 1);
    this.tree[slot] = -this.results.push(kept);
  }

  private run(words: Int32Array): { kept: readonly KeptShots[]; bitsUsed: number } {
    const { amplitudes } = this;
    const { angles } = this.faults;
    amplitudes.restart();
    let bitsUsed = 0;
    let share = 1;
    for (const { kind, column, pauli, pivot } of this.reduced.steps) {
      if (kind === 'random') share /= 2;
      if (kind === 'random' || kind === 'fixed') continue;
      this.work += amplitudes.length + 8;
      if (kind === 'adds') {
        amplitudes.addQubit(angles[column]);
        continue;
      }
      const flip = (words[bitsUsed >> 5] >>> bitsUsed++) & 1;
      if (kind === 'rotates') amplitudes.rotate(pauli, flip ? -angles[column] : angles[column]);
      else if (amplitudes.project(pauli, pivot, flip) < IMPOSSIBLE) return { kept: NONE_KEPT, bitsUsed };
    }
    const kept: KeptShots[] = [];
    this.readObservables(amplitudes, 0, 0n, share, kept);
    return { kept, bitsUsed };
  }

  /** Follows both readings of each observable from `first` on. `flips` has the readings so far and their frames, by column. */
  private readObservables(state: Amplitudes, first: number, flips: bigint, share: number, kept: KeptShots[]): void {
    const { observables, outputPaulis } = this.reduced;
    let signs = flips;
    for (let index = first; index < observables.length; index++) {
      const { kind, column, pauli, pivot, frame } = observables[index];
      const one = frame | (1n << BigInt(column));
      if (kind === 'fixed') {
        if (pauli.phase === 2) signs ^= one;
        continue;
      }
      for (const reading of [0, 1]) {
        const part = kind === 'random' ? state : state.copy();
        this.work += state.length + 100;
        if (kind === 'random' || part.project(pauli, pivot, reading) >= IMPOSSIBLE)
          this.readObservables(part, index + 1, reading ? signs ^ one : signs, share / (part === state ? 2 : 1), kept);
      }
      return;
    }
    const { columns } = this.faults;
    const onOutput = Number(signs >> BigInt(columns.output));
    this.work += outputPaulis.length * (state.length + 8) + 100;
    kept.push({
      observables: BigInt.asUintN(observables.length, signs >> BigInt(columns.observables)),
      state: Float64Array.from(outputPaulis, (pauli, index) =>
        pauli ? share * commutationSign(index, onOutput) * state.meanOf(pauli) : 0,
      ),
    });
    if (kept.length > MAX_VALUES_OF_OBSERVABLES)
      throw new InputError(`The observables take over ${MAX_VALUES_OF_OBSERVABLES} values with no noise.`);
  }
}
