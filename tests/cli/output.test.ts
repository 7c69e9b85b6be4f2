// Text on a terminal, and the library's answers to wrong arguments.
import { afterAll, expect, test } from 'vitest';
import { wrapped } from '../../src/cli/output.js';
import * as library from '../../src/index.js';
import { Home } from '../support/home.js';
import { TERMINAL } from '../support/terminal.js';

const home = new Home();
afterAll(() => home.close());

test('long lines break between words, and commands and tables stay whole', () => {
  expect(wrapped('  one two three four\nfive', 12)).toBe('  one two\n    three\n    four\nfive');
  for (const line of ['  qratchet export a-long-name --out best', '│ a long row of a table │'])
    expect(wrapped(line, 12)).toBe(line);
});

test('devices fits 100 columns, and lists every current Heron', async () => {
  const { stdout } = await home.run(['devices'], TERMINAL);
  expect(Math.max(...stdout.split('\n').map((row) => row.length))).toBeLessThanOrEqual(100);
  for (const name of ['torino', 'aachen', 'pittsburgh', 'miami']) expect(stdout).toContain(`fake_${name}`);
});

test.each([
  ['simulate', ['OPENQASM 3;'], /^circuit: give the result of parseQasm/],
  ['sampleCounts', [{ 0: 1 }, 100], /^random: .*new Random/],
  ['sampleCounts', [], /^probabilities: /],
  ['toQasm', ['x'], /^circuit: /],
  ['parseQasm', [Buffer.from('x')], /^text: /],
  ['loadDevice', [], /^device: /],
  ['loadConfig', ['rung1', 'shots=1'], /a list of changes/],
])('%s(%j) says what it takes', (name, args, message) => {
  expect(() => library[name](...args)).toThrow(library.InputError);
  expect(() => library[name](...args)).toThrow(message);
});
