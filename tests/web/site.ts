import type { Page } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { type Site, serveSite } from '../../src/dashboard/server.js';
import { type OpenOptions, useBrowser } from '../support/browser.js';

/** The built app and a browser, for one suite. The result opens a route, such as "/playground". */
export function useSite(): (route: string, options?: OpenOptions) => Promise<Page> {
  let site: Site;
  beforeAll(async () => void (site = await serveSite()));
  afterAll(() => site.close());
  const open = useBrowser();
  return async (route, options) => settled(await open(`${site.url}#${route}`, options));
}

/** Waits until the simulator has answered everything on the page. */
export async function settled(page: Page): Promise<Page> {
  await page.locator('main:has(h1):not(:has([aria-busy="true"]))').waitFor();
  return page;
}

export function overflowsSideways(page: Page): Promise<boolean> {
  return page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
}
