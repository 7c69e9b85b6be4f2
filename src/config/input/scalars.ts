// Scalars as people type them, with the meanings that YAML 1.1 gives them.
import { InputError, suggest } from '../../common/errors.js';

const NULLS = ['', '~', 'null', 'none'];
const TRUE = ['true', 'yes', 'on', 'y'];
const FALSE = ['false', 'no', 'off', 'n'];

export function meansNull(text: string): boolean {
  return NULLS.includes(text.toLowerCase());
}

export function booleanIn(text: string): boolean | undefined {
  const word = text.toLowerCase();
  return TRUE.includes(word) ? true : FALSE.includes(word) ? false : undefined;
}

/** Reads 12, -0.5, 1e-3, 1_000, 0x1f, 0b11, the octal 017 and the sexagesimal 1:30. */
export function numberIn(text: string): number | undefined {
  if (!/^[+-]?[\d.]/.test(text)) return undefined;
  const size = unsignedIn(text.replace(/^[+-]/, '').replaceAll('_', '').toLowerCase());
  if (size === undefined || !Number.isFinite(size)) return undefined;
  return text.startsWith('-') && size !== 0 ? -size : size;
}

function unsignedIn(digits: string): number | undefined {
  if (/^0[0-7]+$/.test(digits)) return parseInt(digits, 8);
  if (/^(0x[\da-f]+|0b[01]+|0o[0-7]+|(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?)$/.test(digits)) return Number(digits);
  if (!/^\d+(:[0-5]?\d)+(\.\d*)?$/.test(digits)) return undefined;
  return digits.split(':').reduce((total, part) => total * 60 + Number(part), 0);
}

/** The likely fix for text that is nearly a number, or "". */
export function numberFix(text: string, whole: boolean): string {
  if (whole && /^\d{1,3}([,.' ]\d{3})+$/.test(text)) return ` Write ${text.replace(/\D/g, '')}, with no separator.`;
  if (!whole && /^[+-]?\d*,\d+(e[+-]?\d+)?$/i.test(text)) return ` Write a decimal point: ${text.replace(',', '.')}.`;
  if (!whole && /^\d+(\.\d+)? ?%$/.test(text)) return ` Write a share: ${Number(`${parseFloat(text)}e-2`)}.`;
  return '';
}

/** The form in which names are compared: "Seed-Style", "seedStyle" and "seed_style" are one name. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** One of `choices`, in any letter case. `option` is the flag or argument that gave it. */
export function parseChoice<T extends string>(option: string, given: string, choices: readonly T[]): T {
  const choice = choices.find((known) => known === given.trim().toLowerCase());
  if (!choice) throw new InputError(`${option}: unknown value "${given}". ${suggest(given, choices)}`);
  return choice;
}
