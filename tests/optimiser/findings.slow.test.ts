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

test('every stored circuit has a row, and each table a command', () => {
  expect([...rows.keys()].sort()).toEqual(
    listFound()
      .map(({ path }) => path)
      .sort(),
  );
  expect(commandsIn(page)).toHaveLength(5);
});

test.each(commandsIn(page))('%s prints its row', async (command) => {
  const [lead, range, delivered, heralded, bare, decoupling, stored, scheduled] = rows.get(command.split(' ')[1]);
  const printed = await printedBy(command);
  expect(printed).toContain(`its lead is ${lead}, at a yield of ${delivered}.`);
  expect(printed).toContain(`so a lead of ${range}.`);
  expect(printed).toContain(`logical error ${heralded} after a noiseless final check`);
  expect(printed).toContain(` ${bare} with no wrong starts`);
  expect(printed).toContain(decoupling === 'none' ? 'no added pulses' : `${decoupling.toUpperCase()} decoupling`);
  expect(printed).toContain(`Logical error ${stored}:`);
  expect(await printedBy(`${command} --noise scheduled`)).toContain(`its lead is ${scheduled},`);
});

test("the page's --set writes a circuit that has the heralded error by itself", async () => {
  const [command] = commandsIn(page);
  const [lead, , , heralded] = rows.get(command.split(' ')[1]);
  await printedBy(`${command} ${/`(--set heralded=true.*?)`/.exec(page)[1]} --out waiting`);
  const printed = await printedBy(command.replace(/examples\S+/, 'waiting/acceptance.qasm'));
  expect(printed).toContain(`Logical error ${heralded}:`);
  expect(printed).toContain(`its lead is ${lead},`);
});

test("the README's figures are those of the findings' command and table", () => {
  const [command] = commandsIn(readme);
  expect(commandsIn(page)).toContain(command);
  const [lead, , delivered] = rows.get(command.split(' ')[1]);
  expect(readme).toContain(`lead of ${lead}, at a yield of ${delivered}.`);
  const leads = [...rows].flatMap(([path, cells]) => (path.includes('found/cz_422') ? Number(cells[0]) : []));
  for (const text of [readme, page]) {
    const [mean, least, most] = /lead is (\S+) as a geometric mean \((\S+) to (\S+)\)/.exec(text).slice(1).map(Number);
    expect(Math.abs(mean - geometricMean(leads))).toBeLessThan(0.1);
    expect([least, most]).toEqual([Math.min(...leads), Math.max(...leads)]);
  }
});

test('the README states the limit on the size of a code', () => {
  expect(readme).not.toMatch(/any stabilizer code[^ ]/i);
  expect(readme).toMatch(/stabilizer code of up to \d+ qubits/);
});
