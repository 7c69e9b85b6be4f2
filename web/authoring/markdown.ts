// Markdown to HTML, with mathematics, computed numbers and links between lessons.
import katex from 'katex';
import spoken from 'katex/contrib/render-a11y-string';
import { Marked, type Token, type TokenizerAndRendererExtension } from 'marked';
import { messageOf } from '../../src/common/errors.js';
import { type Html, factSlot } from '../src/course/content.js';
import { oneOf, readOperand } from './references.js';
import type { Source } from './source.js';

/** A piece of syntax that `pattern` finds, and whose first group `render` turns into HTML. */
function syntax(
  name: string,
  level: 'block' | 'inline',
  opening: string,
  pattern: RegExp,
  render: (inside: string, raw: string) => Html,
): TokenizerAndRendererExtension {
  return {
    name,
    level,
    start: (text) => (text.includes(opening) ? text.indexOf(opening) : undefined),
    tokenizer(text) {
      const match = pattern.exec(text);
      return match ? { type: name, raw: match[0], html: render(match[1], match[0]) } : undefined;
    },
    renderer: (token) => token.html as Html,
  };
}

function mathematics(tex: string, displayMode: boolean, place: Source): Html {
  try {
    const html = katex.renderToString(tex, { displayMode, strict: 'error', output: displayMode ? undefined : 'html' });
    if (displayMode) return `<div class="formula" tabindex="0">${html}</div>`;
    // Words and not MathML, which does not count towards the name of a radio button.
    return `<span role="img" aria-label="${spoken(tex).replaceAll('"', '&quot;')}">${html}</span>`;
  } catch (error) {
    throw place.fault(messageOf(error));
  }
}

function quote(inside: string, place: Source): Html {
  return factSlot({ operand: readOperand(place.with(inside.replace(/%\s*$/, ''))), percent: /%\s*$/.test(inside) });
}

function withCurlyQuotes(text: string): string {
  return text
    .replace(/(?<=\s)"|^"(?=\w)/g, '“')
    .replaceAll('"', '”')
    .replaceAll("'", '’');
}

/** Turns the course's Markdown into HTML. It knows the lessons, so that it can refuse a link to none. */
export class Typesetter {
  constructor(private readonly lessonIds: readonly string[]) {}

  block(source: Source): Html {
    const marked = this.markedFor(source);
    return marked.parser(this.vetted(marked, marked.lexer(source.text), source));
  }

  /** One paragraph's content. */
  inline(source: Source): Html {
    const marked = this.markedFor(source);
    const tokens = marked.Lexer.lexInline(source.text, marked.defaults);
    return marked.Parser.parseInline(this.vetted(marked, tokens, source), marked.defaults);
  }

  private vetted(marked: Marked, tokens: Token[], source: Source): Token[] {
    void marked.walkTokens(tokens, (token) => this.vet(token, source));
    return tokens;
  }

  private markedFor(source: Source): Marked {
    return new Marked({
      extensions: [
        syntax('formula', 'block', '\n$$', /^\$\$([^$]+)\$\$/, (tex, raw) => mathematics(tex, true, source.at(raw))),
        syntax('symbols', 'inline', '$', /^\$([^$]+)\$/, (tex, raw) => mathematics(tex, false, source.at(raw))),
        syntax('quote', 'inline', '{{', /^\{\{([^{}]*)\}\}/, (inside, raw) => quote(inside, source.at(raw))),
      ],
    });
  }

  private vet(token: Token, source: Source): void {
    const place = source.at(token.raw);
    if (token.type === 'html' || token.type === 'image') throw place.fault('lessons hold no HTML and no images.');
    if (token.type === 'text' && !token.tokens && token.raw.includes('{{'))
      throw place.fault('"{{" is never closed by "}}".');
    if (token.type === 'text') token.text = withCurlyQuotes(token.text);
    if (token.type !== 'link' || /^(https?:|#\/)/.test(token.href)) return;
    const files = this.lessonIds.map((id) => `${id}.md`);
    token.href = `#/course/lesson/${oneOf(token.href, files, 'lesson', place).slice(0, -3)}`;
  }
}
