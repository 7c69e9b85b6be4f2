// Runs the commands that the README shows, in its order.
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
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
  expect(stderr).not.toMatch(/warning/);
});
