// The commands that the README and the findings print give the figures printed beside them, for one device.
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { listFound } from '../../bench/findings/found.js';
import { geometricMean } from '../../src/common/statistics.js';
import { packagePath } from '../../src/config/files/package.js';
import { Home } from '../support/home.js';
import { manualPage } from '../support/manual.js';
import { TERMINAL } from '../support/terminal.js';

const page = manualPage('findings');
const readme = readFileSync(packagePath('README.md'), 'utf8');
const home = new Home();
afterAll(() => home.close());

const commandsIn = (text) => [...text.matchAll(/npx qratchet (evaluate [^`\n]*)/g)].map(([, command]) => command);

/** The cells of each row that links to a circuit, by its path. */
const rows = new Map(
  [...page.matchAll(/^\| \[\w+\]\(\.\.\/(.*?)\) *\|(.*)\|$/gm)].map(([, path, cells]) => [
    path,
    // The first is the number of qubits.
    cells
      .split('|')
      .slice(1)
      .map((cell) => cell.trim()),
  ]),
);

async function printedBy(command) {
  const words = command.split(' ').map((word) => (word.startsWith('examples/') ? packagePath(word) : word));
  const { code, stdout, stderr } = await home.run(words, TERMINAL);
  expect(code, stderr).toBe(0);
  return stdout.replace(/\s+/g, ' ');
}

test('every stored circuit but those of the T state has a row, and each table a command', () => {
  const listed = listFound().filter(({ protocol }) => protocol !== 't_422');
  expect([...rows.keys()].sort()).toEqual(listed.map(({ path }) => path).sort());
  expect(commandsIn(page)).toHaveLength(5);
});

test.each(commandsIn(page).slice(0, -1))('%s prints its row', async (command) => {
  const [lead, range, delivered, heralded, bare, scheduled] = rows.get(command.split(' ')[1]);
  const printed = await printedBy(command);
  expect(printed).toContain(`its lead is ${lead}, at a yield of ${delivered}.`);
  expect(printed).toContain(`so a lead of ${range}.`);
  expect(printed).toContain(`logical error ${heralded} after a noiseless final check`);
  expect(printed).toContain(` ${bare} with no wrong starts`);
  expect(await printedBy(`${command} --noise scheduled`)).toContain(`its lead is ${scheduled},`);
});

test("the T state's command prints a lead within the page's range", async () => {
  const [least, most] = /with leads of (\S+) to (\S+),/.exec(page).slice(1).map(Number);
  const lead = Number(/its lead is (\S+),/.exec(await printedBy(commandsIn(page).at(-1)))[1]);
  expect(lead).toBeGreaterThanOrEqual(least);
  expect(lead).toBeLessThanOrEqual(most);
});

test("the README's figures and the page's means are those of the tables", () => {
  const [lead, , delivered] = rows.get('examples/found/cz_422-fake_boston.qasm');
  expect(readme).toContain(`a lead of ${lead} on IBM's Boston chip, and keeps ${delivered} of its shots.`);
  const meansIn = (text) => [...text.matchAll(/lead is (\S+) as a geometric mean \((\S+) to (\S+)\)/g)];
  const [narrow, wide] = meansIn(page);
  for (const [folder, stated] of [
    ['found', narrow],
    ['found-wide', wide],
    ['found-wide', meansIn(readme)[0]],
  ]) {
    const leads = [...rows].flatMap(([path, cells]) => (path.includes(`${folder}/cz_422`) ? Number(cells[0]) : []));
    const [mean, least, most] = stated.slice(1).map(Number);
    expect(Math.abs(mean - geometricMean(leads))).toBeLessThan(0.1);
    expect([least, most]).toEqual([Math.min(...leads), Math.max(...leads)]);
  }
});

test('the README states the limit on the size of a code', () => {
  expect(readme).not.toMatch(/any stabilizer code[^ ]/i);
  expect(readme).toMatch(/stabilizer code of up to \d+ qubits/);
});
