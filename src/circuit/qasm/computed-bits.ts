// Bits that a program sets to an exclusive or of results, as in `syndrome[0] = m[0] ^ m[1]`.
import { type Circuit, type Outcomes, bitCountOf, bitOf, remapBits } from '../circuit.js';
import { QASM_LIMITS } from './limits.js';
import { type Measured, type Refuse, numberIn } from './values.js';

/** The exclusive or of `bits`, and of 1 if `isInverted`. */
export interface BitSum {
  bits: readonly number[];
  isInverted: boolean;
}

/** `bit` ends as this sum of the values that other bits end with. No device works it out. */
export interface ComputedBit extends BitSum {
  bit: number;
}

/** Each of a value's lowest `count` bits as a sum. Null if one is not. */
export function sumsIn(
  value: Measured,
  count: number,
  refuse: Refuse,
  spend: (steps: number) => void,
): BitSum[] | null {
  const { bits, isLinear, form, size } = value;
  const isKnown = isLinear === true || form === 'bits';
  if (!isKnown && bits.length > QASM_LIMITS.conditionBits) return null;
  spend((isKnown ? bits.length : 2 ** bits.length) * (size + count));
  const given = (ones: readonly number[]): number => numberIn(value.given(new Set(ones)), refuse);
  const digit = (number: number, place: number): number => Math.abs(bitOf(number, place));
  const atZero = given([]);
  const atOne = bits.map((bit) => given([bit]));
  const sums = Array.from({ length: count }, (_, place) => ({
    bits: bits.filter((_bit, index) => digit(atOne[index], place) !== digit(atZero, place)),
    isInverted: digit(atZero, place) === 1,
  }));
  for (let choice = 0; !isKnown && choice < 2 ** bits.length; choice++) {
    const ones = bits.filter((_, index) => bitOf(choice, index));
    const result = given(ones);
    if (sums.some((sum, place) => sumOf(sum, (bit) => ones.includes(bit)) !== digit(result, place))) return null;
  }
  return sums;
}

export function sumOf({ bits, isInverted }: BitSum, isOne: (bit: number) => boolean): number {
  return (bits.filter(isOne).length + Number(isInverted)) % 2;
}

/**
 * Gives a bit of its own, in a last register, to each result that `isWanted` and that a later one would overwrite.
 * Results are numbered from 0 in the order measured, and `bits` has the bit of each.
 */
export function withResultsKept(
  circuit: Circuit,
  isWanted: (result: number) => boolean,
): { circuit: Circuit; bits: number[] } {
  const written = circuit.operations.flatMap((each) => (each.kind === 'measure' ? each.bit : []));
  const last = new Map(written.map((bit, result) => [bit, result]));
  const first = bitCountOf(circuit);
  let size = 0;
  const bits = written.map((bit, result) => (last.get(bit) !== result && isWanted(result) ? first + size++ : bit));
  if (size === 0) return { circuit, bits };
  const places = [...Array(first).keys()];
  let result = 0;
  const operations = circuit.operations.map((operation) => {
    if (operation.kind === 'measure') places[operation.bit] = bits[result++];
    return remapBits(operation, places);
  });
  let name = 'earlier';
  while (circuit.registers.some((register) => register.name === name)) name += '_';
  return { circuit: { registers: [...circuit.registers, { name, size }], operations }, bits };
}

/** The outcomes with their computed bits filled in, cut to the first `bitCount` bits. */
export function withComputedBits(outcomes: Outcomes, computed: readonly ComputedBit[], bitCount: number): Outcomes {
  if (computed.length === 0) return outcomes;
  const filled: Outcomes = {};
  for (const [text, share] of Object.entries(outcomes)) {
    const digits = [...text].reverse();
    for (const each of computed) digits[each.bit] = String(sumOf(each, (bit) => text.at(-1 - bit) === '1'));
    const key = digits.slice(0, bitCount).reverse().join('');
    filled[key] = (filled[key] ?? 0) + share;
  }
  return filled;
}
