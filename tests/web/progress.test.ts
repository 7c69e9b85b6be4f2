import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { isQuestion, questionsIn } from '../../web/src/course/content.js';
import { countsTowardsMastery, masteryOf, statusOf } from '../../web/src/course/progress/mastery.js';
import { merged, readRecord, writeRecord } from '../../web/src/course/progress/record.js';
import { isInOrder } from '../../web/src/course/questions/order.js';
import { course, questions } from './course.js';

// Learners hold files like this one. Never change it; add another for a new version.
const VERSION_1 = readFileSync(packagePath('tests/fixtures/progress-v1.json'), 'utf8');
const attempts = readRecord(VERSION_1, 'v1');

test('a version 1 record loads, and is written back whole', () => {
  expect(attempts).toHaveLength(6);
  expect(JSON.parse(writeRecord(attempts))).toEqual(JSON.parse(VERSION_1));
  expect(readRecord(`\uFEFF${VERSION_1}`, 'v1')).toEqual(attempts);
  expect(merged([...attempts.toReversed(), ...attempts])).toEqual(attempts);
});

test('mastery follows the latest answer and leaves out reflections', () => {
  const ids = ['t-angle', 'count-terms', 'error-sizes', 'why-two-encoders', 'unasked'];
  expect(ids.map((id) => statusOf(id, attempts))).toEqual(['relearned', 'wrong', 'right', 'written', 'open']);
  expect(statusOf('t-angle', [...attempts, attempts[1]])).toBe('right');
  const asked = ids.map((id) => ({ id, kind: id === 'why-two-encoders' ? 'reflection' : 'choice' }));
  expect(masteryOf(asked, attempts)).toEqual({ total: 4, answered: 3, right: 2 });
});

const released = (version: string, name: string): string =>
  readFileSync(packagePath('tests/fixtures/released', version, name), 'utf8');

test.for(['0.1.0', '0.2.0'])("each lesson of %s keeps its id and its questions' ids", (version) => {
  for (const [id, asked] of Object.entries<string[]>(JSON.parse(released(version, 'course-lessons.json')))) {
    const blocks = course.lessons.find((lesson) => lesson.id === id)?.blocks ?? [];
    expect(
      blocks.filter(isQuestion).map((question) => question.id),
      id,
    ).toEqual(expect.arrayContaining(asked));
  }
});

test.for([
  // The search itself changed under these two. The page shows what was answered.
  { version: '0.1.0', changed: ['stale-rule', 'huge-margin'] },
  { version: '0.2.0', changed: [] },
])(
  'whoever finished the course of $version keeps every mark, and their answers are still right',
  ({ version, changed }) => {
    const finished = readRecord(released(version, 'course-progress.json'), version);
    const marks = finished.filter(({ correct }) => correct).length;
    expect(masteryOf(questions, finished)).toMatchObject({ answered: marks, right: marks });
    const reworded = finished.filter(({ question: id, given }) => {
      const question = questions.find((each) => each.id === id)!;
      if (question.kind === 'ordering') return !isInOrder(question, given);
      return 'options' in question && question.options.find(({ right }) => right)!.key !== given[0];
    });
    expect(reworded.map(({ question }) => question)).toEqual(changed);
  },
);

test('whoever finished the course of 0.2.0 has full mastery, until they begin the lesson that came later', () => {
  const finished = readRecord(released('0.2.0', 'course-progress.json'), '0.2.0');
  const unanswered = (record) => {
    const counted = course.lessons.filter((lesson) => countsTowardsMastery(lesson, record)).flatMap(questionsIn);
    const { total, right } = masteryOf(counted, record);
    return total - right;
  };
  expect(unanswered(finished)).toBe(0);
  expect(unanswered([...finished, { ...finished[0], question: 'steane-one-fault', correct: true }])).toBe(4);
});

test.for([
  ['', 'is not JSON'],
  ['null', 'is not a record of this course'],
  ['{"mastery": 80}', 'is not a record of this course'],
  [VERSION_1.replace('"version": 1', '"version": 2'), 'has version 2'],
  [VERSION_1.replace('"correct": true', '"correct": "yes"'), 'is damaged at attempts.1.correct'],
])('refusal %#', ([text, words]) => {
  expect(() => readRecord(text, 'mine.json')).toThrow(`mine.json ${words}`);
});
