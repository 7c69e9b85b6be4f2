// Reads OpenQASM 2 and 3. `statement-parser.ts` makes each statement's syntax tree, and `interpreter.ts` runs it.
import { InputError } from '../../common/errors.js';
import { type Circuit, bitCountOf } from '../circuit.js';
import { type ComputedBit, withResultsKept } from './computed-bits.js';
import { Interpreter } from './interpreter.js';
import { QASM_LIMITS } from './limits.js';
import { Source } from './source.js';
import { StatementParser } from './statement-parser.js';
import { Tokens } from './tokens.js';

export interface Program {
  circuit: Circuit;
  /** The circuit leaves these unset. It has bits beyond the `declaredBits` for any overwritten results that they need. */
  computedBits: ComputedBit[];
  declaredBits: number;
  /** Those of its registers, used or not; 0 if it names physical qubits. */
  declaredQubits: number;
  /** The line on which the statement of an operation starts, by its place in the circuit. */
  lineOf(place: number): number;
  /** What was passed over, or may not mean what its author meant. Each names its line. */
  warnings: string[];
}

/** A program as one- and two-qubit gates, measurements, resets, delays, barriers and `if`. `name` names it in messages. */
export function parseQasm(text: string, name: string): Circuit {
  const { circuit, computedBits } = parseProgram(text, name);
  if (computedBits.length === 0) return circuit;
  throw new InputError(`${name} sets a bit from other bits. Only "simulate", "compile" and preparations take that.`);
}

/** `nativeGates` are those of a device that is to run it as written. Its `rzz` is then not written out. */
export function parseProgram(text: string, name: string, nativeGates: readonly string[] = []): Program {
  if (text.length > QASM_LIMITS.characters) {
    throw new InputError(`${name} is past the limit of ${QASM_LIMITS.characters} characters. Shorten the circuit.`);
  }
  const source = new Source(text, name);
  const tokens = new Tokens(source);
  if (tokens.next.kind === 'end') tokens.unexpected('an OpenQASM program');
  const parser = new StatementParser(tokens);
  const interpreter = new Interpreter(source, nativeGates);
  const { operations, registers } = interpreter;
  const offsets: number[] = [];
  for (let statement = parser.next(), isRunning = true; statement; statement = parser.next()) {
    isRunning &&= interpreter.runTopLevel(statement);
    while (offsets.length < operations.length) offsets.push(statement.offset);
  }
  const declared = { registers: registers.bitRegisters, operations };
  const needed = new Set([...registers.computed.values()].flatMap(({ results }) => results));
  const { circuit, bits } = withResultsKept(declared, (result) => needed.has(result));
  return {
    circuit,
    computedBits: [...registers.computed].map(([bit, { results, isInverted }]) => ({
      bit,
      bits: results.map((result) => bits[result]),
      isInverted,
    })),
    declaredBits: bitCountOf(declared),
    declaredQubits: registers.declaredQubits,
    lineOf: (place) => source.positionOf(offsets[place] ?? 0).line,
    warnings: source.warnings,
  };
}
