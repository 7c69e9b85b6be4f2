// Reads loosely typed input by a zod schema. The field decides what its text means, so `notes: no` stays text while
// `enable_hardware: no` is false, in a rung file, in `--set` and in a workflow's input alike.
import { z } from 'zod';
import { InputError, suggest } from '../../common/errors.js';
import { validated } from '../../common/validation.js';
import { booleanIn, meansNull, nameKey, numberFix, numberIn } from './scalars.js';
import { isSection } from './sections.js';

export type Path = readonly (string | number)[];

/** A fault in one field. `withSource` adds where the field came from. */
export class FieldError extends Error {
  constructor(
    readonly path: Path,
    readonly problem: string,
  ) {
    const field = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${shorten(part)}`)).join('');
    super(field ? `${field.replace(/^\./, '')}: ${problem}` : problem);
  }
}

class UnknownKey extends FieldError {}

const DECIMAL_COMMA = 'If a decimal comma comes before it, write a decimal point.';

/** Names the input in messages, or gives the place of each of its fields. */
export type Source = string | ((path: Path) => string);

/** Runs `read`, and turns its FieldError into an InputError that starts with the field's place. */
export function withSource<T>(source: Source, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const place = typeof source === 'string' ? source : source(error.path);
    throw new InputError([place, error.message].filter(Boolean).join(': '));
  }
}

/** Runs `read` on a part of the input, and gives its FieldError the path of that part. */
export function withPathPrefix<T>(prefix: Path, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof FieldError ? new FieldError([...prefix, ...error.path], error.problem) : error;
  }
}

export function readBySchema<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  try {
    return validated(
      schema,
      read(schema, value, []),
      ({ path, problem }) => new FieldError(path, problem),
    ) as z.output<Schema>;
  } catch (error) {
    // A known key in the wrong section is a slip of indentation, not of spelling.
    const [home] = error instanceof UnknownKey ? sectionsWithKey(String(error.path.at(-1)), schema) : [];
    if (!(error instanceof UnknownKey) || !home) throw error;
    const fix = home.length > 0 ? `Indent it under "${home.join('.')}".` : 'It belongs at the top level.';
    throw new FieldError(error.path, `unknown key here. ${fix}`);
  }
}

function read(schema: z.core.$ZodType, given: unknown, path: Path): unknown {
  const value = typeof given === 'string' ? given.trim() : given;
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault || schema instanceof z.ZodOptional) {
    const inner = schema.unwrap();
    return value === undefined || (value === null && mayBeBlank(inner)) ? undefined : read(inner, value, path);
  }
  if (schema instanceof z.ZodUnknown) return value;
  if (schema instanceof z.ZodNullable) return isNull(schema, value) ? null : read(schema.unwrap(), value, path);
  if (schema instanceof z.ZodObject) return readSection(schema, value, path);
  if (value === undefined || value === null) throw new FieldError(path, `a value is missing. Give ${wanted(schema)}.`);
  if (schema instanceof z.ZodArray) return readList(schema, value, path);
  return readScalar(schema, value, path);
}

/** A section, list or text left blank takes its default. A blank number or choice is more likely a slip. */
function mayBeBlank(schema: z.core.$ZodType): boolean {
  if (schema instanceof z.ZodObject) return true;
  if (schema instanceof z.ZodNullable) return false;
  return z.safeParse(schema, '').success || z.safeParse(schema, []).success;
}

function isNull(schema: z.ZodNullable, value: unknown): boolean {
  if (typeof value !== 'string') return value === null;
  const inner = schema.unwrap();
  return meansNull(value) && !(inner instanceof z.ZodEnum && inner.options.includes(value.toLowerCase()));
}

function readSection(schema: z.ZodObject, value: unknown, path: Path): Record<string, unknown> {
  const keys = Object.keys(schema.shape);
  if (!isSection(value)) {
    throw new FieldError(path, `expected "key: value" pairs, not ${quote(value)}. The keys are: ${keys.join(', ')}.`);
  }
  const section: Record<string, unknown> = {};
  const seen = new Set<string>();
  for (const [written, item] of Object.entries(value)) {
    const key = keys.find((name) => nameKey(name) === nameKey(written));
    if (key === undefined) throw new UnknownKey([...path, written], `unknown key. ${keyFix(written, schema)}`);
    if (seen.has(key)) throw new FieldError([...path, written], `"${key}" is given twice. Keep one.`);
    seen.add(key);
    const result = read(schema.shape[key], item, [...path, written]);
    if (result !== undefined) section[key] = result;
  }
  return section;
}

function keyFix(written: string, schema: z.ZodObject): string {
  if (/^\d+$/.test(written)) return DECIMAL_COMMA;
  if (/[^\S ]|\p{Cf}/u.test(written))
    return 'It holds an invisible character, such as a no-break space. Type it again.';
  if (/[:=]/.test(written)) return 'Write "key: value", with a space after the colon.';
  return suggest(shorten(written), Object.keys(schema.shape));
}

/** The sections of a schema that have this key, outermost first. */
function sectionsWithKey(key: string, schema: z.core.$ZodType): string[][] {
  const inner = schema instanceof z.ZodPrefault ? schema.unwrap() : schema;
  if (!(inner instanceof z.ZodObject)) return [];
  const deeper = Object.entries<z.ZodType>(inner.shape).flatMap(([name, field]) =>
    sectionsWithKey(key, field).map((home) => [name, ...home]),
  );
  return Object.hasOwn(inner.shape, key) ? [[], ...deeper] : deeper;
}

function readList(schema: z.ZodArray, value: unknown, path: Path): unknown[] {
  if (!Array.isArray(value)) {
    const example = typeof value === 'object' ? 'a, b' : shorten(String(value));
    throw new FieldError(path, `expected a list, not ${quote(value)}. Write it in brackets: [${example}].`);
  }
  const items = value.map((item, index) => read(schema.element, item, [...path, index]));
  const issue = schema.safeParse(items).error?.issues[0];
  if (issue?.code === 'too_small') throw new FieldError(path, `the list is too short. Give ${issue.minimum} or more.`);
  if (issue?.code === 'too_big') throw new FieldError(path, `the list is too long. Give at most ${issue.maximum}.`);
  validated(schema, items, (fault) => new FieldError([...path, ...fault.path], fault.problem));
  return items;
}

function readScalar(schema: z.core.$ZodType, value: unknown, path: Path): unknown {
  for (const meaning of meaningsOf(schema, value)) {
    if (z.safeParse(schema, meaning).success) return meaning;
  }
  if (schema instanceof z.ZodEnum) {
    const fix = suggest(typeof value === 'object' ? '' : shorten(String(value)), schema.options.map(String));
    throw new FieldError(path, `unknown value ${quote(value)}. ${fix}`);
  }
  const fix = schema instanceof z.ZodNumber && typeof value === 'string' ? fixForNumber(value, schema, path) : '';
  const expected = `expected ${wanted(schema)}, not ${quote(value)}.${fix}`;
  const issue = z.safeParse(schema, value, { error: () => expected }).error?.issues[0];
  const own = issue?.code === 'custom' || issue?.code === 'invalid_format';
  throw new FieldError(path, own ? issue.message : expected);
}

function fixForNumber(text: string, schema: z.ZodNumber, path: Path): string {
  const followsComma = Number(path.at(-1)) > 0 && !schema.isInt && /^\d+$/.test(text);
  return followsComma ? ` ${DECIMAL_COMMA}` : numberFix(text, schema.isInt);
}

/** What a value may stand for, the likeliest first. */
function meaningsOf(schema: z.core.$ZodType, value: unknown): unknown[] {
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => meaningsOf(option, value));
  if (typeof value === 'number' && schema instanceof z.ZodString) return [String(value)];
  if (typeof value !== 'string') return [value];
  // PostgreSQL stores neither a zero character nor half a surrogate pair.
  if (/[\0\p{Surrogate}]/u.test(value)) return [];
  if (schema instanceof z.ZodEnum) return schema.options.filter((name) => nameKey(String(name)) === nameKey(value));
  // "2.000" is two to some writers and two thousand to others.
  if (schema instanceof z.ZodNumber && schema.isInt && /^[1-9]\d{0,2}\.000$/.test(value)) return [];
  if (schema instanceof z.ZodBoolean && /^[01]$/.test(value)) return [value === '1'];
  return [value, numberIn(value), booleanIn(value), value.toLowerCase()];
}

function wanted(schema: z.core.$ZodType): string {
  if (schema instanceof z.ZodEnum) return `one of ${schema.options.join(', ')}`;
  if (schema instanceof z.ZodBoolean) return 'true or false';
  if (schema instanceof z.ZodArray) return 'a list';
  if (schema instanceof z.ZodString) return `text of ${schema.minLength ?? 0} to ${schema.maxLength} characters`;
  if (!(schema instanceof z.ZodNumber)) return 'another value';
  const top = (schema.maxValue ?? Infinity) < Number.MAX_SAFE_INTEGER ? `to ${schema.maxValue}` : 'up';
  return `${schema.isInt ? 'a whole number' : 'a number'} from ${schema.minValue} ${top}`;
}

function quote(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a section';
  return JSON.stringify(shorten(String(value)));
}

function shorten(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}...` : text;
}
