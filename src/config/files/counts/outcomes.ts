// A set's outcomes as bit strings of a known width. Whatever had to be guessed is told to the user.
import type { Outcomes, Register } from '../../../circuit/circuit.js';
import { type CountSet, refuseIn, shown } from './count-set.js';

export interface Expected {
  width: number;
  /** Names the bits in messages, such as "the circuit's 8 bits". */
  description: string;
  /** The circuit's own, where there is one. */
  registers?: readonly Register[];
  warn(message: string): void;
}

const MAX_KEY = 4096;

/** How a file writes the outcomes that have only digits. It is judged over all its sets, since one may have few outcomes. */
export function notationOf(sets: readonly CountSet[], width: number): 'bits' | 'decimal' | 'unpadded' {
  const keys = sets.flatMap(({ counts }) => [...counts.keys()].map((key) => key.trim()));
  if (!keys.every((key) => /^(0|[1-9]\d*)$/.test(key))) return 'bits';
  if (keys.some((key) => /[2-9]/.test(key))) return 'decimal';
  const isShort = keys.some(({ length }) => length < width);
  const couldBeDecimal = keys.some(({ length }) => length > 1) && keys.every((key) => Number(key) < 2 ** width);
  return isShort && !couldBeDecimal && sets.every(({ isFromTable }) => isFromTable) ? 'unpadded' : 'bits';
}

type Notation = ReturnType<typeof notationOf>;

/** The bits of each register, the first register last. */
function registersIn(key: string, set: CountSet, notation: Notation, { width, warn }: Expected): string[] {
  const text = key.trim();
  if (text.length > MAX_KEY) return [text];
  if (/^0x[\da-f]+$/i.test(text))
    return [
      BigInt(text)
        .toString(2)
        .padStart(set.width ?? width, '0'),
    ];
  if (/^[([]/.test(text)) {
    const bits = text.slice(1, -1).replace(/[\s,]/g, '');
    if (bits.length > 1)
      warn('an outcome that is a list of bits is read with its first item as bit 0. If that is wrong, reverse them.');
    return [[...bits].reverse().join('')];
  }
  if (notation === 'decimal') {
    warn('its outcomes are read as decimal numbers, with bit 0 the lowest.');
    return [BigInt(text).toString(2).padStart(width, '0')];
  }
  if (notation === 'unpadded') {
    warn('its short outcomes are read as bits whose leading zeros a spreadsheet has dropped.');
    return [text.padStart(width, '0')];
  }
  if (/^0b[01]+$/.test(text)) return [text.slice(2).padStart(width, '0')];
  return text.replace(/^\|(.*)[>⟩]$/, '$1').split(/\s+/);
}

/** Which of an outcome's registers to join, and in what order; null for all, as they are. */
function chooseRegisters(
  set: CountSet,
  outcomes: readonly string[][],
  { width, registers, description, warn }: Expected,
): number[] | null {
  const own = set.registers?.toReversed();
  const wanted = registers?.flatMap(({ name, size }) => (size > 0 ? name : [])).reverse();
  if (own && wanted?.every((name) => own.includes(name)) && own.length === wanted.length)
    return wanted.map((name) => own.indexOf(name));
  const sizes = outcomes[0]?.map(({ length }) => length) ?? [];
  if (sizes.length < 2 || set.readoutBits) return null;
  if (outcomes[0].join('').length === width) {
    const theirs = registers?.flatMap(({ size }) => size || []).reverse();
    if (theirs?.length === sizes.length && String(theirs) !== String(sizes)) {
      refuseIn(
        set,
        `its registers have ${sizes.join(', ')} bits from the left, and the circuit's have ${theirs.join(', ')}. Put the first register rightmost.`,
      );
    }
    if (own) warn(`its registers are joined in the file's order, with ${own.at(-1)} rightmost.`);
    return null;
  }
  if (!sizes.includes(width) || outcomes.some(({ length }) => length !== sizes.length)) return null;
  const used = [...sizes.keys()].filter((place) => outcomes.some((parts) => parts[place].includes('1')));
  const place = used[0] ?? sizes.indexOf(width);
  if (used.length > 1 || sizes[place] !== width) {
    refuseIn(
      set,
      `its outcomes have registers of ${sizes.join(' and ')} bits, and it is unclear which holds ${description}. Keep only that one.`,
    );
  }
  warn('its outcomes have a register that is always 0, as measure_all leaves one, and that is left out.');
  return [place];
}

const ones = (bits: string): number => bits.replaceAll('0', '').length;

export function outcomesOf(set: CountSet, notation: Notation, expected: Expected): Outcomes {
  const keys = [...set.counts.keys()];
  const split = keys.map((key) => registersIn(key, set, notation, expected));
  const chosen = chooseRegisters(set, split, expected);
  const outcomes: Outcomes = {};
  const seen = new Set<string>();
  keys.forEach((key, i) => {
    const all = split[i].join('');
    const joined = chosen?.map((place) => split[i][place]).join('') ?? all;
    const bits =
      set.readoutBits
        ?.map((bit) => joined.at(-1 - bit) ?? '?')
        .reverse()
        .join('') ?? joined;
    if (bits.length !== expected.width || /[^01]/.test(all + bits)) {
      refuseIn(set, `${shown(key)} is not an outcome. Give one 0 or 1 for each of ${expected.description}.`, key);
    }
    if (set.readoutBits && ones(joined) > ones(bits))
      expected.warn(
        "its outcomes have bits beside the tomography's own. No shot is rejected by them: they are summed over.",
      );
    if (seen.has(all)) refuseIn(set, `the outcome ${all} is given twice. Keep one.`, key);
    seen.add(all);
    outcomes[bits] = (outcomes[bits] ?? 0) + set.counts.get(key)!;
  });
  return outcomes;
}
