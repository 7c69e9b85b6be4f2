// Pages in a real Chromium. Guard a suite with `describe.runIf(CHROMIUM)`, and call `useBrowser()` inside it.
import axe from 'axe-core';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.js';

export { CHROMIUM } from './chromium.js';

export interface OpenOptions extends BrowserContextOptions {
  /** Console errors that the test causes on purpose, such as a refused request. */
  allowed?: RegExp;
}

/** One browser for the suite. Each page has storage of its own, and fails its test on any console error. */
export function useBrowser(): (url: string, options?: OpenOptions) => Promise<Page> {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  return async (url, { allowed, ...options } = {}) => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
    context.setDefaultTimeout(60_000);
    const errors: string[] = [];
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    context.on('weberror', (thrown) => errors.push(String(thrown.error())));
    onTestFinished(async () => {
      await context.close();
      expect(
        errors.filter((text) => !allowed?.test(text)),
        'console errors',
      ).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
}

/** Fails on anything that axe finds serious or critical. */
export async function expectAccessible(page: Page): Promise<void> {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const violations = await page.evaluate<axe.Result[]>(
    'axe.run({ resultTypes: ["violations"], preload: false }).then((results) => results.violations)',
  );
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  const found = serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  expect(found, `accessibility of ${page.url()}`).toEqual([]);
}

/** Clicks something that downloads a file, and returns the file's text. */
export async function downloaded(page: Page, click: () => Promise<void>): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent('download'), click()]);
  return Buffer.concat(await (await download.createReadStream()).toArray()).toString();
}
