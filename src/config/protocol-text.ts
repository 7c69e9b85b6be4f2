// A protocol and a circuit that come as text, from the dashboard or a workflow's input, where no file is read.
import { InputError, suggest } from '../common/errors.js';
import { freezeFile } from '../experiment/frozen-files.js';
import type { Protocol } from '../experiment/protocol.js';
import { protocolOf } from '../protocols/index.js';
import { withSource } from './input/schema-reader.js';
import { withKeyChanged } from './input/sections.js';
import { parseYaml } from './input/yaml.js';
import { parseProtocol } from './protocol.js';

/** Whether a value is a protocol file's text, and not a name for one. */
export function isProtocolText(value: unknown): value is string {
  return typeof value === 'string' && /\n|:\s|^\s*\{/.test(value);
}

/** A protocol file names its circuits' files, which cannot be read here. Beside a circuit of the user's, none is needed. */
export function readProtocolText(text: string, source: string, hasOwnCircuit: boolean): Protocol {
  const { value, lineOf } = parseYaml(text, source);
  const definition = withSource(
    (field) => `${source}, line ${lineOf(field)}`,
    () => parseProtocol(hasOwnCircuit ? withKeyChanged(value, 'circuits', () => ({})) : value),
  );
  return protocolOf({ protocol: freezeFile(definition.name, definition) });
}

/** A recipe, or changes to one, with a reference in place of its protocol's text. */
export function withProtocolReference(recipe: unknown, source: string): unknown {
  return withKeyChanged(recipe, 'protocol', (given) =>
    isProtocolText(given) ? readProtocolText(given, `${source}.protocol`, false).name : given,
  );
}

export function checkListedCircuit({ circuits = {} }: Protocol, name: string): string {
  if (Object.hasOwn(circuits, name)) return name;
  const fix = /[./]/.test(name)
    ? "No file is read here, so give the circuit's text."
    : suggest(name, Object.keys(circuits));
  throw new InputError(`The protocol has no circuit named "${name}". ${fix}`.trim());
}
