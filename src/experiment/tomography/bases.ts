// Which Pauli bases to measure, and their counts for one subset of the qubits.
import type { Outcomes } from '../../circuit/circuit.js';
import { BASES, type Basis } from '../../circuit/pauli.js';
import { InputError } from '../../common/errors.js';
import { sum } from '../../common/statistics.js';

/** Counts by basis, such as `{"XZ": {"01": 7}}`. Qubit 0 is rightmost in bases and in bits. */
export type BasisCounts = Record<string, Outcomes>;

/** Counts by `basisAt` index, and then by the bits read as a number. */
export type BasisTallies = number[][];

/** A state of six qubits takes 729 bases. */
export const MAX_SUBSET = 6;

/** A qubit's place in `BASES`, in the basis at `index`. */
export function letterAt(index: number, qubit: number): number {
  return Math.floor(index / 3 ** qubit) % 3;
}

function basisAt(index: number, width: number): string {
  return Array.from({ length: width }, (_, i) => BASES[letterAt(index, width - 1 - i)]).join('');
}

/** Bases on `width` qubits that hold all those of each subset. Qubits that share no subset are measured side by side. */
export function basesFor(width: number, subsets: readonly (readonly number[])[]): string[] {
  const groups = new Map<number, number>();
  for (const qubit of new Set(subsets.flat())) {
    const taken = subsets.flatMap((subset) => (subset.includes(qubit) ? subset.map((other) => groups.get(other)) : []));
    const group = [...Array(MAX_SUBSET).keys()].find((each) => !taken.includes(each));
    if (group === undefined) {
      throw new InputError(`--qubits: these subsets need over ${3 ** MAX_SUBSET} bases. Ask for fewer in one run.`);
    }
    groups.set(qubit, group);
  }
  const letter = (index: number, qubit: number): Basis =>
    groups.has(qubit) ? BASES[letterAt(index, groups.get(qubit)!)] : 'Z';
  return Array.from({ length: 3 ** new Set(groups.values()).size }, (_, index) =>
    Array.from({ length: width }, (_, i) => letter(index, width - 1 - i)).join(''),
  );
}

/** Pools the bases that agree on `subset`, whose first qubit becomes qubit 0. Every basis must have a shot. */
export function tallyByBasis(counts: BasisCounts, subset: readonly number[]): BasisTallies {
  const indexOf = (text: string, digits: string): number =>
    subset.reduce((index, qubit, i) => index + digits.indexOf(text.at(-1 - qubit)!) * digits.length ** i, 0);
  const tallies = Array.from({ length: 3 ** subset.length }, () => new Array<number>(2 ** subset.length).fill(0));
  for (const [basis, outcomes] of Object.entries(counts)) {
    const tally = tallies[indexOf(basis, BASES.join(''))];
    for (const [bits, count] of Object.entries(outcomes)) tally[indexOf(bits, '01')] += count;
  }
  const empty = [...tallies.keys()].filter((index) => sum(tallies[index]) === 0);
  if (empty.length === 0) return tallies;
  const named = empty.slice(0, 5).map((index) => basisAt(index, subset.length));
  throw new InputError(
    `${empty.length} of the ${tallies.length} bases have no shots to use: ${named.join(', ')}` +
      `${empty.length > named.length ? ' and more' : ''}. Every basis needs some: take more shots, or choose fewer --qubits.`,
  );
}
