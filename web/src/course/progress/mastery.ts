import { type CourseLesson, type Question, questionsIn } from '../content.js';
import type { Attempt } from './record.js';

/** `relearned` was wrong at an earlier try. `written` is a reflection. */
export type QuestionStatus = 'open' | 'right' | 'relearned' | 'wrong' | 'written';

export function statusOf(id: string, attempts: readonly Attempt[]): QuestionStatus {
  const marks = attempts.filter(({ question }) => question === id).map(({ correct }) => correct);
  const latest = marks.at(-1);
  if (latest === undefined) return 'open';
  if (latest === null) return 'written';
  if (!latest) return 'wrong';
  // Two right answers running clear an old mistake.
  return marks.at(-2) === false ? 'relearned' : 'right';
}

export interface Mastery {
  /** Questions that are marked: all but reflections. */
  total: number;
  answered: number;
  /** Those whose latest answer is right. */
  right: number;
}

export function masteryOf(questions: readonly Question[], attempts: readonly Attempt[]): Mastery {
  const statuses = questions.filter(({ kind }) => kind !== 'reflection').map(({ id }) => statusOf(id, attempts));
  const count = (...wanted: QuestionStatus[]): number => statuses.filter((each) => wanted.includes(each)).length;
  return { total: statuses.length, answered: count('right', 'relearned', 'wrong'), right: count('right', 'relearned') };
}

/** False for a lesson that was added after a release, until one of its questions is answered. */
export function countsTowardsMastery(lesson: CourseLesson, attempts: readonly Attempt[]): boolean {
  return !lesson.addedLater || questionsIn(lesson).some(({ id }) => statusOf(id, attempts) !== 'open');
}
