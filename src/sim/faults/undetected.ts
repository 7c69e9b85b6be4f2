// The sets of faults whose syndromes cancel. All other sets are sure to be rejected, and are never listed.
import { Random } from '../../common/random.js';
import type { FaultOutcome, FaultSimulator, Flips } from './fault-simulator.js';
import { type Mechanism, firstDetector } from './mechanisms.js';

/** What looking at one set costs, in the simulator's unit of work: at least, and for each word of its flips. */
const WORK_OF_A_LOOK = 20;
const WORK_OF_A_WORD = 4;

/** Returns true to end the search. `chosen` has indices of mechanisms in rising order, and is reused. */
export type VisitSet = (chosen: Int32Array, outcome: FaultOutcome) => boolean | void;

/** 1 for a set of different mechanisms, and 1/n! for each that it has n times: the Poisson weight of its repeats. */
export function orderingsShare(chosen: Int32Array): number {
  let share = 1;
  for (let i = 1, repeats = 1; i < chosen.length; i++) share /= repeats = chosen[i] === chosen[i - 1] ? repeats + 1 : 1;
  return share;
}

export class UndetectedSets {
  /** By mechanism: a hash of its syndrome that adds by exclusive or, as syndromes do. */
  readonly hashes: Int32Array;
  readonly keptHash: number;
  private readonly firsts: Float64Array;
  /** Chains of the mechanisms whose hashes share their low bits, each from the last to the first. */
  private readonly heads: Int32Array;
  private readonly earlier: Int32Array;

  /** `mechanisms` are in the order that `mechanismsOf` gives. */
  constructor(
    readonly simulator: FaultSimulator,
    readonly mechanisms: readonly Mechanism[],
  ) {
    const { words, syndromeFrom, keptSyndrome } = simulator;
    const random = new Random('syndrome hash');
    const ofBits = Int32Array.from({ length: 32 * words }, () => random.below(2 ** 32));
    const hashOf = (flips: Flips): number => {
      let hash = 0;
      for (let word = syndromeFrom; word < words; word++)
        for (let rest = flips[word]; rest !== 0; rest &= rest - 1) hash ^= ofBits[32 * word + Math.clz32(rest & -rest)];
      return hash;
    };
    this.hashes = Int32Array.from(mechanisms, ({ flips }) => hashOf(flips));
    this.keptHash = hashOf(keptSyndrome);
    this.firsts = Float64Array.from(mechanisms, ({ flips }) => firstDetector(flips, syndromeFrom));
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(4 * mechanisms.length + 1))).fill(-1);
    this.earlier = this.hashes.map((hash, index) => {
      const before = this.heads[hash & (this.heads.length - 1)];
      this.heads[hash & (this.heads.length - 1)] = index;
      return before;
    });
  }

  /**
   * Visits each set of `order` mechanisms, one or more and with repeats, that keeps some shots. Returns false if the
   * visitor ended it, or if it took over `workLimit`.
   */
  forEach(order: number, workLimit: number, visit: VisitSet): boolean {
    const { simulator, mechanisms, hashes, firsts, heads, earlier } = this;
    const { words, syndromeFrom, keptSyndrome } = simulator;
    const chosen = new Int32Array(order);
    const sums = Array.from({ length: order + 1 }, () => new Int32Array(words));
    const unmatched = new Int32Array(words);
    const look = Math.max(WORK_OF_A_LOOK, WORK_OF_A_WORD * words);
    let stopAt = simulator.work + workLimit;
    const choose = (depth: number, index: number): void => {
      const { flips } = mechanisms[(chosen[depth] = index)];
      for (let word = 0; word < words; word++) sums[depth + 1][word] = sums[depth][word] ^ flips[word];
    };
    const extend = (depth: number, from: number, hash: number): boolean => {
      if (depth === order - 1) {
        for (let index = heads[hash & (heads.length - 1)]; index >= from; index = earlier[index]) {
          if (hashes[index] !== hash) continue;
          choose(depth, index);
          stopAt -= 4 * look;
          const outcome = simulator.outcomeOf(sums[order]);
          if ((outcome.kept > 0 && visit(chosen, outcome)) || simulator.work > stopAt) return false;
        }
        return true;
      }
      for (let word = syndromeFrom; word < words; word++) unmatched[word] = sums[depth][word] ^ keptSyndrome[word];
      // Later mechanisms cannot mend a detector that comes before their first.
      const detector = firstDetector(unmatched, syndromeFrom);
      for (let index = from; index < firsts.length && firsts[index] <= detector; index++) {
        choose(depth, index);
        stopAt -= look;
        if (!extend(depth + 1, index, hash ^ hashes[index])) return false;
      }
      return simulator.work <= stopAt;
    };
    return extend(0, 0, this.keptHash);
  }
}
