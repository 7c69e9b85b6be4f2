// The circuit that a recipe stands for: the one that its `circuit` field names, or else the one that its protocol generates.
import { memoised } from '../../common/collections.js';
import { InputError, suggest } from '../../common/errors.js';
import { isReference, qasmOf } from '../frozen-files.js';
import { type Preparation, type Protocol, registersOf, syndromeSizeOf } from '../protocol.js';
import type { Recipe } from '../recipe.js';
import type { TrackedCircuit } from './tracking.js';
import { readPreparation } from './validity.js';
import { detectorsOf } from './written.js';

/** Reading a circuit includes a simulation, so each is read once. A refusal is kept too. */
const readCircuits = memoised((_protocol: Protocol) => new Map<string, Preparation | InputError>());

/** The text that a value of the `circuit` field stands for. */
export function circuitText({ name, circuits = {} }: Protocol, circuit: string): string {
  if (isReference(circuit)) return qasmOf(circuit);
  if (Object.hasOwn(circuits, circuit)) return circuits[circuit];
  const names = Object.keys(circuits);
  const fix = names.length > 0 ? `${suggest(circuit, names)} Or name` : 'Name';
  throw new InputError(`${name} has no circuit named "${circuit}". ${fix} an OpenQASM or Stim file.`);
}

/** Throws InputError for a circuit that is unknown or no valid preparation. */
export function preparationOf(protocol: Protocol, recipe: Recipe): Preparation {
  const { circuit } = recipe;
  if (!circuit) return protocol.prepare(recipe);
  const known = readCircuits(protocol);
  if (!known.has(circuit)) {
    const text = circuitText(protocol, circuit);
    try {
      known.set(circuit, readPreparation(protocol, text, circuit));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      known.set(circuit, error);
    }
  }
  const found = known.get(circuit)!;
  if (found instanceof InputError) throw found;
  return found;
}

/** The syndrome bits that must be 0 for a shot of this recipe to be accepted. */
export function postselectionMask(protocol: Protocol, recipe: Recipe): number {
  const preparation = preparationOf(protocol, recipe);
  return preparation.postselected ?? 2 ** syndromeSizeOf(preparation) - 1;
}

/** Whether the recipe measures a check and then accepts the shots that fail it. A written circuit heeds all its syndrome. */
export function ignoresCheck(protocol: Protocol, recipe: Recipe): boolean {
  return !recipe.circuit && postselectionMask(protocol, recipe) !== 2 ** syndromeSizeOf(protocol.prepare(recipe)) - 1;
}

/** Its own operations, before they are compiled, with every check heeded. */
export function uncompiledCircuitOf(preparation: Preparation): TrackedCircuit {
  const { encoder, checks, outputQubits, written } = preparation;
  const detectors = detectorsOf(written ?? { registers: registersOf(preparation) });
  return { body: [...encoder, ...checks], dataQubits: outputQubits, detectors, frame: written?.frame ?? [] };
}
