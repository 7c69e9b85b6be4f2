import { canonicalJson } from '../common/hash.js';
import { RECIPE_FIELDS } from '../experiment/recipe-schema.js';
import { BACKEND_FIELDS, type Recipe, type RecipeField } from '../experiment/recipe.js';

export type Value = Recipe[RecipeField];

/** The values to try for each field. The order of the values counts; the order of the keys never does. */
export type Dimensions = { [Field in RecipeField]?: Recipe[Field][] };

export interface Axis {
  field: RecipeField;
  values: readonly Value[];
}

export const FIELDS = Object.keys(RECIPE_FIELDS) as RecipeField[];

/** The fields that can change a score: never `notes`, and no backend where `transferBackends` stand in for them. */
export function effectiveFields(transferBackends: readonly string[]): RecipeField[] {
  const idle: readonly RecipeField[] = transferBackends.length > 0 ? ['notes', ...BACKEND_FIELDS] : ['notes'];
  return FIELDS.filter((field) => !idle.includes(field));
}

/** The dimensions worth searching, in the order of the recipe's fields. */
export function axesOf(dimensions: Dimensions, transferBackends: readonly string[] = []): Axis[] {
  return effectiveFields(transferBackends)
    .map((field) => ({ field, values: dimensions[field] ?? [] }))
    .filter(({ values }) => values.length > 0);
}

export function spaceSize(axes: readonly Axis[]): number {
  return axes.reduce((size, { values }) => size * values.length, 1);
}

export function sameValue(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
  return a === b || (typeof a === 'object' && canonicalJson(a) === canonicalJson(b));
}

export function showValue(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** The values of an axis other than the recipe's own. */
export function alternativesOn({ field, values }: Axis, recipe: Recipe): Value[] {
  return values.filter((value) => !sameValue(value, recipe[field]));
}

/** A copy of `recipe` with one field changed. The value must come from that field's axis. */
export function withValue(recipe: Recipe, field: RecipeField, value: Value): Recipe {
  return { ...recipe, [field]: value };
}
