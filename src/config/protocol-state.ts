// Reads a protocol's `state`: amplitudes, a name for each logical qubit's state, or one name for them all.
import { z } from 'zod';
import { suggest } from '../common/errors.js';
import type { Amplitude, LogicalState } from '../experiment/code/encoded-state.js';
import { NAMED_STATES, type StateName } from '../experiment/code/named-states.js';
import { nameKey, numberIn } from './input/scalars.js';
import { FieldError, type Path } from './input/schema-reader.js';

const NAMES = Object.keys(NAMED_STATES) as StateName[];

const part = z.number().min(-1e100).max(1e100);

const isWord = (value: unknown): value is string => typeof value === 'string' && /^\s*[a-z][\w -]*$/i.test(value);

function readName(value: unknown, path: Path): StateName {
  const name = NAMES.find((each) => nameKey(each) === nameKey(String(value)));
  if (name) return name;
  throw new FieldError(path, `there is no state named ${JSON.stringify(value)}. ${suggest(String(value), NAMES)}`);
}

/** The parts of a complex number as Python or NumPy prints it, such as "(0.5+0.5j)" or "1j"; or else the text alone. */
function partsOf(text: string): string[] {
  const plain = text
    .trim()
    .replace(/[−–]/g, '-')
    .replace(/^(?:(?:np\.|numpy\.)?(?:complex|float)\d*)?\((.*)\)$/, '$1');
  const complex = /^(?:([+-]?[\d.]+(?:e[+-]?\d+)?)(?=[+-]))?([+-]?)([\d.]+(?:e[+-]?\d+)?)?\*?[ij]$/i.exec(
    plain.slice(0, 200).replace(/\s/g, ''),
  );
  return complex ? [complex[1] ?? '0', complex[2] + (complex[3] ?? '1')] : [plain];
}

/** NumPy prints a vector with no commas, which YAML takes for one item. */
function amplitudesIn(list: unknown[]): unknown[] {
  const [only] = list;
  if (list.length !== 1 || typeof only !== 'string') return list;
  return only.trim().split(/j/i.test(only) ? /(?<=j)\s+/i : /\s+/);
}

function readAmplitude(item: unknown, index: number): Amplitude {
  const given = typeof item === 'string' ? partsOf(item) : [item].flat();
  const parts = given.map((text) => (typeof text === 'string' ? numberIn(text.trim()) : text));
  const isComplex = Array.isArray(item) || given.length === 2;
  const parsed = z
    .array(part)
    .length(isComplex ? 2 : 1)
    .safeParse(parts);
  if (parsed.success) return isComplex ? [parsed.data[0], parsed.data[1]] : parsed.data[0];
  throw new FieldError(
    ['state', index],
    `expected a number or [re, im], not ${JSON.stringify(item)}. Write it as 0.5 or 0.5+0.5j; it need not be normalised.`,
  );
}

/** Throws FieldError. One name stands for every logical qubit. */
export function readState(value: unknown): LogicalState | StateName {
  if (isWord(value)) return readName(value, ['state']);
  if (!Array.isArray(value)) {
    const problem = value == null ? 'this key is missing. Give' : 'expected';
    throw new FieldError(
      ['state'],
      `${problem} a list of amplitudes, such as [1, 1, 1, 0], or of names, such as [zero, T].`,
    );
  }
  return isWord(value[0])
    ? value.map((item, index) => readName(item, ['state', index]))
    : amplitudesIn(value).map(readAmplitude);
}
