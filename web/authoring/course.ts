import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { z } from 'zod';
import type { Course } from '../src/course/content.js';
import { readLesson } from './lesson.js';
import { Typesetter } from './markdown.js';
import { oneOf } from './references.js';
import { type Attachments, Source, splitHeading } from './source.js';

const words = z.string().min(1);
const stage = z.strictObject({ title: words, note: words, lessons: z.array(words).min(1) });
const way = z.strictObject({
  id: words.regex(/^[a-z0-9-]+$/),
  title: words,
  audience: words,
  summary: words,
  stages: z.array(stage).min(1),
});
const START = z.strictObject({ title: words, lead: words, ways: z.array(way).min(1) });

/** Each term is a heading, with its meaning under it. */
function readGlossary(source: Source, typesetter: Typesetter): Course['glossary'] {
  const entries = source.text.split(/^## /m).slice(1);
  const glossary = entries.map((entry) => {
    const [term, ...meaning] = source.at(entry).lines();
    if (meaning.every(({ text }) => text === '')) throw term.fault(`say what "${term.text}" means.`);
    return { term: term.text, html: typesetter.block(Source.joined(meaning, term)) };
  });
  return glossary.sort((a, b) => a.term.localeCompare(b.term, 'en'));
}

/** The files of a course, relative to its folder. */
export function filesOf(folder: string): string[] {
  const lessons = readdirSync(join(folder, 'lessons')).filter((name) => name.endsWith('.md'));
  return ['start.md', 'glossary.md', ...lessons.sort().map((name) => `lessons/${name}`)];
}

/** The circuits and other files that lessons put in editors, relative to the course's folder. */
export function attachmentsOf(folder: string): string[] {
  return existsSync(join(folder, 'files')) ? readdirSync(join(folder, 'files')).map((name) => `files/${name}`) : [];
}

/** Reads and checks a course. Any fault is an InputError that names its file and line. */
export function readCourse(folder: string): Course {
  const files = filesOf(folder);
  const read = (name: string, attachments?: Attachments): Source =>
    Source.of(relative('.', join(folder, name)), readFileSync(join(folder, name), 'utf8'), attachments);
  const attachments = Object.fromEntries(attachmentsOf(folder).map((name) => [basename(name), read(name).text]));
  const [start, glossary, ...sources] = files.map((name) => read(name, attachments));
  const ids = files.slice(2).map((name) => name.slice('lessons/'.length, -'.md'.length));
  const typesetter = new Typesetter(ids);

  const [heading, introduction] = splitHeading(start, START);
  const reached = new Set(heading.ways.flatMap(({ stages }) => stages.flatMap(({ lessons }) => lessons)));
  for (const id of reached) oneOf(id, ids, 'lesson', start.at(id));
  const lost = ids.findIndex((id) => !reached.has(id));
  if (lost >= 0) throw sources[lost].fault(`no way leads here. Add "${ids[lost]}" to one in ${start.file}.`);

  const taken = new Map<string, Source>();
  return {
    ...heading,
    introduction: typesetter.block(introduction),
    lessons: [...reached].map((id) => readLesson(id, sources[ids.indexOf(id)], typesetter, taken)),
    glossary: readGlossary(glossary, typesetter),
  };
}
