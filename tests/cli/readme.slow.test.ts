// Runs the commands that the README shows, in its order.
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { execute } from '../../src/runtime/embedded/processes.js';
import { Home, eventually } from '../support/home.js';

const readme = readFileSync(packagePath('README.md'), 'utf8');
const commands = [...readme.matchAll(/```sh\n(.*?)```/gs)].flatMap(([, block]) =>
  block.replace(/ *#.*/g, '').trim().split('\n'),
);

const home = new Home();
afterAll(() => home.close());

test('it shows nothing but the two set-up commands, the install and qratchet', () => {
  expect(commands.filter((line) => !/^(npx qratchet|npm install) /.test(line))).toEqual(['npm start', 'npm test']);
});

test('npm start finishes the five rungs with the winners that it shows', async () => {
  const { stdout } = await execute('npm', ['start', '--silent'], { cwd: packagePath(), env: home.environment() });
  const winners = JSON.parse(stdout).map(({ winner }) => winner.experiment_id);
  expect(winners).toHaveLength(5);
  expect([...readme.matchAll(/^│ \d .*?(r\d-\w+-\w+)/gm)].map(([, id]) => id)).toEqual(winners);
});

test.each(commands.filter((line) => line.startsWith('npx ')))('%s', async (line) => {
  const args = line.split(/ +/).slice(2);
  const running = home.start(args);
  if (args[0] === 'up' || args[0] === 'learn') {
    await eventually('its address', () => running.printed.stdout.includes('http://127.0.0.1'));
    running.process.kill('SIGINT');
  }
  const { code, stdout, stderr } = await running.finished;
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toBeTypeOf('object');
});
