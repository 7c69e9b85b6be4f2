// A circuit's faults, merged where they flip the same: its detector error model, in arrays that are used again.
import { flipsAt } from '../flips.js';

const HASH_BITS = 13;

const hashOf = (observables: number, detectors: number): number =>
  Math.imul(observables ^ Math.imul(detectors, 0x85ebca6b), 0x9e3779b1) >>> (32 - HASH_BITS);

/** Entry 0 takes the faults that flip nothing. */
export class Mechanisms {
  observables = new Int32Array(1);
  detectors = new Int32Array(1);
  chances = new Float64Array(1);
  count = 1;
  private earlier = new Int32Array(1);
  /** By hash: the last entry, which links to `earlier` ones. */
  private readonly heads = new Int32Array(2 ** HASH_BITS);

  clear(): void {
    for (let entry = 1; entry < this.count; entry++)
      this.heads[hashOf(this.observables[entry], this.detectors[entry])] = 0;
    this.count = 1;
  }

  /** Makes room for so many more entries. The arrays may then be new ones. */
  reserve(more: number): void {
    if (this.count + more <= this.chances.length) return;
    const size = 2 * (this.count + more);
    const grown = <List extends Int32Array | Float64Array>(old: List, list: List): List => (list.set(old), list);
    this.observables = grown(this.observables, new Int32Array(size));
    this.detectors = grown(this.detectors, new Int32Array(size));
    this.chances = grown(this.chances, new Float64Array(size));
    this.earlier = grown(this.earlier, new Int32Array(size));
  }

  /** The caller adds to its chance, since a fraction that is passed to a function is allocated. */
  entryOf(observables: number, detectors: number): number {
    if ((observables | detectors) === 0) return 0;
    const hash = hashOf(observables, detectors);
    let entry = this.heads[hash];
    while (entry > 0 && (this.observables[entry] !== observables || this.detectors[entry] !== detectors))
      entry = this.earlier[entry];
    if (entry > 0) return entry;
    entry = this.count++;
    this.observables[entry] = observables;
    this.detectors[entry] = detectors;
    this.chances[entry] = 0;
    this.earlier[entry] = this.heads[hash];
    return (this.heads[hash] = entry);
  }

  /** X, Y and Z at a site, with the `chances` at those axes. */
  addSingles(flips: Int32Array, site: number, chances: Float64Array): void {
    for (let axis = 1, at = flipsAt(site, 1); axis <= 3; axis++, at += 2)
      this.chances[this.entryOf(flips[at], flips[at + 1])] += chances[axis];
  }

  /** The Paulis on a gate's two sites, with the `chances` at 4 x the first's axis + the second's. */
  addPairs(flips: Int32Array, site: number, chances: Float64Array): void {
    for (let pauli = 1; pauli < 16; pauli++) {
      const first = flipsAt(site, pauli >> 2);
      const second = flipsAt(site + 1, pauli & 3);
      this.chances[this.entryOf(flips[first] ^ flips[second], flips[first + 1] ^ flips[second + 1])] += chances[pauli];
    }
  }
}
