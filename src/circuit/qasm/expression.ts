import { suggest } from '../../common/errors.js';
import { QASM_LIMITS } from './limits.js';
import type { Tokens } from './tokens.js';

/** An angle, given the values of the enclosing gate definition's parameters. */
export type Expression = (values: readonly number[]) => number;

const { PI, E } = Math;
const CONSTANTS = new Map(Object.entries({ pi: PI, π: PI, tau: 2 * PI, τ: 2 * PI, euler: E, ℇ: E }));
const { sin, cos, tan, asin, acos, atan, exp, log, sqrt } = Math;
const FUNCTIONS = new Map(
  Object.entries({ sin, cos, tan, arcsin: asin, arccos: acos, arctan: atan, exp, log, ln: log, sqrt }),
);

/** Operators that bind more tightly have a higher rank. A sign ranks between `*` and `**`. */
const OPERATORS = new Map<string, { rank: number; apply: (a: number, b: number) => number }>([
  ['+', { rank: 1, apply: (a, b) => a + b }],
  ['-', { rank: 1, apply: (a, b) => a - b }],
  ['*', { rank: 2, apply: (a, b) => a * b }],
  ['/', { rank: 2, apply: (a, b) => a / b }],
  ['**', { rank: 3, apply: (a, b) => a ** b }],
]);
const POWER_RANK = 3;

export function readNumber(tokens: Tokens, wanted: string): number {
  return Number(tokens.expectKind('number', wanted).text.replaceAll('_', ''));
}

export function readExpression(tokens: Tokens, parameters: readonly string[]): Expression {
  let terms = 0;

  function chain(leastRank: number, depth: number): Expression {
    let result = operand(depth);
    for (let op = OPERATORS.get(tokens.next.text); op && op.rank >= leastRank; op = OPERATORS.get(tokens.next.text)) {
      tokens.take();
      const [left, right, apply] = [result, chain(Math.min(op.rank + 1, POWER_RANK), depth + 1), op.apply];
      result = (values) => apply(left(values), right(values));
    }
    return result;
  }

  function bracketed(depth: number): Expression {
    tokens.expect('(');
    const inner = chain(1, depth + 1);
    tokens.expect(')');
    return inner;
  }

  function operand(depth: number): Expression {
    if (depth > QASM_LIMITS.nesting || ++terms > QASM_LIMITS.terms) {
      const limits = `${QASM_LIMITS.terms} terms and ${QASM_LIMITS.nesting} levels`;
      tokens.refuse(tokens.next, `This angle is past the limit of ${limits}. Write it as a number.`);
    }
    if (tokens.next.text === '(') return bracketed(depth);
    if (tokens.next.text === '-' || tokens.next.text === '+') {
      const sign = tokens.take().text === '-' ? -1 : 1;
      const inner = chain(POWER_RANK, depth + 1);
      return (values) => sign * inner(values);
    }
    if (tokens.next.kind === 'name') return named(depth);
    const value = readNumber(tokens, 'an angle');
    return () => value;
  }

  function named(depth: number): Expression {
    const token = tokens.take();
    const [index, constant, apply] = [
      parameters.indexOf(token.text),
      CONSTANTS.get(token.text),
      FUNCTIONS.get(token.text),
    ];
    if (index >= 0) return (values) => values[index];
    if (constant !== undefined) return () => constant;
    if (!apply) {
      const known = [...parameters, ...CONSTANTS.keys(), ...FUNCTIONS.keys()];
      return tokens.refuse(token, `Unknown name "${token.text}" in an angle. ${suggest(token.text, known)}`);
    }
    const inner = bracketed(depth);
    return (values) => apply(inner(values));
  }

  return chain(1, 0);
}
