// The course's files and commands, given to the built `qratchet` as the lessons say.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { HEADINGS } from '../../src/ratchet/lessons/narrative.js';
import { LABS } from '../../web/src/labs/index.js';
import { Home } from '../support/home.js';
import { course, evaluator, questions } from './course.js';

const home = new Home();
beforeAll(async () => {
  cpSync(packagePath('web/course/files'), home.folder, { recursive: true });
  await home.up();
});
afterAll(() => home.close());

const exercises = questions.filter((each) => each.kind === 'exercise').filter(({ run }) => run.lab === 'rung_file');

test.for(exercises)(
  'run-rung gives the solution of $id the winner and the lesson that the page shows',
  async ({ id, solution }) => {
    const { facts, views } = await LABS.rung_file.run(evaluator, { yaml: solution }, ['lesson']);
    writeFileSync(join(home.folder, `${id}.yaml`), solution);
    const { winner, lesson } = await home.json(['run-rung', '--config', `${id}.yaml`]);
    expect(winner.score).toBe(facts.score);
    const parts = Object.entries(HEADINGS).map(([part, heading]) => ({ heading, lines: lesson[part] }));
    expect(views).toMatchObject([{ sections: expect.arrayContaining(parts) }]);
  },
);

test('every command in a lesson runs', async () => {
  const prose = course.lessons.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === 'prose' ? block.html : [])),
  );
  const commands = prose.flatMap((html) =>
    [...html.matchAll(/(?<=language-sh">|\n)qratchet (.*)/g)].map(([, words]) => words.split(' ')),
  );
  expect(commands.map(([name]) => name)).toEqual([
    'evaluate',
    'discover',
    'evaluate',
    'validate',
    'run-rung',
    'export',
  ]);
  // A whole search takes minutes.
  const briefly = ['--set', 'step_budget=0', '--set', 'optimization_level=1', '--circuit', 'unitary'];
  for (const words of commands) await home.json(words[0] === 'discover' ? [...words, ...briefly] : words);
});
