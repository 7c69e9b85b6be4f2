// What the browser tests of the dashboard look for.
import { expect } from 'vitest';
import { formatLead } from '../../src/campaign/lead.js';
import { formatNumber } from '../../src/common/format.js';
import { expectAccessible } from '../support/browser.js';

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const link = (page, name) => page.getByRole('link', { name, exact: true });
export const select = (page, name) => page.getByRole('combobox', { name, exact: true });
export const chart = (page, name) => page.getByRole('img', { name }).locator('svg');
export const reaches = (page, state) => page.locator('.state', { hasText: state }).waitFor({ timeout: 240_000 });

/** Users' text made no element, nothing is wider than the window, and axe finds nothing serious. */
export async function expectSound(page) {
  expect(await page.locator('.planted, img, main script').count()).toBe(0);
  expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBe(0);
  await expectAccessible(page);
}

/** Without scrolling, on a desktop and on a phone. */
export async function expectAnswerOnFirstScreen(page, { unit, lead, error, bare, bound }) {
  await page.locator('.answer[aria-busy=false]').first().waitFor();
  for (const [width, height] of [
    [390, 800],
    [1280, 720],
  ]) {
    await page.setViewportSize({ width, height });
    const seen = await page.evaluate(`[...document.querySelectorAll('.stats > div')]
      .filter((entry) => entry.getBoundingClientRect().bottom <= innerHeight - scrollY)
      .map((entry) => entry.innerText.replace(/\\s+/g, ' '))`);
    expect(seen).toEqual([
      ...(lead === undefined ? [] : [expect.stringContaining(`Lead ${formatLead(lead)} `)]),
      expect.stringContaining(`Logical error ${formatNumber(error)} `),
      expect.stringMatching(`^Bare qubits? ${formatNumber(bare)} `),
      expect.stringMatching(/^Yield/),
      expect.stringContaining(`magic bound of ${bound}`),
      expect.stringMatching(`^Score [\\d.]+ ${unit}`),
    ]);
  }
}

/** The map's marks against the measurements in a circuit's text. */
export async function expectMapOf(page, qasm) {
  const readInto = (register) =>
    [...qasm.matchAll(new RegExp(`${register}\\[\\d+\\] = measure \\$(\\d+)`, 'g'))].map(([, qubit]) => qubit);
  const marked = async (role) => (await page.locator(`.device .${role} text`).allTextContents()).sort();
  const data = readInto('readout');
  await page.locator('.device .data').first().waitFor();
  expect(await marked('data')).toEqual(data.sort());
  expect(await marked('ancilla')).toEqual(
    [...new Set(readInto('syndrome'))].filter((qubit) => !data.includes(qubit)).sort(),
  );
}

/** A report as it opens, with its picture drawn and its detail folded away. */
export async function expectSummaryOnTwoPages(page) {
  await chart(page, 'The preparation, explained').waitFor();
  for (const format of ['A4', 'Letter']) {
    const pages = (await page.pdf({ format })).toString('latin1').match(/\/Type \/Page\b/g);
    expect([1, 2]).toContain(pages.length);
  }
  // Printing unfolds the answer's notes.
  await page.reload();
}
