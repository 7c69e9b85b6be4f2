// The chance that one, two or three faults flip no detector and leave a wrong state. Faults pass together only if their
// syndromes cancel, so they are grouped by syndrome, and no other set is looked at.
import { Random } from '../../common/random.js';
import type { Mechanisms } from './mechanisms.js';
import type { FaultOutcomes } from './outcomes.js';

const HASH_BITS = 12;
const hashOf = (word: number): number => Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);

/** Stand in for the bits of a syndrome past its first word. */
const random = new Random('long syndromes');
const SPARE_BITS = Int32Array.from({ length: 32 }, () => random.below(2 ** 32));

function folded(bits: number): number {
  let word = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) word ^= SPARE_BITS[Math.clz32(rest & -rest)];
  return word;
}

/** Group 0 has the faults with no syndrome. */
export class UndetectedFaults {
  /** Sets looked at so far, which measures time. */
  work = 0;
  private groupCount = 0;
  /** By group: its syndrome, where its faults start, and the next group of its hash and of its highest bit. */
  private syndromes = new Int32Array(0);
  private starts = new Int32Array(0);
  private sameHash = new Int32Array(0);
  private sameBit = new Int32Array(0);
  private sums = new Float64Array(0);
  /** By mechanism. */
  private groups = new Int32Array(0);
  /** By fault, group after group. */
  private keys = new Int32Array(0);
  private chances = new Float64Array(0);
  private readonly byHash = new Int32Array(2 ** HASH_BITS);
  private readonly byBit = new Int32Array(32);
  /** The summed chance of the pairs with each key. A key that finds its entry taken is dealt with at once. */
  private readonly pairKeys = new Int32Array(2 ** HASH_BITS);
  private readonly pairChances = new Float64Array(2 ** HASH_BITS);
  private readonly pairEntries = new Int32Array(2 ** HASH_BITS);

  /** `codeBits` is the number of observables above a key. */
  constructor(
    private readonly outcomes: FaultOutcomes,
    private readonly codeBits: number,
  ) {}

  /** With `isCounting` each mechanism weighs 1, and not its chance. */
  group({ observables, detectors, chances, count }: Mechanisms, isCounting = false): this {
    if (this.keys.length <= count) this.grow(2 * count);
    const { syndromes, starts, sameHash, byHash, groups, codeBits } = this;
    const { keyBits } = this.outcomes;
    for (let group = 1; group < this.groupCount; group++) byHash[hashOf(syndromes[group])] = 0;
    let groupCount = 1;
    starts[0] = 0;
    for (let entry = 1; entry < count; entry++) {
      let syndrome = detectors[entry];
      if (codeBits > 0)
        syndrome = ((syndrome << codeBits) | (observables[entry] >>> keyBits)) ^ folded(syndrome >>> (32 - codeBits));
      let group = syndrome === 0 ? 0 : this.groupOf(syndrome);
      if (group === 0 && syndrome !== 0) {
        group = groupCount++;
        syndromes[group] = syndrome;
        starts[group] = 0;
        sameHash[group] = byHash[hashOf(syndrome)];
        byHash[hashOf(syndrome)] = group;
      }
      starts[(groups[entry] = group)]++;
    }
    for (let group = 1; group < groupCount; group++) starts[group] += starts[group - 1];
    starts[groupCount] = count - 1;
    const keyMask = keyBits === 32 ? -1 : ~(-1 << keyBits);
    for (let entry = 1; entry < count; entry++) {
      const place = --starts[groups[entry]];
      this.keys[place] = observables[entry] & keyMask;
      this.chances[place] = isCounting ? 1 : chances[entry];
    }
    this.groupCount = groupCount;
    this.work += 8 * count;
    return this;
  }

  /** The chance of a fault for which the shot is discarded, to first order. */
  discarded(): number {
    const { keys, chances, starts, outcomes } = this;
    let total = 0;
    for (let fault = 0; fault < starts[this.groupCount]; fault++)
      total += chances[fault] * (fault < starts[1] ? 1 - outcomes.keptOf(keys[fault]) : 1);
    return total;
  }

  singles(): number {
    const { keys, chances, starts, outcomes } = this;
    let total = 0;
    for (let fault = 0; fault < starts[1]; fault++) total += chances[fault] * outcomes.wrongOf(keys[fault]);
    return total;
  }

  pairs(): number {
    const { keys, chances, starts, outcomes } = this;
    let total = 0;
    for (let group = 0; group < this.groupCount; group++) {
      const from = starts[group];
      const to = starts[group + 1];
      for (let first = from + 1; first < to; first++) {
        const key = keys[first];
        let sum = 0;
        for (let second = from; second < first; second++) sum += chances[second] * outcomes.wrongOf(key ^ keys[second]);
        total += chances[first] * sum;
      }
      this.work += ((to - from) * (to - from)) >> 1;
    }
    return total;
  }

  /**
   * Of the mechanisms that were grouped last. It is equal for circuits with the same ones, however their detectors are
   * numbered, and for others only by chance.
   */
  fingerprint({ observables, chances, count }: Mechanisms): number {
    const { groups, groupCount } = this;
    const sums = this.sums.fill(0, 0, groupCount);
    for (let entry = 1; entry < count; entry++) {
      const mixed = Math.imul(observables[entry] + 1, 0x9e3779b1);
      sums[groups[entry]] += chances[entry] * Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    }
    let total = 0;
    for (let group = 0; group < groupCount; group++) total += sums[group] * sums[group];
    return Math.round(Math.log(total) * 2 ** 36);
  }

  /** It leaves out each triple whose chance is below `least`. */
  triples(least: number): number {
    this.sortGroups();
    return this.triplesWithSilent(least) + this.triplesOfThreeGroups(least);
  }

  private grow(size: number): void {
    this.byHash.fill(0);
    this.groupCount = 0;
    for (const name of ['syndromes', 'starts', 'sameHash', 'sameBit', 'groups', 'keys'] as const)
      this[name] = new Int32Array(size);
    this.chances = new Float64Array(size);
    this.sums = new Float64Array(size);
  }

  /** 0 if there is none. */
  private groupOf(syndrome: number): number {
    let group = this.byHash[hashOf(syndrome)];
    while (group > 0 && this.syndromes[group] !== syndrome) group = this.sameHash[group];
    return group;
  }

  /** The likeliest first. */
  private sortGroups(): void {
    const { keys, chances, starts } = this;
    for (let group = 0; group < this.groupCount; group++) {
      for (let fault = starts[group] + 1; fault < starts[group + 1]; fault++) {
        const key = keys[fault];
        const chance = chances[fault];
        let place = fault;
        for (; place > starts[group] && chances[place - 1] < chance; place--) {
          keys[place] = keys[place - 1];
          chances[place] = chances[place - 1];
        }
        keys[place] = key;
        chances[place] = chance;
      }
    }
  }

  /** A pair of one group, and a fault with no syndrome. Pairs with the same key are summed first. */
  private triplesWithSilent(least: number): number {
    const { keys, chances, starts, outcomes, pairKeys, pairChances, pairEntries } = this;
    const silentCount = starts[1];
    let total = 0;
    let entryCount = 0;
    let work = 0;
    for (let group = 0; group < this.groupCount; group++) {
      for (let first = starts[group] + 1; first < starts[group + 1]; first++) {
        // Three faults with no syndrome are met in three ways.
        const share = group === 0 ? chances[first] / 3 : chances[first];
        for (let second = starts[group]; second < first; second++) {
          const key = keys[first] ^ keys[second];
          const chance = share * chances[second];
          const entry = hashOf(key);
          work += 2;
          if (pairChances[entry] === 0 && chance > 0) pairKeys[(pairEntries[entryCount++] = entry)] = key;
          if (pairKeys[entry] === key) pairChances[entry] += chance;
          else {
            for (let third = 0; third < silentCount && chance * chances[third] >= least; third++, work++)
              total += chance * chances[third] * outcomes.wrongOf(key ^ keys[third]);
          }
        }
      }
    }
    for (let place = 0; place < entryCount; place++) {
      const key = pairKeys[pairEntries[place]];
      const chance = pairChances[pairEntries[place]];
      pairChances[pairEntries[place]] = 0;
      const leastThird = least / chance;
      let sum = 0;
      for (let third = 0; third < silentCount && chances[third] >= leastThird; third++, work++)
        sum += chances[third] * outcomes.wrongOf(key ^ keys[third]);
      total += chance * sum;
    }
    this.work += work;
    return total;
  }

  /** Of three syndromes that cancel, just two have the highest bit. */
  private triplesOfThreeGroups(least: number): number {
    const { keys, chances, starts, syndromes, outcomes, sameBit, byBit } = this;
    let total = 0;
    let work = 0;
    byBit.fill(0);
    for (let one = 1; one < this.groupCount; one++) {
      const bit = Math.clz32(syndromes[one]);
      for (let two = byBit[bit]; two > 0; two = sameBit[two]) {
        const three = this.groupOf(syndromes[one] ^ syndromes[two]);
        work += 2;
        if (three === 0 || chances[starts[one]] * chances[starts[two]] * chances[starts[three]] < least) continue;
        const from = starts[three];
        const to = starts[three + 1];
        for (let first = starts[one]; first < starts[one + 1]; first++) {
          for (let second = starts[two]; second < starts[two + 1]; second++) {
            const chance = chances[first] * chances[second];
            work += 2;
            if (chance * chances[from] < least) break;
            const key = keys[first] ^ keys[second];
            for (let third = from; third < to && chance * chances[third] >= least; third++, work++)
              total += chance * chances[third] * outcomes.wrongOf(key ^ keys[third]);
          }
        }
      }
      sameBit[one] = byBit[bit];
      byBit[bit] = one;
    }
    this.work += work;
    return total;
  }
}
