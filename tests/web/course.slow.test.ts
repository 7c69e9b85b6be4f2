import { readFileSync } from 'node:fs';
import type { Locator } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { isQuestion } from '../../web/src/course/content.js';
import { CHROMIUM, downloaded, expectAccessible } from '../support/browser.js';
import { course, courseFile, questions } from './course.js';
import { overflowsSideways, settled, useSite } from './site.js';

const marked = questions.filter(({ kind }) => kind !== 'reflection');

/** Runs in the page, since hundreds of clicks from outside are slow. Gives each question's feedback. */
async function answerAll([questions, rightly]) {
  const until = async (look) => {
    while (!look()) await new Promise((resolve) => setTimeout(resolve));
    return look();
  };
  const said = [];
  for (const { id, kind, options, solution } of questions) {
    const form = document.getElementById(`question-${id}`);
    const submit = form.querySelector('[type=submit]');
    if (submit.textContent === 'Try again') submit.click();
    await until(() => !form.querySelector('.feedback'));
    if (kind === 'reflection') {
      form.querySelector('textarea').focus();
      document.execCommand('insertText', false, 'My own words.');
    } else if (kind === 'exercise') {
      if (rightly) {
        form.querySelector('textarea').focus();
        form.querySelector('textarea').select();
        document.execCommand('insertText', false, solution);
      }
    } else if (kind !== 'ordering') {
      form.querySelectorAll('[type=radio]')[options.findIndex(({ right }) => right === rightly)].click();
    } else if (rightly) {
      const items = () => [...form.querySelectorAll('[data-item]')];
      for (const [place, { key }] of options.entries()) {
        const item = items().find((each) => each.dataset.item === key);
        while (items().indexOf(item) > place) item.querySelector('[aria-label="Move up"]').click();
      }
    }
    await Promise.resolve();
    submit.click();
    said.push(
      (await until(() => form.querySelector('.feedback > strong, .fault, .notice.bad:not(.feedback)'))).textContent,
    );
  }
  return said;
}

const stat = (page, name) => page.locator(`dt:text-is("${name}") + dd`).textContent();
const go = (page, route) => page.evaluate((hash) => void (location.hash = hash), route);
const arrived = async (page, name) => (await page.getByRole('heading', { level: 1, name }).waitFor(), settled(page));

describe.runIf(CHROMIUM)('the course', () => {
  const open = useSite();

  test('every lesson takes wrong answers and then right ones, and prints; the tracker keeps count', async () => {
    const page = await open('/course', { viewport: { width: 380, height: 800 } });
    for (const { id, title, blocks } of course.lessons) {
      await go(page, `/course/lesson/${id}`);
      await arrived(page, title);
      const asked = blocks.filter(isQuestion);
      const expected = (words) => asked.map(({ kind }) => (kind === 'reflection' ? 'One good answer' : words));
      expect(await page.evaluate(answerAll, [asked, false]), id).toEqual(expected('Not quite'));
      for (const button of await page.locator('.hypothesis button.primary').all()) await button.click();
      await expectAccessible(await settled(page));
      expect(await overflowsSideways(page), id).toBe(false);
      expect(await page.evaluate(answerAll, [asked, true]), id).toEqual(expected('Right'));
      expect(await (await settled(page)).locator('main').textContent(), id).not.toMatch(
        /NaN|undefined|could not be computed|This cannot run/,
      );
      expect(await page.locator('.checkpoint:not(.good)').count(), id).toBe(0);
    }
    // The printable form runs every lab, which this page has already simulated.
    await go(page, '/course/print');
    await arrived(page, course.title);
    expect(await page.locator('.question').count()).toBe(questions.length);
    expect(await page.locator('.answers > div').count()).toBe(questions.length);
    expect(await page.locator('[data-fact]').count()).toBe(0);
    await go(page, '/course/progress');
    await page.reload();
    expect(await stat(page, 'Mastery')).toBe('100%');
    expect(await page.getByText('Right at a later try').count()).toBe(marked.length);
  });

  test('works from the keyboard, in the dark, and hides a lab until its prediction is made', async () => {
    const page = await open('/course/lesson/magic-states?question=t-then-h', { colorScheme: 'dark' });
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const prediction = page.locator('#question-t-then-h:focus-within');
    await prediction.waitFor();
    expect(await prediction.locator('.lab').count()).toBe(0);
    await press('Tab', 'Tab', 'Enter');
    expect(await prediction.getByRole('alert').textContent()).toBe('Choose an answer first.');
    await press('Shift+Tab', 'Space', 'ArrowUp', 'Enter');
    expect(await prediction.locator('.option.good').textContent()).toContain('What happened');
    await prediction.locator('.lab .stats').waitFor();

    const items = page.locator('#question-nearest-to-t [data-item]');
    const first = await items.first().getAttribute('data-item');
    await items.first().getByLabel('Move down').focus();
    await press('Enter', 'Enter');
    expect(await items.nth(2).getAttribute('data-item')).toBe(first);
    await expectAccessible(page);
    await page.emulateMedia({ media: 'print' });
    expect(await page.evaluate('getComputedStyle(document.documentElement).colorScheme')).toBe('light');
  });

  test("a verdict comes from the learner's own run", async () => {
    const page = await open('/course/lesson/does-it-protect');
    const hypothesis = page.locator('.hypothesis').nth(1);
    const verdict = async () => {
      await hypothesis.getByRole('button', { name: 'Run the experiment' }).click();
      return (await settled(page), hypothesis.getByRole('status').textContent());
    };
    expect(await verdict()).toBe('Supported by your run.');
    await hypothesis.getByLabel('Qubits hit').selectOption('2');
    expect(await hypothesis.locator('.badge').count()).toBe(0);
    expect(await verdict()).toBe('Refuted by your run: 1 of 2 claims fails.');
    expect(await hypothesis.textContent()).toContain('Found 16; needs 0.');
  });

  test('a circuit is edited, run, refused by its line and saved, and an exercise keeps what was handed in', async () => {
    const page = await open('/course/lesson/encoder');
    const lab = page.locator('.lab').first();
    const press = async (within: Locator, name: string): Promise<void> => {
      await within.getByRole('button', { name, exact: true }).click();
      await settled(page);
    };
    const fidelity = lab.locator('dt:text-is("Fidelity with the target") + dd');
    await lab.locator('textarea').fill(courseFile('encoder-unpaired.qasm'));
    await press(lab, 'Run');
    expect(await fidelity.textContent()).toBe('0.5');
    expect(await downloaded(page, () => press(lab, 'Save'))).toBe(courseFile('encoder-unpaired.qasm'));
    await press(lab, 'Start again');
    expect(await fidelity.textContent()).toBe('1');

    const exercise = page.locator('#question-finish-line');
    await exercise.locator('textarea').fill('qubit[4] q;\nhh q[0];');
    await press(exercise, 'Hand in');
    expect(await exercise.locator('.notice').textContent()).toMatch(/This cannot run.*line 2/);
    expect(await page.evaluate(() => localStorage.getItem('qratchet-progress'))).toBeNull();
    const own = `${courseFile('line-unfinished.qasm')}cx q[1], q[3]; cx q[0], q[2];`;
    await exercise.locator('textarea').fill(own);
    await press(exercise, 'Hand in');
    await page.reload();
    expect(await exercise.locator('.feedback > strong').textContent()).toBe('Right');
    expect(await exercise.locator('textarea').inputValue()).toBe(own);
  });

  test('the progress that 0.1.0 left in the browser opens whole', async () => {
    const stored = readFileSync(packagePath('tests/fixtures/released/0.1.0/course-progress.json'), 'utf8');
    const right = String(stored.match(/"correct": true/g)!.length);
    const page = await open('/course/progress');
    await page.evaluate((text) => localStorage.setItem('qratchet-progress', text), stored);
    await page.reload();
    expect([await stat(page, 'Right'), await stat(page, 'Answered')]).toEqual([right, `${right} of ${marked.length}`]);
    await go(page, '/course/lesson/ratchet');
    expect(await page.locator('#question-huge-margin .reworded').textContent()).toContain('“Two”');
    expect(await page.locator('.feedback').count()).toBe(await page.locator('.question').count());
  });

  test('whoever finished the course of 0.2.0 stays at full mastery, and is shown the new lesson', async () => {
    const stored = readFileSync(packagePath('tests/fixtures/released/0.2.0/course-progress.json'), 'utf8');
    const page = await open('/course/progress');
    await page.evaluate((text) => localStorage.setItem('qratchet-progress', text), stored);
    await page.reload();
    expect(await stat(page, 'Mastery')).toBe('100%');
    expect(await page.getByText('is a new lesson').getByRole('link').textContent()).toBe('Detect or correct');
  });

  test('progress is imported, exported and reset, and a bad file changes nothing', async () => {
    const page = await open('/course/progress');
    const take = async (file, words) => {
      await page.locator('[type=file]').setInputFiles(file);
      await page.getByText(words).waitFor();
    };
    const file = (text) => ({ name: 'mine.json', mimeType: 'application/json', buffer: Buffer.from(text) });
    await take(packagePath('tests/fixtures/progress-v1.json'), 'Read 6 answers');
    await take(file('{}'), 'mine.json is not a record of this course');
    expect(await stat(page, 'Answered')).toBe(`3 of ${marked.length}`);
    await expectAccessible(page);
    const exported = await downloaded(page, () => page.getByRole('button', { name: 'Export' }).click());

    page.once('dialog', (dialog) => dialog.accept());
    await page.getByRole('button', { name: 'Reset' }).click();
    await page.reload();
    expect(await stat(page, 'Right')).toBe('0');
    await take(file(exported), 'Read 6 answers');
    await page.locator('.review li:has-text("Missed") a').click();
    expect(await page.locator('#question-count-terms:focus .option.bad').textContent()).toContain('Eight');
    expect(await page.locator('textarea').inputValue()).toBe('<b>Noise</b> differs.');

    await page.evaluate(() => localStorage.setItem('qratchet-progress', '{broken'));
    await page.reload();
    expect(await page.getByRole('alert').textContent()).toContain('The stored record is not JSON');
    await page.evaluate(answerAll, [questions.filter(({ id }) => id === 'read-422'), true]);
    expect(await page.evaluate(() => localStorage.getItem('qratchet-progress'))).toBe('{broken');
  });

  test('the start page leads along each way, and to the objectives and the glossary', async () => {
    const page = await open('/course');
    await expectAccessible(page);
    for (const { title, stages } of course.ways) {
      const second = course.lessons.find(({ id }) => id === stages.flatMap(({ lessons }) => lessons)[1]);
      await go(page, '/course');
      await page.getByRole('link', { name: title, exact: true }).click();
      await page.getByRole('link', { name: 'Begin' }).click();
      expect(await page.locator('[rel=next]').textContent()).toContain(second.title);
    }
    for (const name of ['Objectives', 'Glossary']) {
      await page.locator('.course-nav').getByText(name).click();
      await expectAccessible(await arrived(page, name));
    }
  });
});
