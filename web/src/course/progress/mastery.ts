import type { Question } from '../content.js';
import type { Attempt } from './record.js';

/** `mended` was wrong at an earlier try. `written` is a reflection. */
export type QuestionStatus = 'open' | 'right' | 'mended' | 'wrong' | 'written';

export function statusOf(id: string, attempts: readonly Attempt[]): QuestionStatus {
  const marks = attempts.filter(({ question }) => question === id).map(({ correct }) => correct);
  const latest = marks.at(-1);
  if (latest === undefined) return 'open';
  if (latest === null) return 'written';
  if (!latest) return 'wrong';
  // Two right answers running clear an old mistake.
  return marks.at(-2) === false ? 'mended' : 'right';
}

export interface Mastery {
  /** Questions that are marked: all but reflections. */
  total: number;
  answered: number;
  /** Those whose latest answer is right. */
  right: number;
}

export function masteryOf(questions: readonly Question[], attempts: readonly Attempt[]): Mastery {
  const standings = questions.filter(({ kind }) => kind !== 'reflection').map(({ id }) => statusOf(id, attempts));
  const count = (...wanted: QuestionStatus[]): number => standings.filter((each) => wanted.includes(each)).length;
  return { total: standings.length, answered: count('right', 'mended', 'wrong'), right: count('right', 'mended') };
}
