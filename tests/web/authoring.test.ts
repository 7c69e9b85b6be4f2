import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { readCourse } from '../../web/authoring/course.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-course-'));
cpSync(packagePath('web/course/files'), join(folder, 'files'), { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

const START = `---
title: T
lead: L
ways:
  - { id: w, title: W, audience: A, summary: S, stages: [{ title: S, note: N, lessons: [one] }] }
---
`;

const LESSON = `---
title: One
summary: The only lesson.
objectives:
  - { level: apply, text: Count. }
---

Of $n$ errors, {{census(weight=2).caught}} are caught. See [above](one.md).

~~~lab census(weight=2)
show: bars
~~~

~~~choice first apply
How many?
- [x] Twelve :: census.total = 12
- [ ] Four, or
  thereabouts
> Three on each qubit.
~~~

~~~checkpoint Counting
~~~
`.replaceAll('~~~', '```');

function courseOf(lesson, start = START) {
  mkdirSync(join(folder, 'lessons'), { recursive: true });
  writeFileSync(join(folder, 'start.md'), start);
  writeFileSync(join(folder, 'glossary.md'), '## Shot\n\nOne run.\n');
  writeFileSync(join(folder, 'lessons/one.md'), lesson);
  return readCourse(folder);
}

test('reads a lesson, also as Windows saves it', () => {
  const course = courseOf(LESSON);
  const [prose, lab, question, checkpoint] = course.lessons[0].blocks;
  expect(prose.html).toContain('href="#/course/lesson/one"');
  expect(prose.html).toContain('class="katex"');
  expect(lab.run).toMatchObject({ lab: 'census', settings: { weight: 2 }, show: ['bars'] });
  expect(question.options.map(({ key }) => key).sort()).toEqual(['Four, or thereabouts', 'Twelve']);
  expect(checkpoint.questions).toEqual(['first']);
  expect(courseOf(`\uFEFF${LESSON.replaceAll('\n', ' \r\n')}`)).toEqual(course);
});

test.for([
  ['summary:', 'sumary:', 3, 'summary'],
  ['level: apply', 'level: aply', 5, 'Did you mean "apply"'],
  ['The only lesson.', 'The only: lesson', 3, 'mappings'],
  ['.caught}}', '.cought}}', 8, 'unknown fact of census "cought". Did you mean "caught"'],
  ['.caught}}', '.caught}', 8, 'never closed'],
  ['$n$', '$\\nosuch$', 8, 'Undefined control sequence'],
  ['(one.md)', '(two.md)', 8, 'unknown lesson "two.md"'],
  ['See', '<b>See</b>', 8, 'no HTML'],
  ['lab census(weight=2)', 'lab sensus', 10, 'unknown lab "sensus". Did you mean "census"'],
  ['lab census(weight=2)', 'lab census(weight=7)', 10, 'unknown value of weight "7"'],
  ['lab census(weight=2)', 'lab witness(phase=999)', 10, 'from -180 to 180'],
  ['lab census(weight=2)', 'lab circuit', 10, 'circuit needs a file'],
  ['lab census(weight=2)', 'lab circuit(qasm=lime.qasm)', 10, 'unknown file "lime.qasm". Did you mean "line.qasm"'],
  ['choice first apply', 'exercise first apply\nrun: census', 14, 'an exercise edits a file'],
  ['choice first apply', 'exercise first apply\nrun: encoding(qasm=line.qasm)', 14, 'name a file that solves it'],
  ['```checkpoint', '```verify\ncensus.totl = 12\n```\n```checkpoint', 23, 'unknown fact of census'],
  ['show: bars', 'show: pie', 11, 'unknown figure of census "pie"'],
  ['bars\n```', 'bars', 10, 'never closed'],
  ['```choice', '```choise', 14, 'Did you mean "choice"'],
  ['```choice', '```prediction', 14, 'name the lab'],
  ['```choice', '```ordering', 16, 'its rank'],
  ['first apply', 'first', 14, 'an id and a Bloom level'],
  ['first apply', 'first hard', 14, 'unknown Bloom level'],
  ['[x]', '[ ]', 14, 'exactly one option'],
  ['total = 12', 'total is 12', 16, 'not a comparison'],
  ['> Three on each qubit.\n', '', 14, 'no explanation'],
  ['> Three', 'Three', 19, 'start this line with ">"'],
  ['```checkpoint Counting\n```', '', 14, 'no checkpoint follows'],
  ['```checkpoint', '```reflection first apply\nWhy?\n> So.\n```\n```checkpoint', 22, 'line 14. Choose another'],
])('refuses %j changed to %j, at line %i', ([from, to, line, words]) => {
  const read = () => courseOf(LESSON.replace(from, () => to));
  expect(read).toThrow(`lessons/one.md, line ${line}: `);
  expect(read).toThrow(words);
});

test('refuses a way that leads to no lesson', () => {
  expect(() => courseOf(LESSON, START.replace('[one]', '[one, two]'))).toThrow(
    /start\.md, line 5: unknown lesson "two"/,
  );
});

test("the example in the course's README builds", () => {
  const manual = readFileSync(packagePath('web/course/README.md'), 'utf8');
  const [, example] = /````text\n([^]*?)````/.exec(manual);
  expect(courseOf(example).lessons[0].blocks.map(({ kind }) => kind)).toEqual(
    ['prose', 'lab', 'choice', 'prediction', 'ordering', 'reflection', 'exercise', 'hypothesis', 'checkpoint'], // prettier-ignore
  );
});
