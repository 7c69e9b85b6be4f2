// Reads a protocol as people write one: in a file of its own, or in place in a rung file or a workflow's input.
import { z } from 'zod';
import { mapValues } from '../common/collections.js';
import { DefinitionError } from '../common/errors.js';
import { EncodedState, type LogicalState } from '../experiment/code/encoded-state.js';
import { type CodeOperators, StabilizerCode } from '../experiment/code/stabilizer-code.js';
import { type ProtocolDefinition, isCircuitText } from '../experiment/frozen-files.js';
import { meansNull } from './input/scalars.js';
import { FieldError, type Path, readBySchema } from './input/schema-reader.js';
import { isSection } from './input/sections.js';
import { PAULI_ORDERS, readOperators } from './protocol-code.js';
import { OPERATOR_KEYS, type WrittenOperator, readWrittenOperators } from './protocol-operators.js';
import { readState } from './protocol-state.js';

/** The keys of `z.unknown()` have readers of their own. */
const protocolSchema = z.strictObject({
  name: z.string().min(1).max(60).optional(),
  description: z.string().max(2000).optional(),
  pauli_order: z.enum(PAULI_ORDERS).optional(),
  ...mapValues(OPERATOR_KEYS, () => z.unknown().optional()),
  state: z.unknown().optional(),
  circuits: z.unknown().optional(),
});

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
    if (typeof given !== 'string')
      throw new FieldError(['circuits', name], 'expected the name of an OpenQASM or Stim file.');
    return [name, isCircuitText(given) ? given : textOf(given, ['circuits', name])];
  });
}

function refuseFile(_given: string, path: Path): never {
  throw new FieldError(path, "no file is read here. Give the circuit's OpenQASM itself.");
}

function readTarget(
  written: readonly WrittenOperator[],
  order: (typeof PAULI_ORDERS)[number] | undefined,
  stateValue: unknown,
  warn: (message: string) => void,
): CodeOperators & { state: LogicalState } {
  const given = stateValue == null ? undefined : readState(stateValue);
  const basis = (['zero', 'plus'] as const).find((name) => [given].flat().every((each) => each === name));
  try {
    const operators = readOperators(written, order, basis, warn);
    // A missing state is told of only now, since the operators may show that the file means something else.
    const named = given ?? readState(stateValue);
    const state = typeof named === 'string' ? operators.logical_x.map(() => named) : named;
    new EncodedState(new StabilizerCode(operators), state);
    return { ...operators, state };
  } catch (error) {
    throw error instanceof DefinitionError ? new FieldError(error.path, error.message) : error;
  }
}

/** Throws FieldError. `textOf` reads a circuit that is given by its file's name, and `warn` is told what was assumed. */
export function parseProtocol(
  value: unknown,
  defaultName = 'protocol',
  textOf: (given: string, path: Path) => string = refuseFile,
  warn: (message: string) => void = () => {},
): ProtocolDefinition {
  if (!isSection(value)) throw new FieldError([], 'expected the keys stabilizers, logical_x, logical_z and state.');
  const {
    name = defaultName,
    pauli_order,
    state,
    circuits,
    description: _,
    ...operators
  } = readBySchema(protocolSchema, value);
  return {
    name,
    ...readTarget(readWrittenOperators(operators), pauli_order, state, warn),
    circuits: readCircuits(circuits, textOf),
  };
}
