import { z } from 'zod';
import { type Block, type CourseLesson, LEVELS, isQuestion } from '../src/course/content.js';
import { type Fence, QUESTION_KINDS, readChecks, readHypothesis, readLab, readQuestion } from './blocks.js';
import type { Typesetter } from './markdown.js';
import { oneOf } from './references.js';
import { Source, splitHeading } from './source.js';

const HEADING = z.strictObject({
  title: z.string().min(1),
  summary: z.string().min(1),
  addedLater: z.boolean().optional(),
  objectives: z.array(z.strictObject({ level: z.enum(LEVELS), text: z.string().min(1) })).min(1),
});

/** Fences that are shown as code. */
const CODE = ['sh', 'yaml', 'json', 'text'];
const KINDS = [...QUESTION_KINDS, 'lab', 'hypothesis', 'checkpoint', 'verify'] as const;

type Piece = { kind: 'prose'; lines: Source[] } | (Fence & { kind: (typeof KINDS)[number] });

/** Cuts a lesson's body into prose and the fenced blocks between. */
function piecesOf(body: Source): Piece[] {
  const pieces: Piece[] = [];
  const lines = body.lines();
  let prose: Source[] = [];
  for (let index = 0; index < lines.length; index++) {
    const [, name, head] = /^```(\S*) *(.*)$/.exec(lines[index].text) ?? [];
    const opening = index;
    if (name !== undefined) {
      index = lines.findIndex(({ text }, later) => later > opening && text.startsWith('```'));
      if (lines[index]?.text !== '```')
        throw lines[opening].fault('this block is never closed. End it with a line of "```".');
    }
    if (!name || CODE.includes(name)) {
      prose.push(...lines.slice(opening, index + 1));
      continue;
    }
    const kind = oneOf(name, KINDS, 'kind of block', lines[opening]);
    pieces.push(
      { kind: 'prose', lines: prose },
      { kind, head: lines[opening].with(head), lines: lines.slice(opening + 1, index) },
    );
    prose = [];
  }
  pieces.push({ kind: 'prose', lines: prose });
  return pieces.filter(({ kind, lines }) => kind !== 'prose' || lines.some(({ text }) => text !== ''));
}

/** `taken` holds where each question of the course so far stands, and gains this lesson's. */
export function readLesson(
  id: string,
  source: Source,
  typesetter: Typesetter,
  taken: Map<string, Source>,
): CourseLesson {
  const [heading, body] = splitHeading(source, HEADING);
  let open: string[] = [];

  function blockOf(piece: Piece): Block | null {
    if (piece.kind === 'verify') return null;
    if (piece.kind === 'prose') return { kind: 'prose', html: typesetter.block(Source.joined(piece.lines, body)) };
    if (piece.kind === 'lab') return { kind: 'lab', run: readLab(piece) };
    if (piece.kind === 'hypothesis') return readHypothesis(piece, typesetter);
    if (piece.kind !== 'checkpoint') return readQuestion(piece.kind, piece, typesetter);
    if (piece.head.text === '') throw piece.head.fault('name the section, as in "checkpoint The code".');
    if (open.length === 0) throw piece.head.fault('there is no question since the last checkpoint.');
    const questions = open;
    open = [];
    return { kind: 'checkpoint', title: piece.head.text, questions };
  }

  const pieces = piecesOf(body);
  const checks = pieces.flatMap((piece) => (piece.kind === 'verify' ? readChecks(piece) : []));
  const blocks = pieces.flatMap((piece) => {
    const block = blockOf(piece);
    if (!block) return [];
    if (!isQuestion(block) || piece.kind === 'prose') return block;
    const twin = taken.get(block.id);
    if (twin)
      throw piece.head.fault(`the id "${block.id}" is taken by ${twin.file}, line ${twin.line}. Choose another.`);
    taken.set(block.id, piece.head);
    open.push(block.id);
    return block;
  });
  if (open.length > 0) throw taken.get(open[0])!.fault('no checkpoint follows this question. Add one after it.');
  return { id, ...heading, blocks, checks };
}
