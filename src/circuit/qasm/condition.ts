import type { Conditional } from '../circuit.js';
import { readNumber } from './expression.js';
import type { Operands } from './operands.js';
import type { Tokens } from './tokens.js';

const FORMS = 'Write "if (bit)", "if (!bit)", "if (bit == true)" or "if (register == 2)".';

/** What follows `==`. */
function readValue(tokens: Tokens, bitCount: number): number {
  const token = tokens.next;
  if (token.text === 'true' || token.text === 'false') {
    if (bitCount !== 1) tokens.refuse(token, `Only one bit can be ${token.text}, not ${bitCount}. ${FORMS}`);
    return Number(tokens.take().text === 'true');
  }
  const value = readNumber(tokens, 'a whole number, true or false');
  if (Number.isSafeInteger(value) && value < 2 ** bitCount) return value;
  const most = Math.min(2 ** bitCount - 1, Number.MAX_SAFE_INTEGER);
  return tokens.refuse(token, `These bits never spell ${value}. Give a whole number from 0 to ${most}.`);
}

/** Reads the condition of an `if`, with its brackets. */
export function readCondition(tokens: Tokens, operands: Operands): Pick<Conditional, 'bits' | 'value'> {
  tokens.expect('(');
  const isNegated = tokens.accept('!');
  const subject = tokens.next;
  const bits = operands.readNext('bits');
  const isCompared = !isNegated && tokens.accept('==');
  const value = isCompared ? readValue(tokens, bits.length) : Number(!isNegated);
  if (tokens.next.kind === 'symbol' && !/^[);{]$/.test(tokens.next.text)) {
    tokens.refuse(tokens.next, `"${tokens.next.text}" is not supported in a condition. ${FORMS}`);
  }
  if (bits.length === 0 || (!isCompared && bits.length > 1)) {
    tokens.refuse(subject, `"${subject.text}" has ${bits.length} bits. ${FORMS}`);
  }
  tokens.expect(')');
  return { bits, value };
}
