// Reads OpenQASM 2 and 3. `statement-parser.ts` makes each statement's syntax tree, and `interpreter.ts` runs it.
import { InputError } from '../../common/errors.js';
import type { Circuit } from '../circuit.js';
import { Interpreter } from './interpreter.js';
import { QASM_LIMITS } from './limits.js';
import { Source } from './source.js';
import { StatementParser } from './statement-parser.js';
import { Tokens } from './tokens.js';

export interface Program {
  circuit: Circuit;
  /** Those of its registers, used or not; 0 if it names physical qubits. */
  declaredQubits: number;
  /** The line on which the statement of an operation starts, by its place in the circuit. */
  lineOf(place: number): number;
  /** What was passed over, or may not mean what its author meant. Each names its line. */
  warnings: string[];
}

/** A program as one- and two-qubit gates, measurements, resets, delays, barriers and `if`. `name` names it in messages. */
export function parseQasm(text: string, name: string): Circuit {
  return parseProgram(text, name).circuit;
}

/** `nativeGates` are those of a device that is to run it as written. Its `rzz` is then not written out. */
export function parseProgram(text: string, name: string, nativeGates: readonly string[] = []): Program {
  if (text.length > QASM_LIMITS.characters) {
    throw new InputError(`${name} is past the limit of ${QASM_LIMITS.characters} characters. Shorten the circuit.`);
  }
  const source = new Source(text, name);
  const tokens = new Tokens(source);
  if (tokens.next.kind === 'end') tokens.unexpected('an OpenQASM program');
  const [parser, interpreter] = [new StatementParser(tokens), new Interpreter(source, nativeGates)];
  const { operations, registers } = interpreter;
  const offsets: number[] = [];
  for (let statement = parser.next(), isRunning = true; statement; statement = parser.next()) {
    isRunning &&= interpreter.runTopLevel(statement);
    while (offsets.length < operations.length) offsets.push(statement.offset);
  }
  return {
    circuit: { registers: registers.bitRegisters, operations },
    declaredQubits: registers.declaredQubits,
    lineOf: (place) => source.positionOf(offsets[place] ?? 0).line,
    warnings: source.warnings,
  };
}
