// The protocols by name. The rest of the program reaches a protocol through this file alone.
import { InputError, suggest } from '../common/errors.js';
import type { Protocol } from '../experiment/protocol.js';
import { type Recipe, defaultFields, hashRecipe } from '../experiment/recipe.js';
import { T_422 } from './t-422/index.js';

/** The protocol of a recipe that names none. */
export const DEFAULT_PROTOCOL = T_422;

const protocols = new Map<string, Protocol>();

/** Makes a protocol known to this thread. One that ships is registered below, so that every thread knows it. */
export function registerProtocol(protocol: Protocol): void {
  if (protocols.has(protocol.name)) throw new Error(`There is a protocol named "${protocol.name}" already.`);
  const taken = Object.keys(protocol.fields).find(
    (field) => field === 'protocol' || field in defaultFields({ fields: {} }),
  );
  if (taken)
    throw new Error(`${protocol.name}: every recipe has a field "${taken}" already. Give this one another name.`);
  protocols.set(protocol.name, protocol);
}

registerProtocol(T_422);

export function allProtocols(): Protocol[] {
  return [...protocols.values()];
}

export function protocolOf({ protocol: name = DEFAULT_PROTOCOL.name }: { protocol?: string }): Protocol {
  const protocol = protocols.get(name);
  if (protocol) return protocol;
  throw new InputError(`There is no protocol "${name}". ${suggest(name, [...protocols.keys()])}`);
}

/** A protocol's recipe with every field at its default. */
export function defaultRecipe(protocol: Protocol): Recipe {
  return protocol === DEFAULT_PROTOCOL
    ? defaultFields(protocol)
    : { protocol: protocol.name, ...defaultFields(protocol) };
}

export const DEFAULT_RECIPE = defaultRecipe(DEFAULT_PROTOCOL);

/** A recipe's identity: 16 hexadecimal digits, equal for recipes that ask for the same experiment. */
export function fingerprintOf(recipe: Recipe): string {
  return hashRecipe(protocolOf(recipe), recipe);
}
