import { parse } from 'yaml';
import type { z } from 'zod';
import { InputError, messageOf } from '../../src/common/errors.js';
import { FieldError, readBySchema } from '../../src/config/input/schema-reader.js';

/** Some lines of a course file, which know where they came from. */
export class Source {
  constructor(
    readonly file: string,
    readonly text: string,
    /** The number of its first line. */
    readonly line = 1,
  ) {}

  static of(file: string, text: string): Source {
    return new Source(file, text.replace(/^\uFEFF/, '').replace(/[ \t]*\r?\n/g, '\n'));
  }

  static joined(lines: readonly Source[], near: Source): Source {
    return new Source(near.file, lines.map(({ text }) => text).join('\n'), (lines[0] ?? near).line);
  }

  lines(): Source[] {
    return this.text.split('\n').map((text, index) => new Source(this.file, text, this.line + index));
  }

  /** Other text from the same place. */
  with(text: string): Source {
    return new Source(this.file, text, this.line);
  }

  /** The place where `part` first stands. */
  at(part: string): Source {
    const before = this.text.slice(0, Math.max(0, this.text.indexOf(part)));
    return new Source(this.file, part, this.line + before.split('\n').length - 1);
  }

  fault(problem: string): InputError {
    return new InputError(`${this.file}, line ${this.line}: ${problem}`);
  }
}

/** A file's YAML heading, between two lines of dashes, and what follows it. */
export function splitHeading<Schema extends z.ZodType>(source: Source, schema: Schema): [z.output<Schema>, Source] {
  const lines = source.lines();
  const end = lines.findIndex(({ text }, index) => index > 0 && text === '---');
  if (lines[0].text !== '---' || end < 0) throw source.fault('start with a heading between two lines of "---".');
  const heading = Source.joined(lines.slice(1, end), source);
  try {
    return [
      readBySchema(schema, parse(heading.text, { prettyErrors: false }) ?? {}),
      Source.joined(lines.slice(end + 1), source),
    ];
  } catch (error) {
    if (error instanceof FieldError)
      throw heading.at(`${error.path.findLast((part) => typeof part === 'string')}:`).fault(error.message);
    const offset = (error as { pos?: number[] }).pos?.[0] ?? 0;
    throw heading.lines()[heading.text.slice(0, offset).split('\n').length - 1].fault(messageOf(error));
  }
}
