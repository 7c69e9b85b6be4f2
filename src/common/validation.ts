// Checks a value by a zod schema, and says what is wrong in the product's own words.
import { z } from 'zod';
import { suggest } from './errors.js';

const NOUNS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: '"key: value" pairs',
  record: '"key: value" pairs',
  null: 'null',
};

const UNITS: Record<string, string> = { string: 'character', array: 'item' };

function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return NOUNS[Array.isArray(value) ? 'array' : 'object'];
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 60)}...` : text;
}

function describeBound(issue: z.core.$ZodRawIssue<z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall>): string {
  const isLow = issue.code === 'too_small';
  const limit = Number(isLow ? issue.minimum : issue.maximum);
  const side = issue.inclusive === false ? (isLow ? 'over' : 'under') : isLow ? 'at least' : 'at most';
  const unit = UNITS[issue.origin];
  if (!unit) return `give a number ${side} ${limit}, not ${shown(issue.input)}`.replace('number at', 'number of at');
  return `give ${side} ${limit} ${unit}${limit === 1 ? '' : 's'}, not ${(issue.input as string).length}`;
}

/** A schema's own message, where it has one, comes before these. */
function wordsFor(issue: z.core.$ZodRawIssue): string {
  const instead = (wanted: string): string =>
    issue.input === undefined ? `this key is missing. Give ${wanted}` : `give ${wanted}, not ${shown(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return instead(NOUNS[issue.expected] ?? 'another value');
    case 'invalid_value':
      return instead(`one of ${issue.values.map(String).join(', ')}`);
    case 'too_small':
    case 'too_big':
      return describeBound(issue);
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      const fix = known.length > 0 ? suggest(issue.keys[0].slice(0, 60), known) : 'Leave it out.';
      return `unknown key ${shown(issue.keys[0])}. ${fix}`;
    }
    case 'invalid_union': {
      const forms = issue.errors.flat().flatMap((each) => (each.code === 'invalid_type' && NOUNS[each.expected]) || []);
      return instead([...new Set(forms)].join(' or ') || 'another value');
    }
    default:
      return `${shown(issue.input)} is not in the form that is read here. Correct it`;
  }
}

/** A misspelt key explains a missing one. Of a union's forms, the one that the value has says most. */
function chiefIssue(issues: readonly z.core.$ZodIssue[]): Pick<z.core.$ZodIssue, 'path' | 'message'> {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const fits = (form: z.core.$ZodIssue[]): boolean =>
    form.every(({ code, path }) => code !== 'invalid_type' || path.length > 0);
  const form = issue.code === 'invalid_union' && issue.errors.find(fits);
  if (!form) return issue;
  const inner = chiefIssue(form);
  return { path: [...issue.path, ...inner.path], message: inner.message };
}

export interface Fault {
  path: (string | number)[];
  /** What is wrong and the fix, with a full stop. */
  problem: string;
  /** The same after the field's name, as in "qubits[3].t1: give a number, not null." */
  text: string;
}

/** The value as the schema gives it. Otherwise throws what `errorOf` makes of the chief fault. */
export function validated<T>(schema: z.ZodType<T>, value: unknown, errorOf: (fault: Fault) => Error): T {
  const parsed = schema.safeParse(value, { error: wordsFor });
  if (parsed.success) return parsed.data;
  const { path, message } = chiefIssue(parsed.error.issues);
  const problem = /[.?]$/.test(message) ? message : `${message}.`;
  const text = path.length > 0 ? `${z.core.toDotPath(path)}: ${problem}` : problem;
  throw errorOf({ path: path.map((part) => (typeof part === 'number' ? part : String(part))), problem, text });
}
