import { InputError } from '../../common/errors.js';
import { QASM_LIMITS } from './limits.js';

export interface Token {
  kind: 'name' | 'number' | 'physical' | 'string' | 'symbol' | 'end';
  text: string;
  /** Characters from the start of the file. */
  offset: number;
}

const SKIPPED = /\s+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const PATTERNS: readonly [Token['kind'], RegExp][] = [
  ['name', /[\p{L}_][\p{L}\p{N}_]*/uy],
  ['symbol', /->|\*\*|[=!<>]=|&&|\|\||\/(?!\*)|[-+*()[\]{},;=@:!^&|~<>]/y],
  ['physical', /\$\d+/y],
  ['number', /(\d[\d_]*\.?[\d_]*|\.\d[\d_]*)([eE][+-]?\d+)?/y],
  ['string', /"[^"\n]*"|'[^'\n]*'/y],
];

/** Reads OpenQASM text a token at a time, and words every refusal with its place. */
export class Tokens {
  /** The token that `take` will return. */
  next: Token;
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly source: string,
  ) {
    this.next = this.scan();
  }

  take(): Token {
    const token = this.next;
    this.next = this.scan();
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
    return this.refuse(this.next, `Expected ${wanted}, but found ${found}.`);
  }

  linesUpTo(offset: number): string[] {
    return this.text.slice(0, offset).split(/\r\n|\r|\n/);
  }

  refuse({ offset }: Pick<Token, 'offset'>, message: string): never {
    const lines = this.linesUpTo(offset);
    throw new InputError(
      `${this.source}, line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${message}`,
    );
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const text = pattern.exec(this.text)?.[0];
    this.offset += text?.length ?? 0;
    return text;
  }

  private scan(): Token {
    while (this.match(SKIPPED));
    const { offset } = this;
    if (offset === this.text.length) return { kind: 'end', text: '', offset };
    for (const [kind, pattern] of PATTERNS) {
      const text = this.match(pattern);
      if (text && text.length > QASM_LIMITS.word) {
        this.refuse({ offset }, `This word is past the limit of ${QASM_LIMITS.word} characters. Shorten it.`);
      }
      if (text) return { kind, text, offset };
    }
    if (this.text.startsWith('/*', offset)) this.refuse({ offset }, 'This comment never ends. Close it with */.');
    return this.refuse(
      { offset },
      `The character ${JSON.stringify(this.text[offset])} has no meaning here. Remove it.`,
    );
  }
}
