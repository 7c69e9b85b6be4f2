// Reads a protocol as people write one: in a file of its own, or in place in a rung file or a workflow's input.
import { z } from 'zod';
import { DefinitionError } from '../common/errors.js';
import { type Amplitude, EncodedState } from '../experiment/code/encoded-state.js';
import { StabilizerCode } from '../experiment/code/stabilizer-code.js';
import { type ProtocolDefinition, isQasm } from '../experiment/frozen-files.js';
import { meansNull, nameKey, numberIn } from './input/scalars.js';
import { FieldError, type Path, readBySchema } from './input/schema-reader.js';
import { isSection, valueUnder } from './input/sections.js';

/** The simulator holds the data and an ancilla or two at once. */
const MAX_DATA_QUBITS = 10;

const operators = z.array(z.string().min(1).max(100)).max(MAX_DATA_QUBITS);
const part = z.number().min(-1e100).max(1e100);

const codeSchema = z.strictObject({
  name: z.string().min(1).max(60).optional(),
  description: z.string().max(2000).optional(),
  stabilizers: operators.default([]),
  logical_x: operators.min(1),
  logical_z: operators.min(1),
});

/** A leading +, a typographic minus, spaces and small letters are all read. */
function tidyOperator(text: string): string {
  return text.replace(/\s/g, '').replace(/^\+/, '').replace(/^[−–]/, '-').toUpperCase();
}

function readAmplitudes(value: unknown): Amplitude[] {
  if (!Array.isArray(value)) throw new FieldError(['state'], 'expected a list of amplitudes, such as [1, 1, 1, 0].');
  return value.map((item: unknown, index): Amplitude => {
    const parts = [item].flat().map((text) => (typeof text === 'string' ? numberIn(text.trim()) : text));
    const parsed = z
      .array(part)
      .length(Array.isArray(item) ? 2 : 1)
      .safeParse(parts);
    if (parsed.success) return Array.isArray(item) ? [parsed.data[0], parsed.data[1]] : parsed.data[0];
    throw new FieldError(['state', index], `expected a number or [re, im], not ${JSON.stringify(item)}.`);
  });
}

function readCircuits(value: unknown, textOf: (given: string, path: Path) => string): ProtocolDefinition['circuits'] {
  if (value == null) return [];
  if (!isSection(value))
    throw new FieldError(['circuits'], 'expected "name: file" pairs, such as { plain: plain.qasm }.');
  return Object.entries(value).map(([name, given]) => {
    if (!/^[A-Za-z][\w-]{0,59}$/.test(name) || meansNull(name)) {
      throw new FieldError(
        ['circuits', name],
        'start a name with a letter, and use letters, digits, _ and -. It cannot be "none".',
      );
    }
    if (typeof given !== 'string') throw new FieldError(['circuits', name], 'expected the name of an OpenQASM file.');
    return [name, isQasm(given) ? given : textOf(given, ['circuits', name])];
  });
}

function refuseFile(_given: string, path: Path): never {
  throw new FieldError(path, "no file is read here. Give the circuit's OpenQASM itself.");
}

/** Throws FieldError. `textOf` reads a circuit that is given by its file's name. */
export function parseProtocol(
  value: unknown,
  defaultName = 'protocol',
  textOf: (given: string, path: Path) => string = refuseFile,
): ProtocolDefinition {
  if (!isSection(value)) throw new FieldError([], 'expected the keys stabilizers, logical_x, logical_z and state.');
  const isApart = (key: string): boolean => ['state', 'circuits'].includes(nameKey(key));
  const rest = Object.fromEntries(Object.entries(value).filter(([key]) => !isApart(key)));
  const { name = defaultName, ...read } = readBySchema(codeSchema, rest);
  const [stabilizers, logical_x, logical_z] = [read.stabilizers, read.logical_x, read.logical_z].map((each) =>
    each.map(tidyOperator),
  );
  if (stabilizers.length + logical_x.length > MAX_DATA_QUBITS) {
    throw new FieldError(
      ['stabilizers'],
      `a code may have ${MAX_DATA_QUBITS} data qubits, which exact simulation can hold.`,
    );
  }
  const state = readAmplitudes(valueUnder(value, 'state'));
  try {
    new EncodedState(new StabilizerCode({ stabilizers, logical_x, logical_z }), state);
  } catch (error) {
    throw error instanceof DefinitionError ? new FieldError(error.path, error.message) : error;
  }
  return {
    name,
    stabilizers,
    logical_x,
    logical_z,
    state,
    circuits: readCircuits(valueUnder(value, 'circuits'), textOf),
  };
}
