// Reads a recipe, or changes to one, as people write them: in a rung file, in `--set`, in a proposal or in a program.
import type { z } from 'zod';
import { InputError, suggest } from '../common/errors.js';
import { isAbstractDevice } from '../devices/abstract.js';
import { canonicalDeviceName } from '../devices/shipped.js';
import { freezeFile, isReference, withCircuitReference } from '../experiment/frozen-files.js';
import { circuitText } from '../experiment/preparation/preparation-of.js';
import type { Protocol } from '../experiment/protocol.js';
import { changesSchema, fieldSchemas } from '../experiment/recipe-schema.js';
import { BACKEND_FIELDS, type ProtocolFields, type Recipe, type Value, withChanges } from '../experiment/recipe.js';
import { DEFAULT_PROTOCOL, allProtocols, defaultRecipe, protocolOf } from '../protocols/index.js';
import { nameKey } from './input/scalars.js';
import { FieldError, type Path, readBySchema, withPathPrefix, withSource } from './input/schema-reader.js';
import { isSection, valueUnder, withKeyChanged } from './input/sections.js';
import { parseProtocol } from './protocol.js';

/** The name of the shipped protocol that is meant, however it is spelt. */
export function findShippedProtocol(given: string): string | undefined {
  return allProtocols().find(({ name }) => nameKey(name) === nameKey(given))?.name;
}

/** The value of `protocol` for a shipped name, a reference, or a definition that is given in place. */
function protocolNameOf(given: unknown, path: Path): string {
  if (isSection(given)) {
    const definition = withPathPrefix([...path, 'protocol'], () => parseProtocol(given));
    return freezeFile(definition.name, definition);
  }
  const name = isReference(given) ? given : findShippedProtocol(String(given));
  if (name) return name;
  const fix = /[./]/.test(String(given))
    ? 'No file is read here, so give its content in place.'
    : suggest(
        String(given),
        allProtocols().map((each) => each.name),
      );
  throw new FieldError([...path, 'protocol'], `unknown value ${JSON.stringify(given)}. ${fix}`);
}

/** The protocol that a recipe names, which decides how its other fields are read. `path` leads to the recipe. */
export function readProtocol(recipe: unknown, path: Path = []): Protocol {
  const given = valueUnder(recipe, 'protocol');
  return given === undefined ? DEFAULT_PROTOCOL : protocolOf({ protocol: protocolNameOf(given, path) });
}

/** Refuses a name that is none of the protocol's circuits. */
export function checkCircuitName(protocol: Protocol, circuit: Value | undefined, path: Path): void {
  try {
    if (typeof circuit === 'string') circuitText(protocol, circuit);
  } catch (error) {
    throw error instanceof InputError ? new FieldError(path, error.message) : error;
  }
}

/** Checked changes in the form that is stored: each device under its one name, a circuit's text as its reference, and no `rung` or `protocol`. An abstract device brings `uniform` noise, unless they name another. */
export function normaliseChanges({ rung, protocol, ...fields }: Record<string, unknown>): Partial<Recipe> {
  const changes = fields as Partial<Recipe>;
  for (const field of BACKEND_FIELDS) {
    const name = changes[field];
    if (name) changes[field] = canonicalDeviceName(name);
  }
  if (isAbstractDevice(changes.target_backend ?? '')) changes.noise_model ??= 'uniform';
  return withCircuitReference(changes);
}

/** Checks changes to a recipe of `protocol`, such as `{"optimization_level": 3}`. An error's message starts with `source`. */
export function parseChanges(protocol: ProtocolFields, value: unknown, source = ''): Partial<Recipe> {
  return withSource(source, () => {
    const given = valueUnder(value, 'protocol');
    if (given !== undefined && protocolNameOf(given, []) !== protocol.name) {
      const fix = "Name another in a rung file's bootstrap_incumbent.";
      throw new FieldError(
        ['protocol'],
        `the other fields are those of ${protocol.name}, so it cannot change here. ${fix}`,
      );
    }
    return normaliseChanges(
      readBySchema(
        changesSchema(protocol),
        withKeyChanged(value, 'protocol', () => protocol.name),
      ),
    );
  });
}

/** Checks a whole recipe, and gives the fields that it leaves out their defaults. */
export function parseRecipe(value: unknown, source: string): Recipe {
  const protocol = withSource(source, () => readProtocol(value));
  return withChanges(defaultRecipe(protocol), parseChanges(protocol, value, source));
}

/** Reads `--set` arguments such as "shots=1_000" and "initial_layout=[3,4,5,6]". The last for a field stands. */
export function parseSets(protocol: ProtocolFields, sets: readonly string[]): Partial<Recipe> {
  const changes = sets.map((set) => parseSet(protocol, set));
  // A model that was asked for stands, wherever it comes, against the one that an abstract device brings.
  return Object.assign({}, ...changes, ...changes.filter((each) => !('target_backend' in each)));
}

/** The two sides of a `--set` argument, with any quotes around the value removed. */
export function splitSet(set: string): { key: string; value: string } {
  const equals = set.indexOf('=');
  if (equals < 1) throw new InputError(`--set ${set}: expected field=value, such as optimization_level=3.`);
  const key = set.slice(0, equals).trim();
  const value = set
    .slice(equals + 1)
    .trim()
    .replace(/^(["'])(.*)\1$/s, '$2');
  return { key, value };
}

function parseSet(protocol: ProtocolFields, set: string): Partial<Recipe> {
  const { key, value: text } = splitSet(set);
  const schema = valueUnder(fieldSchemas(protocol), key) as z.ZodType | undefined;
  const takesText = schema === undefined || schema.safeParse(text).success;
  return parseChanges(protocol, { [key]: takesText ? text : (listIn(text, schema) ?? text) }, '--set');
}

/** The items of "[1, 2]", "(1, 2)", "1,2" or "1 2", for a field that takes lists. */
function listIn(text: string, schema: z.ZodType): string[] | undefined {
  const issue = schema.safeParse([]).error?.issues[0];
  if ((issue && issue.code !== 'too_small') || !/^[[(\d+-]|,/.test(text)) return undefined;
  const inside = text
    .replace(/^\[(.*)\]$|^\((.*)\)$/s, '$1$2')
    .trim()
    .replace(/,$/, '');
  return inside === '' ? [] : inside.split(inside.includes(',') ? ',' : /\s+/);
}
