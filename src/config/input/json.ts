// JSON as people save it: also what Python prints for a dict, several values in a row, comments and trailing commas.
import { InputError, messageOf } from '../../common/errors.js';
import type { Path } from './schema-reader.js';
import { parseYaml } from './yaml.js';

const MAX_DEPTH = 32;
const MAX_YAML_CHARACTERS = 4 * 2 ** 20;

const SKIPPED = /\s+|(#|\/\/)[^\n]*|\/\*[^]*?\*\//y;
/** A number, a constant or an unquoted key. It may hold single spaces, as the outcome `01 1` does. */
const BARE = /[\w.+-]+( [\w.+-]+){0,1024}/y;
const NEXT_PIECE = /\n +(?='[^'\n]*'[\n,}\]])/y;
const CLOSERS: Partial<Record<string, string>> = { '{': '}', '[': ']', '(': ')' };
const QUOTES: Partial<Record<string, string>> = { '"': '"', "'": "'", '“': '”', '‘': '’' };
const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

export interface Json {
  /** Sections, lists, nulls and text. Numbers and booleans stay text, as `parseYaml` leaves them. */
  value: unknown;
  /** The line of a field, or of the nearest section that holds it. */
  lineOf: (path: Path) => number;
}

class JsonReader {
  private offset = 0;
  private readonly path: (string | number)[] = [];
  /** Where the most of `sought` was met. */
  found = { depth: 0, offset: 0 };

  constructor(
    private readonly text: string,
    private readonly source: string,
    private readonly sought: Path | null = null,
  ) {}

  /** Several values, as JSON Lines has them, are a list. */
  all(isList: boolean): unknown[] {
    const values: unknown[] = [];
    while (this.peek() !== undefined) {
      if (values.length > 0 && !CLOSERS[this.peek()!]) this.refuseSyntax();
      values.push(isList ? this.child(values.length) : this.value(0));
    }
    return values;
  }

  lineAt(offset: number): number {
    return this.text.slice(0, offset).split('\n').length;
  }

  private peek(): string | undefined {
    while (this.match(SKIPPED));
    return this.text[this.offset];
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.offset++;
    return true;
  }

  private refuse(problem: string): never {
    throw new InputError(`${this.source}, line ${this.lineAt(this.offset)}: ${problem}`);
  }

  private refuseSyntax(): never {
    return this.refuse('this is not JSON. Check its brackets and commas, and remove any other text.');
  }

  private child(part: string | number, depth = 0): unknown {
    const { path, sought } = this;
    path.push(part);
    if (sought && path.length > this.found.depth && path.every((each, i) => each === sought[i])) {
      this.found = { depth: path.length, offset: this.offset };
    }
    const value = this.value(depth + 1);
    path.pop();
    return value;
  }

  private value(depth: number): unknown {
    if (depth > MAX_DEPTH) this.refuse(`values are nested over ${MAX_DEPTH} deep. Check the brackets.`);
    const first = this.peek() ?? '';
    const start = this.offset;
    if (QUOTES[first]) {
      // Python's pprint breaks long text into pieces, a line each.
      let text = this.quoted(QUOTES[first]);
      while (first === "'" && this.match(NEXT_PIECE)) text += this.quoted(first);
      return text;
    }
    if (first === '{') return this.section(depth);
    if (CLOSERS[first]) return this.list(depth);
    if (!this.match(BARE)) this.refuseSyntax();
    const word = this.text.slice(start, this.offset);
    if (this.text[this.offset] === '=') return (this.offset++, this.value(depth + 1));
    if (this.text[this.offset] === '(') return this.called(word, depth);
    return word === 'null' || word === 'None' ? null : word;
  }

  /** Python prints `Counter({...})`, `np.int64(5)` and `datetime.datetime(2026, 1, 15, ...)`. */
  private called(name: string, depth: number): unknown {
    const args = this.list(depth);
    if (!name.endsWith('datetime')) return (name === 'defaultdict' ? args[1] : args[0]) ?? null;
    const [year, month, day, hour, minute, second] = [0, 1, 2, 3, 4, 5].map((i) =>
      typeof args[i] === 'string' && /^\d+$/.test(args[i]) ? args[i].padStart(2, '0') : '00',
    );
    return `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  }

  private quoted(closer: string): string {
    const { text } = this;
    const start = ++this.offset;
    for (; text[this.offset] !== closer; this.offset += text[this.offset] === '\\' ? 2 : 1) {
      if (this.offset >= text.length || text[this.offset] === '\n') this.refuseSyntax();
    }
    const inner = text.slice(start, this.offset++);
    if (!inner.includes('\\')) return inner;
    return inner.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (_, code?: string, plain = '') =>
      code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[plain] ?? plain),
    );
  }

  private items(read: () => void): void {
    const closer = CLOSERS[this.text[this.offset++]]!;
    while (!this.accept(closer)) {
      read();
      if (!this.accept(',') && this.peek() !== closer) this.refuseSyntax();
    }
  }

  private list(depth: number): unknown[] {
    const list: unknown[] = [];
    this.items(() => list.push(this.child(list.length, depth)));
    return list;
  }

  /** A tuple as a key becomes its text, such as "(0, 1)". */
  private section(depth: number): Record<string, unknown> {
    const section: Record<string, unknown> = Object.create(null);
    this.items(() => {
      const given = this.value(depth + 1);
      const isTuple = Array.isArray(given) && given.every((part) => typeof part === 'string');
      const key = isTuple ? `(${given.join(', ')})` : given;
      if (typeof key !== 'string' || !this.accept(':')) return this.refuseSyntax();
      if (key in section) this.refuse(`the key "${key.slice(0, 40)}" is given twice. Keep one.`);
      section[key] = this.child(key, depth);
    });
    return section;
  }
}

/** A fault's message starts with `source` and the line. Time and memory grow with the text. */
export function parseJson(text: string, source: string): Json {
  const values = new JsonReader(text, source).all(false);
  const lineOf = (path: Path): number => {
    const reader = new JsonReader(text, source, path);
    reader.all(values.length > 1);
    return reader.lineAt(reader.found.offset);
  };
  const [value = null] = values;
  // Text that was dumped twice.
  if (typeof value === 'string' && /^\s*[[{]/.test(value)) return parseJson(value, source);
  return { value: values.length > 1 ? values : value, lineOf };
}

/** Text that is neither gets the message for JSON. */
export function parseJsonOrYaml(text: string, source: string): Json {
  try {
    return parseJson(text, source);
  } catch (error) {
    if (text.length > MAX_YAML_CHARACTERS || !messageOf(error).includes('not JSON')) throw error;
    try {
      return parseYaml(text, source);
    } catch (other) {
      throw other instanceof InputError ? error : other;
    }
  }
}
