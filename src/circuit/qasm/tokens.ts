import { QASM_LIMITS } from './limits.js';
import type { Placed, Source } from './source.js';

export interface Token extends Placed {
  /** A directive is a whole line: a pragma or an annotation. */
  kind: 'name' | 'number' | 'physical' | 'string' | 'symbol' | 'directive' | 'end';
  text: string;
}

const SKIPPED = /[\s\u200b]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const DIRECTIVE = /(#\s*pragma\b|pragma[ \t]|@[\p{L}_])[^\r\n]*/uy;
/** A word processor's quotes and minus sign are taken too. */
const PATTERNS: readonly [Token['kind'], RegExp][] = [
  ['name', /[\p{L}_][\p{L}\p{N}_]*/uy],
  ['symbol', /[()[\]{},;@:~]|->|&&|\|\||(\*\*|<<|>>|\/(?!\*)|[-−+*%^&|=!<>])=?/y],
  ['physical', /\$\d+/y],
  ['number', /0x[\da-f][\da-f_]*|0b[01][01_]*|0o[0-7][0-7_]*|(\d[\d_]*(\.[\d_]*)?|\.\d[\d_]*)(e[-−+]?\d+)?/iy],
  ['string', /"[^"\n]*"|'[^'\n]*'|[“„][^“”\n]*[“”]|‘[^’\n]*’/y],
];

/** Reads OpenQASM text a token at a time. */
export class Tokens {
  /** The token that `take` will return. */
  next: Token;
  private offset = 0;

  constructor(readonly source: Source) {
    this.next = this.scan(true);
  }

  take(): Token {
    const token = this.next;
    this.next = this.scan(token.kind === 'directive' || token.text === ';' || token.text === '{' || token.text === '}');
    return token;
  }

  /** Takes the next token if it is `text`. */
  accept(text: string): boolean {
    if (this.next.text !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  expectKind(kind: Token['kind'], wanted: string): Token {
    return this.next.kind === kind ? this.take() : this.unexpected(wanted);
  }

  /** Items with commas between them, up to `closer`, which is left in place. */
  list<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (this.next.text !== closer) {
      items.push(item());
      if (!this.accept(',')) break;
    }
    return items;
  }

  unexpected(wanted: string): never {
    const found = this.next.kind === 'end' ? 'the end of the file' : `"${this.next.text.slice(0, 40)}"`;
    return this.source.refuse(this.next, `Expected ${wanted}, but found ${found}.`);
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.source.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  private scan(startsStatement: boolean): Token {
    while (this.match(SKIPPED));
    const { offset, source } = this;
    if (offset === source.text.length) return { kind: 'end', text: '', offset };
    if (startsStatement && this.match(DIRECTIVE)) {
      return { kind: 'directive', text: source.text.slice(offset, this.offset), offset };
    }
    for (const [kind, pattern] of PATTERNS) {
      if (!this.match(pattern)) continue;
      if (this.offset - offset > QASM_LIMITS.word) {
        source.refuse({ offset }, `This word is past the limit of ${QASM_LIMITS.word} characters. Shorten it.`);
      }
      const text = source.text.slice(offset, this.offset);
      return { kind, text: text.includes('−') ? text.replace('−', '-') : text, offset };
    }
    if (source.text.startsWith('/*', offset)) source.refuse({ offset }, 'This comment never ends. Close it with */.');
    const fix = source.text[offset] === '#' ? 'A comment starts with //.' : 'Remove it.';
    return source.refuse(
      { offset },
      `The character ${JSON.stringify(source.text[offset])} has no meaning here. ${fix}`,
    );
  }
}
