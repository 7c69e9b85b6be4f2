// `npm start`, on a real Temporal and PostgreSQL.
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { execute } from '../../src/runtime/embedded/processes.js';
import { Home } from '../support/home.js';

const readme = readFileSync(packagePath('README.md'), 'utf8');
const home = new Home();
afterAll(() => home.close());

test('npm start finishes the five rungs with the winners that the README shows', async () => {
  const { stdout } = await execute('npm', ['start', '--silent'], { cwd: packagePath(), env: home.environment() });
  const winners = JSON.parse(stdout).map(({ winner }) => winner.experiment_id);
  expect(winners).toHaveLength(5);
  expect([...readme.matchAll(/^│ \d .*?(r\d-\w+-\w+)/gm)].map(([, id]) => id)).toEqual(winners);
});
