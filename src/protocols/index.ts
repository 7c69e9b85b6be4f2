// The protocols by name. The rest of the program reaches a protocol through this file alone.
import { InputError, suggest } from '../common/errors.js';
import { definitionOf, isReference } from '../experiment/frozen-files.js';
import type { Protocol } from '../experiment/protocol.js';
import { type ProtocolFields, type Recipe, defaultFields, fieldNames, hashRecipe } from '../experiment/recipe.js';
import { defineProtocol } from './defined.js';
import { SHIPPED_DEFINITIONS } from './shipped.js';
import { T_422 } from './t-422/index.js';

/** The protocol of a recipe that names none. */
export const DEFAULT_PROTOCOL = T_422;

const protocols = new Map<string, Protocol>();

/** Makes a protocol known to this thread. One that ships is registered below, so that every thread knows it. */
export function registerProtocol(protocol: Protocol): void {
  if (protocols.has(protocol.name)) throw new Error(`There is a protocol named "${protocol.name}" already.`);
  const taken = Object.keys(protocol.fields).find(
    (field) => field === 'protocol' || fieldNames({ name: '', fields: {} }).includes(field),
  );
  if (taken)
    throw new Error(`${protocol.name}: every recipe has a field "${taken}" already. Give this one another name.`);
  protocols.set(protocol.name, protocol);
}

registerProtocol(T_422);
for (const definition of SHIPPED_DEFINITIONS) registerProtocol(defineProtocol(definition.name, definition));

/** Those that users brought, by reference. */
const brought = new Map<string, Protocol>();

/** Those that have a name: not the ones that users bring as files. */
export function allProtocols(): Protocol[] {
  return [...protocols.values()];
}

/** A reference must be known to this thread; see `loadFrozenFilesIn`. */
export function protocolOf({ protocol: name = DEFAULT_PROTOCOL.name }: { protocol?: string }): Protocol {
  if (isReference(name) && !brought.has(name)) brought.set(name, defineProtocol(name, definitionOf(name)));
  const protocol = protocols.get(name) ?? brought.get(name);
  if (protocol) return protocol;
  throw new InputError(`There is no protocol "${name}". ${suggest(name, [...protocols.keys()])}`);
}

const fieldsByReference = new Map<string, ProtocolFields>();

/** As much of a recipe's protocol as shapes its fields. That needs no file, so workflows and pages can ask for it. */
export function protocolFieldsOf(recipe: { protocol?: string }): ProtocolFields {
  const { protocol: name } = recipe;
  if (!isReference(name)) return protocolOf(recipe);
  if (!fieldsByReference.has(name)) fieldsByReference.set(name, { name, fields: {} });
  return fieldsByReference.get(name)!;
}

/** A protocol's recipe with every field at its default. Its circuit is the first that the protocol lists. */
export function defaultRecipe(protocol: ProtocolFields): Recipe {
  if (protocol === DEFAULT_PROTOCOL) return defaultFields(protocol);
  const listed = protocol.circuits && { circuit: Object.keys(protocol.circuits).at(0) ?? null, heralded: false };
  return { protocol: protocol.name, ...listed, ...defaultFields(protocol) };
}

export const DEFAULT_RECIPE = defaultRecipe(DEFAULT_PROTOCOL);

/** A recipe's identity: 16 hexadecimal digits, equal for recipes that ask for the same experiment. */
export function fingerprintOf(recipe: Recipe): string {
  return hashRecipe(protocolFieldsOf(recipe), recipe);
}
