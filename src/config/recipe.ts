import { z } from 'zod';
import { canonicalDeviceName } from '../devices/shipped.js';
import { RECIPE_FIELDS } from '../experiment/recipe-schema.js';
import { BACKEND_FIELDS, type Recipe } from '../experiment/recipe.js';
import { FIELDS, sameValue, showValue } from '../ratchet/space.js';
import { readBySchema, withSource } from './input/schema-reader.js';

/** Some fields of a recipe. The original's recipes also carry `rung`, which is no part of their identity. */
export const CHANGES = z.strictObject({ ...RECIPE_FIELDS, rung: z.int().min(0) }).partial();

/** Checked changes in the form that is stored: each device under its one name, and no `rung`. */
export function tidyChanges({ rung, ...changes }: z.output<typeof CHANGES>): Partial<Recipe> {
  for (const field of BACKEND_FIELDS) {
    const name = changes[field];
    if (name) changes[field] = canonicalDeviceName(name);
  }
  return changes;
}

/** Checks changes to a recipe, such as `{"verification": "z_only"}`. A fault's message starts with `source`. */
export function parseChanges(value: unknown, source = ''): Partial<Recipe> {
  return withSource(
    () => source,
    () => tidyChanges(readBySchema(CHANGES, value)),
  );
}

/** Such as "verification: both -> z_only, optimization_level: 2 -> 3". */
export function describeMutation(from: Recipe, to: Recipe): string {
  const changed = FIELDS.filter((field) => field !== 'notes' && !sameValue(from[field], to[field]));
  const parts = changed.map((field) => `${field}: ${showValue(from[field])} -> ${showValue(to[field])}`);
  return parts.join(', ') || 'no change';
}
