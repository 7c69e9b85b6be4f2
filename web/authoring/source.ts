import { parse } from 'yaml';
import type { z } from 'zod';
import { InputError, messageOf } from '../../src/common/errors.js';
import { FieldError, readBySchema } from '../../src/config/input/schema-reader.js';

/** The text of each file, by its name. */
export type Attachments = Readonly<Record<string, string>>;

/** Some lines of a course file, which know where they came from. */
export class Source {
  constructor(
    readonly file: string,
    readonly text: string,
    /** The number of its first line. */
    readonly line = 1,
    /** The course's circuits and other files that it may name. */
    readonly attachments: Attachments = {},
  ) {}

  static of(file: string, text: string, attachments?: Attachments): Source {
    return new Source(file, text.replace(/^\uFEFF/, '').replace(/[ \t]*\r?\n/g, '\n'), 1, attachments);
  }

  static joined(lines: readonly Source[], near: Source): Source {
    return (lines[0] ?? near).with(lines.map(({ text }) => text).join('\n'));
  }

  lines(): Source[] {
    return this.text.split('\n').map((text, index) => this.with(text, index));
  }

  /** Other text from the same place, or from some lines below it. */
  with(text: string, below = 0): Source {
    return new Source(this.file, text, this.line + below, this.attachments);
  }

  /** The place where `part` first stands. */
  at(part: string): Source {
    const before = this.text.slice(0, Math.max(0, this.text.indexOf(part)));
    return this.with(part, before.split('\n').length - 1);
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
