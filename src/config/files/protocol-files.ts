// Reads the protocol and circuit files that a user names, and puts references in place of their paths. Only a client
// does this: a worker reads no path that a workflow names.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { InputError, suggest } from '../../common/errors.js';
import { type ProtocolDefinition, freezeFile, isCircuitText, isReference } from '../../experiment/frozen-files.js';
import { parseDataQubits, withDataNote } from '../../experiment/preparation/notes.js';
import { circuitText, preparationOf } from '../../experiment/preparation/preparation-of.js';
import { readDraft, readPreparation } from '../../experiment/preparation/validity.js';
import type { Protocol } from '../../experiment/protocol.js';
import { MAX_CIRCUIT_CHARACTERS } from '../../experiment/recipe-schema.js';
import { allProtocols, defaultRecipe } from '../../protocols/index.js';
import { meansNull } from '../input/scalars.js';
import { FieldError, type Path, withPathPrefix, withSource } from '../input/schema-reader.js';
import { valueUnder, withKeyChanged } from '../input/sections.js';
import { parseYaml } from '../input/yaml.js';
import { parseProtocol } from '../protocol.js';
import { findShippedProtocol, readProtocol } from '../recipe.js';
import { readCircuitText } from './circuits.js';
import { readTextFile } from './text.js';
import { warnOfFile } from './warnings.js';

const MAX_PROTOCOL_BYTES = 2 ** 20;

/** The file that a name means: from the first of `folders` that has it, or else from the working folder. */
function findFile(given: string, folders: readonly string[]): string | undefined {
  const paths = isAbsolute(given) ? [given] : [...folders.map((folder) => join(folder, given)), given];
  return paths.find((path) => existsSync(path) && !statSync(path).isDirectory());
}

/** A protocol's circuits are looked for beside it, and in a folder of its name there. */
export function readProtocolFile(path: string): ProtocolDefinition {
  const { value, lineOf } = parseYaml(readTextFile(path, MAX_PROTOCOL_BYTES), path);
  const stem = basename(path, extname(path));
  const files = new Map<string, string>();
  const textOf = (given: string, field: Path): string => {
    const file = findFile(given, [dirname(path), join(dirname(path), stem)]);
    if (!file) throw new FieldError(field, `there is no file ${given} beside this one.`);
    files.set(String(field.at(-1)), file);
    return readCircuitText(file, MAX_CIRCUIT_CHARACTERS);
  };
  const definition = withSource(
    (field) => `${path}, line ${lineOf(field)}`,
    () => parseProtocol(value, stem, textOf, (message) => warnOfFile(`${path}: ${message}`)),
  );
  const width = definition.stabilizers.length + definition.logical_x.length;
  for (const [name, qasm] of definition.circuits) {
    const source = files.get(name) ?? `${path}: ${name}`;
    readDraft(qasm, source, width).warnings.forEach(warnOfFile);
  }
  return definition;
}

/** A shipped name or a reference as it is, and a file as its reference. */
export function resolveProtocol(given: string, folders: readonly string[] = []): string {
  if (isReference(given) || findShippedProtocol(given)) return given;
  const path = findFile(given, folders);
  if (!path)
    throw new FieldError(
      ['protocol'],
      `there is no such file or shipped protocol as "${given}". ${suggest(
        given,
        allProtocols().map(({ name }) => name),
      )}`,
    );
  const definition = readProtocolFile(path);
  const reference = freezeFile(definition.name, definition);
  const protocol = readProtocol({ protocol: reference });
  for (const [circuit] of definition.circuits)
    warnOfCircuit(() => preparationOf(protocol, { ...defaultRecipe(protocol), circuit }));
  return reference;
}

/** The protocol that a command names, as a shipped name or a file; with none, the default. */
export function loadProtocol(given: string | undefined): Protocol {
  return withSource('', () => readProtocol({ protocol: given && resolveProtocol(given) }));
}

/** Tells the user what reading a circuit passed over. One that proves invalid is refused by whatever needs it. */
function warnOfCircuit(read: () => { warnings?: readonly string[] }): void {
  try {
    read().warnings?.forEach(warnOfFile);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** One of the protocol's names, a reference or a circuit's text as it is, and a file as its reference. `data` is as `--data` takes it. */
export function resolveCircuit(
  protocol: Protocol,
  given: string,
  {
    folders = [],
    mustBeValid = true,
    data,
  }: { folders?: readonly string[]; mustBeValid?: boolean; data?: string } = {},
): string {
  const isFile = !(
    meansNull(given) ||
    isCircuitText(given) ||
    isReference(given) ||
    Object.hasOwn(protocol.circuits ?? {}, given)
  );
  const path = isFile ? findFile(given, folders) : undefined;
  if (isFile && !path && /[./]/.test(given)) throw new FieldError(['circuit'], `there is no file ${given}.`);
  if (!path && data === undefined) return given;
  const source = path ?? (isCircuitText(given) ? 'circuit' : given);
  const text = path
    ? readCircuitText(path, MAX_CIRCUIT_CHARACTERS)
    : isCircuitText(given)
      ? given
      : circuitText(protocol, given);
  const qasm = withData(protocol, text, source, data);
  // Read here, so that a fault is told with the file's own path.
  if (mustBeValid) readPreparation(protocol, qasm, source).warnings?.forEach(warnOfFile);
  else {
    readDraft(qasm, source, protocol.state.code.dataQubits.length).warnings.forEach(warnOfFile);
    warnOfCircuit(() => readPreparation(protocol, qasm, source));
  }
  return freezeFile(basename(source), { qasm });
}

/** A circuit's text with the data qubits that `--data` names, if it names any. */
export function withData({ state }: Protocol, text: string, source: string, data: string | undefined): string {
  if (data === undefined) return text;
  const qubits = parseDataQubits(data, state.code.dataQubits.length, (problem) => {
    throw new InputError(`--data: ${problem}`);
  });
  return withDataNote(text, source, qubits);
}

/** A recipe, or changes to one of `protocol`, with references for its files. */
export function resolveRecipeFiles(recipe: unknown, folders: readonly string[] = [], protocol?: Protocol): unknown {
  const named = withKeyChanged(recipe, 'protocol', (given) =>
    typeof given === 'string' ? resolveProtocol(given, folders) : given,
  );
  return withKeyChanged(named, 'circuit', (given) =>
    typeof given === 'string' ? resolveCircuit(protocol ?? readProtocol(named), given, { folders }) : given,
  );
}

/** A rung file's content with references for its files. A circuit that is only searched may be invalid: it cannot win. */
export function resolveRungFiles(content: unknown, folders: readonly string[] = []): unknown {
  const started = withKeyChanged(content, 'bootstrap_incumbent', (recipe) =>
    withPathPrefix(['bootstrap_incumbent'], () => resolveRecipeFiles(recipe, folders)),
  );
  const resolveAll = (values: unknown): unknown => {
    if (!Array.isArray(values)) return values;
    const protocol = readProtocol(valueUnder(started, 'bootstrap_incumbent'), ['bootstrap_incumbent']);
    return withPathPrefix(['search_space', 'dimensions'], () =>
      values.map((given: unknown) =>
        typeof given === 'string' ? resolveCircuit(protocol, given, { folders, mustBeValid: false }) : given,
      ),
    );
  };
  return withKeyChanged(started, 'search_space', (space) =>
    withKeyChanged(space, 'dimensions', (dimensions) => withKeyChanged(dimensions, 'circuit', resolveAll)),
  );
}
