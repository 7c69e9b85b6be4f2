import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';

const help = (...args: string[]) =>
  spawnSync(process.execPath, [packagePath('bin/qratchet.js'), ...args, '--help'], { encoding: 'utf8' }).stdout;

const RELEASED =
  `run-experiment run-challenger-set run-step run-rung run-ratchet run-transfer discover list status watch
  pause resume stop propose audit rebuild delete backup restore bind export import approve cancel up worker doctor report
  evaluate score simulate compile tomography devices learn init validate`.split(/\s+/);

test('the help opens with evaluate, discover and confirm, and lists every command under a task', () => {
  const text = help();
  const listed = [...text.matchAll(/^ {2}([a-z][a-z-]*) {2,}\S/gm)].map(([, name]) => name);
  expect(listed.slice(0, 3)).toEqual(['evaluate', 'discover', 'confirm']);
  expect(listed).toEqual(expect.arrayContaining([...RELEASED, 'fit']));
  expect(text).not.toMatch(/commands:/i);
  expect(text.split('\n').slice(0, 20).join('\n')).toMatch(
    /qratchet evaluate .*\n.*qratchet discover .*\n.*qratchet confirm /,
  );
});

test("a command's examples use only options that it has", () => {
  for (const name of ['evaluate', 'discover', 'confirm']) {
    const [options, examples] = help(name).split('Examples:');
    for (const flag of examples.match(/--[a-z-]+/g)!) expect(options).toContain(`\n  ${flag} `);
  }
});
