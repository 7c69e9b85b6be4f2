// A user's circuit file: Stim, or OpenQASM with the files that it includes.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isStim } from '../../circuit/language.js';
import { QASM_LIMITS } from '../../circuit/qasm/limits.js';
import { type Program, parseProgram } from '../../circuit/qasm/parse.js';
import { Source } from '../../circuit/qasm/source.js';
import { isStandardInclude } from '../../circuit/qasm/statement-parser.js';
import { type Token, Tokens } from '../../circuit/qasm/tokens.js';
import { isNoisy, programOfStim } from '../../circuit/stim/program.js';
import { readStim } from '../../circuit/stim/read.js';
import { type StateCircuit, stateOfStim, toStateCircuit } from '../../experiment/tomography/state-circuit.js';
import { readTextFile } from './text.js';
import { warnOfFile } from './warnings.js';

const MAX_INCLUDES = 64;
const INCLUDE = /\binclude\s*["'“„‘]([^"'“”’\n]*)/g;

/** Each included file stands on the line of its `include`, so that the other lines keep their numbers. */
function withIncludes(path: string, maxCharacters: number, included: Set<string>): string {
  const text = readTextFile(path, maxCharacters);
  // A text is told from a name by its line break.
  if (included.size === 0 && isStim(text, path)) return text.includes('\n') ? text : `${text}\n`;
  const isWhole = [...text.matchAll(INCLUDE)].every(([, name]) => isStandardInclude(name));
  const isIncluded = included.size > 0;
  if (isWhole && !isIncluded) return text;
  const source = new Source(text, path);
  const tokens = new Tokens(source);
  const pieces: string[] = [];
  let copied = 0;
  let length = text.length;
  while (tokens.next.kind !== 'end') {
    const token: Token = tokens.take();
    const name = token.text === 'include' && tokens.next.text.slice(1, -1);
    if (name === false || isStandardInclude(name)) {
      if (isIncluded && token.kind === 'directive') source.refuse(token, 'Move this line to the main file.');
      if (isIncluded && token.text === 'OPENQASM') tokens.expectKind('number', 'a version');
      else if (isIncluded) pieces.push(`${token.text} `);
      continue;
    }
    const at = tokens.expectKind('string', 'a file name in quotes');
    const file = resolve(dirname(path), name);
    if (!existsSync(file))
      source.refuse(at, `There is no file ${name} beside this one. Put it there, or paste its gates.`);
    if (included.size >= MAX_INCLUDES) source.refuse(at, `This is past the limit of ${MAX_INCLUDES} included files.`);
    const inner = included.has(file) ? '' : withIncludes(file, maxCharacters, included.add(file));
    if ((length += inner.length) > maxCharacters)
      source.refuse(at, `This is past the limit of ${maxCharacters} characters.`);
    pieces.push(isIncluded ? '' : text.slice(copied, token.offset), inner);
    copied = at.offset + at.text.length;
  }
  return pieces.join('') + (isIncluded ? '' : text.slice(copied));
}

/** Text that needs no other file, so that a campaign can freeze it. */
export function readCircuitText(path: string, maxCharacters = QASM_LIMITS.characters): string {
  return withIncludes(path, maxCharacters, new Set());
}

/** A program in OpenQASM or Stim, with the user told of its warnings. A Stim file's noise is left out. */
export function parseCircuit(text: string, source: string, nativeGates: readonly string[] = []): Program {
  const program = isStim(text, source)
    ? programOfStim(readStim(text, source))
    : parseProgram(text, source, nativeGates);
  program.warnings.forEach(warnOfFile);
  return program;
}

export function hasOwnNoise(text: string, source: string): boolean {
  return isStim(text, source) && readStim(text, source).steps.some(isNoisy);
}

export function warnOfNoiseLeftOut(text: string, source: string): void {
  if (hasOwnNoise(text, source)) warnOfFile(`${source}: the noise that is written in it is left out.`);
}

/** The state that a file's circuit makes, for tomography. */
export function stateCircuitOf(text: string, source: string, { circuit, declaredQubits }: Program): StateCircuit {
  warnOfNoiseLeftOut(text, source);
  return (isStim(text, source) && stateOfStim(text, source)) || toStateCircuit(circuit, declaredQubits);
}
