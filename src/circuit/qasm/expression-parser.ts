import { PER_SECOND } from '../../devices/device.js';
import { QASM_LIMITS } from './limits.js';
import { type Expression, SCALAR_TYPES, type Type } from './syntax.js';
import type { Token, Tokens } from './tokens.js';
import { type Value, bool, float, int } from './values.js';

/** Operators that bind more tightly have a higher rank. A sign ranks between `*` and `**`. */
const RANKS = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %', '**'].flatMap((operators, index) =>
    operators.split(' ').map((operator) => [operator, index + 1] as const),
  ),
);
const POWER_RANK = RANKS.get('**')!;

export const isTypeName = (word: string): word is (typeof SCALAR_TYPES)[number] =>
  (SCALAR_TYPES as readonly string[]).includes(word);

export class ExpressionParser {
  /** OpenQASM 2 has only real numbers, and its `^` is a power. */
  isVersion2 = false;
  /** The names that the program has given to things. They may be words that only OpenQASM 3 reserves. */
  protected readonly ownNames = new Set<string>();
  private depth = 0;
  private terms = 0;

  constructor(protected readonly tokens: Tokens) {}

  protected expression(): Expression {
    if (this.depth === 0) this.terms = 0;
    return this.chain(1);
  }

  /** Qubits or bits: a name with any indices, or `$n`. */
  protected operand(wanted = 'a qubit'): Expression {
    const { kind, text, offset } = this.tokens.next;
    if (kind !== 'physical') return this.indexed(this.tokens.expectKind('name', wanted));
    this.tokens.take();
    return { kind: 'physical', qubit: Number(text.slice(1)), offset };
  }

  protected indexed({ text: name, offset }: Token): Expression {
    let target: Expression = { kind: 'name', name, offset };
    for (let count = 0; this.tokens.accept('['); count++) {
      this.checkDepth(count);
      target = { kind: 'index', target, indices: this.listUpTo(']', () => this.rangeOrValue()), offset };
    }
    return target;
  }

  /** An expression, `start:end`, `start:step:end`, or a list in braces. */
  protected rangeOrValue(): Expression {
    const { tokens } = this;
    const { offset } = tokens.next;
    if (tokens.accept('{')) {
      const item = (): Expression => ((this.terms = 0), this.rangeOrValue());
      return { kind: 'list', items: this.nested(() => this.listUpTo('}', item)), offset };
    }
    const part = (): Expression | undefined => (/^[:\],]$/.test(tokens.next.text) ? undefined : this.expression());
    const start = tokens.next.text === ':' ? undefined : this.expression();
    if (!tokens.accept(':')) return start!;
    const second = part();
    if (!tokens.accept(':')) return { kind: 'range', start, end: second, offset };
    return { kind: 'range', start, step: second, end: part(), offset };
  }

  /** The items of a list, and its `closer`. */
  protected listUpTo<T>(closer: string, item: () => T): T[] {
    const items = this.tokens.list(closer, item);
    this.tokens.expect(closer);
    return items;
  }

  /** An expression between `opener` and `closer`, if `opener` comes next. */
  protected enclosed(opener: string, closer: string): Expression | undefined {
    if (!this.tokens.accept(opener)) return undefined;
    const inner = this.expression();
    this.tokens.expect(closer);
    return inner;
  }

  protected bracketed(): Expression {
    return this.enclosed('(', ')') ?? this.tokens.unexpected('"("');
  }

  protected checkDepth(depth: number): void {
    if (depth <= QASM_LIMITS.nesting) return;
    this.tokens.source.refuse(this.tokens.next, `This is past the limit of ${QASM_LIMITS.nesting} levels of nesting.`);
  }

  private nested<T>(read: () => T): T {
    this.checkDepth(++this.depth);
    const result = read();
    this.depth--;
    return result;
  }

  private chain(leastRank: number): Expression {
    return this.nested(() => {
      let left = this.term();
      for (;;) {
        const { text, offset } = this.tokens.next;
        const operator = text === '^' && this.isVersion2 ? '**' : text;
        const rank = RANKS.get(operator) ?? 0;
        if (rank < leastRank) return left;
        this.tokens.take();
        left = { kind: 'binary', operator, left, right: this.chain(Math.min(rank + 1, POWER_RANK)), offset };
      }
    });
  }

  private term(): Expression {
    const { tokens } = this;
    const { kind, text, offset } = tokens.next;
    if (++this.terms > QASM_LIMITS.terms) {
      tokens.source.refuse(tokens.next, `This is past the limit of ${QASM_LIMITS.terms} terms. Write it as a number.`);
    }
    if (kind === 'name') return this.named(tokens.take());
    if (kind === 'physical') return this.operand();
    if (kind === 'number') return { kind: 'literal', value: this.number(), offset };
    if (kind === 'string' && /^.[01][01_]*.$/.test(text)) {
      const digits = tokens.take().text.replace(/[^01]/g, '');
      return { kind: 'literal', value: int(parseInt(digits, 2), digits.length), offset };
    }
    if (text === '(') return this.bracketed();
    if (!/^[-+!~]$/.test(text)) tokens.unexpected('a number or a name');
    return { kind: 'unary', operator: tokens.take().text, operand: this.chain(POWER_RANK), offset };
  }

  private number(): Value {
    const { tokens } = this;
    const text = tokens.take().text.replaceAll('_', '');
    const unit = tokens.next.text;
    if (tokens.accept('dt')) return { type: 'duration', dt: Number(text), seconds: 0, unit: 'dt' };
    if (PER_SECOND.has(unit) && tokens.accept(unit)) {
      return { type: 'duration', dt: 0, seconds: Number(text) / PER_SECOND.get(unit)!, unit: 's' };
    }
    if (unit === 'im') tokens.source.refuse(tokens.next, '"im" is not supported. Use only real numbers.');
    return !this.isVersion2 && /^(\d+|0[xbo].*)$/i.test(text) ? int(Number(text)) : float(Number(text));
  }

  private named(token: Token): Expression {
    const { tokens } = this;
    const { text: name, offset } = token;
    if (!this.ownNames.has(name)) {
      if (name === 'true' || name === 'false') return { kind: 'literal', value: bool(name === 'true'), offset };
      if (name === 'durationof') tokens.source.refuse(token, '"durationof" is not supported. Give a length of time.');
      if (isTypeName(name) && /^[[(]$/.test(tokens.next.text)) {
        const type: Type = { name, size: this.enclosed('[', ']') };
        return { kind: 'cast', type, operand: this.bracketed(), offset };
      }
    }
    if (!tokens.accept('(')) return this.indexed(token);
    return { kind: 'call', name, args: this.listUpTo(')', () => this.expression()), offset };
  }
}
