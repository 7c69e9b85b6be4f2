import {
  type Document,
  LineCounter,
  type YAMLError,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
} from 'yaml';
import { InputError, messageOf } from '../../common/errors.js';
import type { Path } from './schema-reader.js';

const MAX_ALIASES = 1000;
const MAX_DEPTH = 32;
/** Values in all, once aliases are expanded. */
const MAX_VALUES = 500_000;

const FIXES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'a tab is used to indent. Use spaces.',
  MULTIPLE_DOCS: 'a second document starts here. Give each rung a file of its own.',
  BLOCK_AS_IMPLICIT_KEY:
    'this is not one "key: value". Check the indentation here and on the next line, and put text that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: 'this is not "key: value". Check for a missing colon, or a missing space after it.',
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape. Use single quotes.',
};

type Refuse = (offset: number, problem: string) => never;

interface Yaml {
  /** Sections, lists, nulls and text. Numbers and booleans stay text, for the field that reads them to interpret. */
  value: unknown;
  /** The top-level keys whose value is, or holds, an anchor that an alias uses. */
  anchorKeys: string[];
  /** The line of a field, or of the nearest section that holds it. */
  lineOf: (path: Path) => number;
}

/** Parses YAML with its anchors and merge keys. A fault's message starts with `source` and the line. */
export function parseYaml(text: string, source: string): Yaml {
  const lineCounter = new LineCounter();
  const options = {
    schema: 'failsafe',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  } as const;
  // Text from a web page may have a no-break space after a key's colon.
  const cleaned = text.replace(/\n---\s*$/, '\n').replace(/^( *\w+:)\u00a0/gm, '$1 ');
  const document = parseDocument(cleaned, { ...options, customTags: ['null'], lineCounter });
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  const refuse: Refuse = (offset, problem) => {
    throw new InputError(`${source}, line ${lineAt(offset)}: ${problem}`);
  };

  const error = document.errors.find(({ code }) => code === 'TAB_AS_INDENT') ?? document.errors[0];
  if (error) refuse(error.pos[0], FIXES[error.code] ?? `${error.message}. Check the indentation, brackets and quotes.`);
  const anchorKeys = checkAliases(document, refuse);
  checkCollections(document, text, refuse);
  try {
    const value: unknown = document.toJS({ maxAliasCount: -1 });
    return { value, anchorKeys, lineOf: (path) => lineAt(offsetOf(document, path)) };
  } catch (fault) {
    throw new InputError(`${source}: ${messageOf(fault)}. Check its aliases and merge keys.`);
  }
}

function startOf(node: unknown): number {
  return isNode(node) ? (node.range?.[0] ?? 0) : 0;
}

/** Refuses aliases that would expand without bound, before any is expanded. Returns the keys that hold their anchors. */
function checkAliases(document: Document, refuse: Refuse): string[] {
  /** An anchor has no size while its value is still open. */
  const anchors = new Map<string, { size: number | null; start: number }>();
  const used: number[] = [];
  const sizeOf = (node: unknown, depth: number): number => {
    if (!isNode(node)) return 1;
    const start = startOf(node);
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      const fix = `Define &${node.source} earlier, outside this value, or put the text in quotes.`;
      if (!anchor?.size) return refuse(start, `the alias *${node.source} has no value. ${fix}`);
      if (used.push(anchor.start) > MAX_ALIASES) refuse(start, `there are over ${MAX_ALIASES} aliases. Use fewer.`);
      return anchor.size;
    }
    if (depth > MAX_DEPTH) refuse(start, `values are nested over ${MAX_DEPTH} deep. Check the brackets.`);
    const own: { size: number | null; start: number } = { size: null, start };
    if (node.anchor) anchors.set(node.anchor, own);
    const children = isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : isSeq(node) ? node.items : [];
    own.size = children.reduce<number>((total, child) => total + sizeOf(child, depth + 1), 1);
    if (own.size > MAX_VALUES) refuse(start, `this expands to over ${MAX_VALUES} values. Use fewer aliases.`);
    return own.size;
  };
  sizeOf(document.contents, 0);
  const keys = isMap(document.contents) ? document.contents.items.map(({ key }) => key) : [];
  return [...new Set(used)].map((start) => String(keys.findLast((key) => startOf(key) <= start)));
}

/** Refuses repeated keys, and a number that a comma splits into two items of a list. */
function checkCollections(document: Document, text: string, refuse: Refuse): void {
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) refuse(startOf(key), 'a key must be a plain name. Check the brackets and colons.');
        else if (seen.has(key.value)) refuse(startOf(key), `the key "${key.source}" is given twice. Keep one.`);
        else seen.add(key.value);
      }
    },
    Seq(_, list) {
      if (!list.flow || !list.items.every((item) => isScalar(item) && item.type === 'PLAIN' && !item.comment)) return;
      const written = text.slice(startOf(list), list.range?.[1]);
      // "1,024" anywhere, and "1,536" where other items are set apart by a space.
      const split = /\b\d+,0\d+\b/.exec(written) ?? (written.includes(', ') ? /\b\d,\d{3}\b/.exec(written) : null);
      if (!split) return;
      const fix = `Write ${split[0].replace(',', '')} or ${split[0].replace(',', '.')}, or put a space after the comma.`;
      refuse(startOf(list) + split.index, `"${split[0]}" would be two items of this list. ${fix}`);
    },
  });
}

function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = startOf(node);
  for (const part of path) {
    const found = childOf(document, node, part);
    if (!found) break;
    [offset, node] = found;
  }
  return offset;
}

/** Where a key or an item is written, and its value. Aliases and merge keys are followed to their anchors. */
function childOf(document: Document, parent: unknown, part: string | number): [number, unknown] | undefined {
  const node = isAlias(parent) ? parent.resolve(document) : parent;
  if (isSeq(node) && typeof part === 'number') return [startOf(node.items[part]), node.items[part]];
  if (!isMap(node)) return undefined;
  const named = (name: string): typeof node.items =>
    node.items.filter(({ key }) => isScalar(key) && key.source?.toLowerCase() === name.toLowerCase());
  const own = named(String(part)).at(-1);
  if (own) return [startOf(own.key), own.value];
  const merged = named('<<').flatMap(({ value }) => (isSeq(value) ? value.items : [value]));
  return merged.map((each) => childOf(document, each, part)).find(Boolean);
}
