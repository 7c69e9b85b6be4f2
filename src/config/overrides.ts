// `--set` for any key of a rung file, and `--device` for all that names a device.
import { z } from 'zod';
import { distinct } from '../common/collections.js';
import { InputError, suggest } from '../common/errors.js';
import type { Protocol } from '../experiment/protocol.js';
import { BACKEND_FIELDS, type Recipe } from '../experiment/recipe.js';
import { type RungConfig, rungProtocol, rungSchema } from '../ratchet/rung/config.js';
import { nameKey } from './input/scalars.js';
import type { Path } from './input/schema-reader.js';
import { valueUnder } from './input/sections.js';
import { parseYaml } from './input/yaml.js';
import { parseSets, readProtocol, splitSet } from './recipe.js';

export interface Override {
  /** As it was typed. */
  text: string;
  /** Set by a prefix such as "rung2.", which holds it to that rung. */
  rung: number | null;
  /** Without that prefix. */
  key: string;
  value: string;
}

export function parseOverride(text: string): Override {
  const { key, value } = splitSet(text);
  const [, rung, rest] = /^rung(\d+)\.(.+)$/i.exec(key) ?? [];
  return { text, rung: rung ? Number(rung) : null, key: rest ?? key, value };
}

function unwrapped(schema: z.core.$ZodType): z.core.$ZodType {
  const isWrapper =
    schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault || schema instanceof z.ZodOptional;
  return isWrapper ? unwrapped(schema.unwrap()) : schema;
}

interface Key {
  path: string[];
  schema: z.core.$ZodType;
}

function keysUnder(schema: z.core.$ZodType, path: string[] = []): Key[] {
  if (!(schema instanceof z.ZodObject)) return [];
  return Object.entries<z.ZodType>(schema.shape).flatMap(([name, field]) => {
    const key = { path: [...path, name], schema: unwrapped(field) };
    return [key, ...keysUnder(key.schema, key.path)];
  });
}

/** The key that a name stands for: its whole path, a field of the recipe, or the end of just one path. Null for none. */
function findKey(protocol: Protocol, { key, value, text }: Override): Key | null {
  const parts = key.split('.').map(nameKey);
  if (parts.join() === 'score' && !value.startsWith('{')) parts.push('name');
  const found = keysUnder(rungSchema(protocol)).filter(
    ({ path }) => path.slice(-parts.length).map(nameKey).join() === parts.join(),
  );
  const chosen =
    found.find(({ path }) => path.length === parts.length) ??
    found.find(({ path }) => path[0] === 'bootstrap_incumbent');
  if (chosen || found.length <= 1) return chosen ?? found.at(0) ?? null;
  throw new InputError(`--set ${text}: say which is meant: ${found.map(({ path }) => path.join('.')).join(' or ')}.`);
}

/** Where an override goes in a rung of this protocol; null if that has no such key. */
export function pathOf(protocol: Protocol, override: Override): string[] | null {
  return findKey(protocol, override)?.path ?? null;
}

/** The last part of each key that `--set` names, such as "step_budget". */
export function setKeys(protocol: Protocol, sets: readonly string[]): string[] {
  return sets.map(parseOverride).flatMap((override) => pathOf(protocol, override)?.at(-1) ?? []);
}

/** The values that `--set` gives to these fields of a rung's starting recipe. */
export function pinnedFields(protocol: Protocol, sets: readonly string[], fields: readonly string[]): Partial<Recipe> {
  const pins = sets.map(parseOverride).flatMap((override) => {
    const [section, field] = pathOf(protocol, override) ?? [];
    return section === 'bootstrap_incumbent' && fields.includes(field) ? `${field}=${override.value}` : [];
  });
  return parseSets(protocol, pins);
}

export function unknownKey(protocol: Protocol, { key }: Override): InputError {
  const keys = keysUnder(rungSchema(protocol)).filter(({ path }) => !path.includes('dimensions'));
  const names = distinct(keys.map(({ path }) => (key.includes('.') ? path.join('.') : path.at(-1)!)));
  const fix = suggest(key, names).replace(/^Choose from.*/, 'docs/rung-files.md lists the keys.');
  return new InputError(`--set: ${key}: unknown key. ${fix}`);
}

/** A list may be written without its brackets. A dimension that is set to nothing is no longer searched. */
function valueFor({ path, schema }: Key, { value, text }: Override): unknown {
  if (!(schema instanceof z.ZodArray || schema instanceof z.ZodObject)) return value;
  if (path.at(-2) === 'dimensions' && ['', '[]', 'null'].includes(value)) return undefined;
  const isBare = schema instanceof z.ZodArray && !value.startsWith('[');
  return parseYaml(isBare ? `[${value}]` : value, `--set ${text}`).value;
}

/** A copy of `section` with a value set. A section that the file leaves out is taken from `defaults`, so it keeps them. */
function withValueAt(section: unknown, defaults: unknown, [name, ...rest]: Path, value: unknown): object {
  const [own, filled] = [section, defaults].map((each) => valueUnder(each, String(name)));
  const others = Object.entries(section ?? {}).filter(([written]) => nameKey(written) !== nameKey(String(name)));
  const next = rest.length > 0 ? withValueAt(own ?? filled, filled, rest, value) : value;
  return Object.fromEntries(next === undefined ? others : [...others, [name, next]]);
}

/** A rung file's content with an override. `config` is what that content reads as. */
export function applyOverride(content: unknown, config: RungConfig, override: Override): object {
  const protocol = rungProtocol(config);
  const key = findKey(protocol, override)!;
  const [section, field] = key.path;
  if (section !== 'bootstrap_incumbent' || !field)
    return withValueAt(content, config, key.path, valueFor(key, override));
  // The recipe's defaults are left to be filled in, since `cheap_shots` decides one.
  return Object.entries(parseSets(protocol, [`${field}=${override.value}`])).reduce(
    (changed: object, [name, value]) => withValueAt(changed, {}, [section, name], value),
    content as object,
  );
}

/** A rung file's content with one device for all that it simulates. Searches and transfers over devices are dropped. */
export function withDevice(content: unknown, device: string): object {
  const changes: [Path, unknown][] = [
    [['bootstrap_incumbent', 'target_backend'], device],
    [['bootstrap_incumbent', 'noise_backend'], undefined],
    ...BACKEND_FIELDS.map((field): [Path, unknown] => [['search_space', 'dimensions', field], undefined]),
    [['transfer_backends'], undefined],
  ];
  return withValuesAt(content, changes);
}

function withValuesAt(content: unknown, changes: readonly [Path, unknown][]): object {
  return changes.reduce((changed: object, [path, value]) => withValueAt(changed, {}, path, value), content as object);
}

/** A rung file's content for another protocol. What only the old one had is dropped: its fields, circuits and qualities. */
export function withProtocol(content: unknown, config: RungConfig, given: unknown): object {
  const old = rungProtocol(config);
  const { name } = readProtocol({ protocol: given });
  if (name === old.name) return content as object;
  const fields = [...Object.keys(old.fields), 'circuit'];
  const qualities = Object.values(old.metrics).flatMap(({ quality }) => quality?.key ?? []);
  const isGiven = (section: string): boolean => valueUnder(valueUnder(content, 'score'), section) !== undefined;
  const dropped = [
    ...fields.flatMap((field) => [
      ['bootstrap_incumbent', field],
      ['search_space', 'dimensions', field],
    ]),
    ...['cheap_quality', 'expensive_quality']
      .filter(isGiven)
      .flatMap((section) => qualities.map((key) => ['score', section, key])),
  ];
  return withValuesAt(content, [
    ...dropped.map((path): [Path, unknown] => [path, undefined]),
    [['bootstrap_incumbent', 'protocol'], name],
  ]);
}
