// What a circuit delivers with some faults and no other noise.
import { AXIS } from '../../circuit/pauli-gates.js';
import { commutationSign } from '../../circuit/pauli.js';
import { getOrAdd } from '../../common/collections.js';
import type { DetectorCircuit } from '../detector-circuit.js';
import { type KeptShots, NoiselessRuns } from './noiseless-run.js';
import { type PropagatedFaults, propagateFaults } from './propagate.js';
import { joinWords, splitWords } from './propagator.js';
import { type Step, reduceCircuit } from './reduce.js';

/** Chances, given the faults. */
export interface FaultOutcome {
  kept: number;
  /** That the shot is kept and wrong. */
  wrong: number;
}

/**
 * All that a set of faults does, as words of bits that add by exclusive or. The last words are its syndrome: the
 * detectors that are fixed whatever the rotations' signs, so that a fault which flips one is sure to be seen. Before
 * those come the key of its noiseless run, and the observables and the output's Pauli.
 */
export type Flips = Int32Array;

const REJECTED: FaultOutcome = { kept: 0, wrong: 0 };

export function addFlips(total: Flips, flips: Flips): Flips {
  for (let word = 0; word < total.length; word++) total[word] ^= flips[word];
  return total;
}

export class FaultSimulator {
  /** The length of `Flips`, and the word at which its syndrome starts. */
  readonly words: number;
  readonly syndromeFrom: number;
  /** The syndrome that a kept shot has. It is 0 unless the circuit keeps no shot without a fault. */
  readonly keptSyndrome: Flips;
  readonly faultless: FaultOutcome;
  private readonly faults: PropagatedFaults;
  private readonly runs: NoiselessRuns;
  private readonly observablesFrom: number;
  /** By column: the `Flips` of that column alone, as one number. */
  private readonly images: bigint[] = [];
  private readonly known = new Map<number, Flips[][]>();

  /** The noise of the circuit's channels is left out. Throws InputError for one that is past a limit. */
  constructor(readonly circuit: DetectorCircuit) {
    this.faults = propagateFaults(circuit);
    const reduced = reduceCircuit(this.faults);
    this.runs = new NoiselessRuns(reduced, this.faults);
    const { observables, count } = this.faults.columns;
    const fixed = reduced.steps.filter(({ kind }) => kind === 'fixed');
    this.observablesFrom = Math.ceil(this.runs.keyed.length / 32);
    this.syndromeFrom = this.observablesFrom + Math.ceil((count - observables) / 32);
    this.words = this.syndromeFrom + Math.ceil(fixed.length / 32);

    const places = new Map<Step, number>([
      ...this.runs.keyed.map((step, index) => [step, index] as const),
      ...fixed.map((step, index) => [step, 32 * this.syndromeFrom + index] as const),
    ]);
    const bitOf = (step: Step): bigint => (places.has(step) ? 1n << BigInt(places.get(step)!) : 0n);
    for (let column = observables; column < count; column++)
      this.images[column] = 1n << BigInt(32 * this.observablesFrom + column - observables);
    for (const step of reduced.steps.toReversed()) this.images[step.column] = bitOf(step) ^ this.imageOf(step.frame);
    const negative = fixed.filter(({ pauli }) => pauli.phase === 2).reduce((bits, step) => bits | bitOf(step), 0n);
    this.keptSyndrome = splitWords(negative, this.words);
    this.faultless = this.outcomeOf(new Int32Array(this.words));
  }

  /** About how many nanoseconds its runs have taken, as a count that is the same on every machine. */
  get work(): number {
    return 4 * this.runs.work;
  }

  /** Of the Pauli with this `pauliIndex` on the qubits of the `pauli` channel at `position`. */
  flipsOfPauli(position: number, pauli: number): Flips {
    const onQubits = getOrAdd(this.known, position, () =>
      this.faults.after[position].map(([x, z]) => {
        const byAxis: Flips[] = [];
        byAxis[AXIS.X] = splitWords(this.imageOf(x), this.words);
        byAxis[AXIS.Z] = splitWords(this.imageOf(z), this.words);
        byAxis[AXIS.Y] = addFlips(byAxis[AXIS.X].slice(), byAxis[AXIS.Z]);
        return byAxis;
      }),
    );
    const flips = new Int32Array(this.words);
    for (let i = 0, rest = pauli; rest > 0; i++, rest >>= 2) if (rest & 3) addFlips(flips, onQubits[i][rest & 3]);
    return flips;
  }

  /** Of recording the wrong value in the measurement at `position`. */
  flipsOfMisread(position: number): Flips {
    return splitWords(this.imageOf(this.faults.misreads.get(position)!), this.words);
  }

  /** The shots that are kept with no fault, by their observables. */
  keptShots(): readonly KeptShots[] {
    return this.keptSyndrome.some((word) => word !== 0) ? [] : this.runs.keptWith(this.keptSyndrome);
  }

  outcomeOf(flips: Flips): FaultOutcome {
    for (let word = this.syndromeFrom; word < this.words; word++)
      if (flips[word] !== this.keptSyndrome[word]) return REJECTED;
    const all = this.runs.keptWith(flips);
    if (all.length === 0) return REJECTED;
    const { observables, output, correct } = this.circuit;
    const last = joinWords(flips, this.observablesFrom, this.syndromeFrom - this.observablesFrom);
    const flipped = BigInt.asUintN(observables.length, last);
    const onOutput = output ? Number(last >> BigInt(observables.length)) : 0;
    const outcome = { kept: 0, wrong: 0 };
    for (const { observables: noiseless, state } of all) {
      const read = noiseless ^ flipped;
      const correction = correct ? correct(read) : read === 0n ? 0 : null;
      let right = correction === null ? 0 : state[0];
      if (output && correction !== null) {
        for (let pauli = 1; pauli < state.length; pauli++)
          right += commutationSign(pauli, onOutput ^ correction) * state[pauli] * output.target[pauli];
        right /= 2 ** output.qubits.length;
      }
      this.runs.work += 4 * state.length + 30;
      outcome.kept += state[0];
      outcome.wrong += Math.max(0, state[0] - right);
    }
    return outcome;
  }

  private imageOf(columns: bigint): bigint {
    const digits = columns.toString(2);
    let image = 0n;
    for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1))
      image ^= this.images[digits.length - 1 - at];
    return image;
  }
}
