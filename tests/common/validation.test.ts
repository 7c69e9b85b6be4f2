import { expect, test } from 'vitest';
import { z } from 'zod';
import { validated } from '../../src/common/validation.js';

const schema = z.strictObject({
  shots: z.int().min(1),
  noise: z.enum(['aer', 'none']).optional(),
  names: z.array(z.string().regex(/^a/)).max(1).optional(),
  file: z.union([z.string(), z.object({ text: z.string() })]).optional(),
  own: z.number('in its own words').optional(),
});

test.each([
  [{}, 'shots: this key is missing. Give a number.'],
  [{ shot: 1 }, 'unknown key "shot". Did you mean "shots"?'],
  [{ shots: '1' }, 'shots: give a number, not "1".'],
  [{ shots: 1.5 }, 'shots: give a whole number, not 1.5.'],
  [{ shots: 0 }, 'shots: give a number of at least 1, not 0.'],
  [{ shots: 1, noise: 3 }, 'noise: give one of aer, none, not 3.'],
  [{ shots: 1, names: ['a', 'a'] }, 'names: give at most 1 item, not 2.'],
  [{ shots: 1, names: ['b'] }, 'names[0]: "b" is not in the form that is read here. Correct it.'],
  [{ shots: 1, file: [] }, 'file: give text or "key: value" pairs, not a list.'],
  [{ shots: 1, file: { text: 1 } }, 'file.text: give text, not 1.'],
  [{ shots: 1, own: null }, 'own: in its own words.'],
])('%j is refused in plain words', (value, message) => {
  expect(() => validated(schema, value, ({ text }) => new Error(text))).toThrow(new Error(message));
});
