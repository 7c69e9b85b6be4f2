// Reads the protocol and circuit files that a user names, and puts references in place of their paths. Only a client
// does this: a worker reads no path that a workflow names.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { suggest } from '../../common/errors.js';
import { type ProtocolDefinition, freezeFile, isQasm, isReference } from '../../experiment/frozen-files.js';
import { readPreparation } from '../../experiment/preparation/validity.js';
import { readWrittenCircuit } from '../../experiment/preparation/written.js';
import type { Protocol } from '../../experiment/protocol.js';
import { MAX_CIRCUIT_CHARACTERS } from '../../experiment/recipe-schema.js';
import { allProtocols } from '../../protocols/index.js';
import { meansNull } from '../input/scalars.js';
import { FieldError, withPathPrefix, withSource } from '../input/schema-reader.js';
import { valueUnder, withKeyChanged } from '../input/sections.js';
import { parseYaml } from '../input/yaml.js';
import { parseProtocol } from '../protocol.js';
import { findShippedProtocol, readProtocol } from '../recipe.js';
import { parseCircuit, readCircuitText } from './circuits.js';
import { readTextFile } from './text.js';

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
  const definition = withSource(
    (field) => `${path}, line ${lineOf(field)}`,
    () =>
      parseProtocol(value, stem, (given, field) => {
        const file = findFile(given, [dirname(path), join(dirname(path), stem)]);
        if (!file) throw new FieldError(field, `there is no file ${given} beside this one.`);
        files.set(String(field.at(-1)), file);
        return readCircuitText(file, MAX_CIRCUIT_CHARACTERS);
      }),
  );
  const width = definition.stabilizers.length + definition.logical_x.length;
  for (const [name, qasm] of definition.circuits) {
    const source = files.get(name) ?? `${path}: ${name}`;
    parseCircuit(qasm, source);
    readWrittenCircuit(qasm, source, width);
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
  return freezeFile(definition.name, definition);
}

/** One of the protocol's names, a reference or a circuit's text as it is, and a file as its reference. */
export function resolveCircuit(
  protocol: Protocol,
  given: string,
  folders: readonly string[] = [],
  mustBeValid = true,
): string {
  const isFile = !(
    meansNull(given) ||
    isQasm(given) ||
    isReference(given) ||
    Object.hasOwn(protocol.circuits ?? {}, given)
  );
  if (!isFile) return given;
  const path = findFile(given, folders);
  if (!path && /[./]/.test(given)) throw new FieldError(['circuit'], `there is no file ${given}.`);
  if (!path) return given;
  const qasm = readCircuitText(path, MAX_CIRCUIT_CHARACTERS);
  parseCircuit(qasm, path);
  // Read here, so that a fault is told with the file's own path.
  if (mustBeValid) readPreparation(protocol, qasm, path);
  else readWrittenCircuit(qasm, path, protocol.state.code.dataQubits.length);
  return freezeFile(basename(path), { qasm });
}

/** A recipe, or changes to one of `protocol`, with references for its files. */
export function resolveRecipeFiles(recipe: unknown, folders: readonly string[] = [], protocol?: Protocol): unknown {
  const named = withKeyChanged(recipe, 'protocol', (given) =>
    typeof given === 'string' ? resolveProtocol(given, folders) : given,
  );
  return withKeyChanged(named, 'circuit', (given) =>
    typeof given === 'string' ? resolveCircuit(protocol ?? readProtocol(named), given, folders) : given,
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
        typeof given === 'string' ? resolveCircuit(protocol, given, folders, false) : given,
      ),
    );
  };
  return withKeyChanged(started, 'search_space', (space) =>
    withKeyChanged(space, 'dimensions', (dimensions) => withKeyChanged(dimensions, 'circuit', resolveAll)),
  );
}
