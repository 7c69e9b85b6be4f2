// Sums of recorded bits, modulo 2.
import type { Parity } from './detector-circuit.js';

export function parityValue({ bits, isInverted }: Parity, valueOf: (bit: number) => number): number {
  return bits.reduce((total, bit) => total ^ valueOf(bit), isInverted ? 1 : 0);
}

/** Their exclusive or, with its bits in rising order. */
export function addParities(...parities: readonly Parity[]): Parity {
  const odd = new Set<number>();
  for (const { bits } of parities) for (const bit of bits) if (!odd.delete(bit)) odd.add(bit);
  const isInverted = parities.filter((parity) => parity.isInverted).length % 2 === 1;
  return { bits: [...odd].sort((a, b) => a - b), ...(isInverted && { isInverted }) };
}

/** For some bits, the parity of other bits that each equals. */
export type SolvedBits = ReadonlyMap<number, Parity>;

export function substituted({ bits, isInverted }: Parity, solved: SolvedBits): Parity {
  return addParities({ bits: [], isInverted }, ...bits.map((bit) => solved.get(bit) ?? { bits: [bit] }));
}

/**
 * What accepted shots have in common: each bit that the detectors decide, as a parity of earlier bits that they leave
 * free. `measured` has the bits in the order of their measurements, and any other reads 0. Null if no shot is accepted.
 */
export function solveDetectors(detectors: readonly Parity[], measured: readonly number[]): SolvedBits | null {
  const times = new Map(measured.map((bit, time) => [bit, time]));
  const solved = new Map<number, Parity>();
  for (const detector of detectors) {
    const left = substituted({ ...detector, bits: detector.bits.filter((bit) => times.has(bit)) }, solved);
    if (left.bits.length === 0) {
      if (left.isInverted) return null;
      continue;
    }
    const last = left.bits.reduce((a, b) => (times.get(a)! > times.get(b)! ? a : b));
    for (const [bit, parity] of solved) if (parity.bits.includes(last)) solved.set(bit, addParities(parity, left));
    solved.set(last, addParities(left, { bits: [last] }));
  }
  return solved;
}
