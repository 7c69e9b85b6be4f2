import { canonicalJson } from '../common/hash.js';
import { isFoundCircuit } from '../experiment/frozen-files.js';
import type { Protocol } from '../experiment/protocol.js';
import {
  BACKEND_FIELDS,
  type Dimensions,
  type ProtocolFields,
  type Recipe,
  type Value,
  fieldNames,
  fieldValue,
} from '../experiment/recipe.js';
import { protocolFieldsOf } from '../protocols/index.js';

export interface Axis {
  field: string;
  values: readonly Value[];
}

/** The fields that can change a score: never `notes`, and no backend where `transferBackends` stand in for them. */
export function effectiveFields(protocol: Protocol, transferBackends: readonly string[]): string[] {
  const idle: readonly string[] = transferBackends.length > 0 ? ['notes', ...BACKEND_FIELDS] : ['notes'];
  return fieldNames(protocol).filter((field) => !idle.includes(field));
}

/** The dimensions worth searching, in the order of the recipe's fields. */
export function axesOf(protocol: Protocol, dimensions: Dimensions, transferBackends: readonly string[] = []): Axis[] {
  return effectiveFields(protocol, transferBackends)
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
  return values.filter((value) => !sameValue(value, fieldValue(recipe, field)));
}

/** A copy of `recipe` with one field changed. The value must come from that field's axis. */
export function withValue(recipe: Recipe, field: string, value: Value): Recipe {
  return { ...recipe, [field]: value };
}

/** The fields other than `notes` in which two recipes of one protocol differ. */
export function changedFields(from: Recipe, to: Recipe): string[] {
  return fieldNames(protocolFieldsOf(to)).filter(
    (field) => field !== 'notes' && !sameValue(fieldValue(from, field), fieldValue(to, field)),
  );
}

/** Such as "layout_method: sabre -> dense, optimization_level: 2 -> 3". */
export function describeMutation(from: Recipe, to: Recipe): string {
  const parts = changedFields(from, to).map(
    (field) => `${field}: ${showValue(fieldValue(from, field))} -> ${showValue(fieldValue(to, field))}`,
  );
  return parts.join(', ') || 'no change';
}

/** Such as "optimization_level=2". */
export function showField(recipe: Recipe, field: string): string {
  return `${field}=${showValue(fieldValue(recipe, field))}`;
}

const COMMON_WORDS: Record<string, (value: string) => string> = {
  optimization_level: (level) => `optimization level ${level}`,
  layout_method: (method) => `${method} layout`,
  routing_method: (method) => `${method} routing`,
  circuit: (name) =>
    name === 'null' ? 'a generated circuit' : isFoundCircuit(name) ? 'a new circuit' : `the circuit ${name}`,
  heralded: (isOn) => (isOn === 'true' ? 'heralded' : 'not heralded'),
  dynamical_decoupling: (name) => (name === 'none' ? 'no decoupling' : `${name.toUpperCase()} decoupling`),
  target_backend: (device) => device,
  shots: (count) => `${count} shots`,
};

/** A field's value as a sentence names it, such as "the line encoder". */
export function fieldInWords(protocol: ProtocolFields, field: string, value: Value): string {
  const text = showValue(value);
  return protocol.fields[field]?.inWords?.(text) ?? COMMON_WORDS[field]?.(text) ?? `${field}=${text}`;
}
