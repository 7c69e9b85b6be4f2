// How long a real campaign of 10,000 experiments takes to open in Chromium, in the dashboard and as a report.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { table } from '../src/cli/output.js';
import { formatNumber } from '../src/common/format.js';
import { median } from '../src/common/statistics.js';
import { CHROMIUM, launchChromium } from '../tests/support/chromium.js';
import { Home } from '../tests/support/home.js';
import { longRung } from '../tests/support/rungs.js';
import { temporal } from '../tests/support/temporal.js';

const TARGET_MS = 2000;
const STEPS = 40;
const CHALLENGERS = 250;
const OPENINGS = 3;

/** Runs in the page. The task after an animation frame starts once that frame is painted. */
const AWAIT_PAINT = `async (selector) => {
  do {
    if (performance.now() > 60000) throw new Error('The page never showed ' + selector);
    await new Promise(requestAnimationFrame);
  } while (!document.querySelector(selector));
  await new Promise((resolve) => setTimeout(resolve));
}`;

/** From asking for the address, with an empty cache, to the frame after `selector` appears. */
async function timeOpening(browser: Browser, url: string, selector: string): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const start = performance.now();
  await page.goto(url, { waitUntil: 'commit' });
  await page.evaluate(`(${AWAIT_PAINT})('${selector}')`);
  const elapsed = performance.now() - start;
  await page.close();
  return elapsed;
}

export async function benchDashboard(): Promise<void> {
  if (!CHROMIUM) throw new Error('This section needs chromium on PATH.');
  const home = new Home();
  const browser = await launchChromium();
  try {
    const { dashboard, temporal_address } = await home.up();
    const input = JSON.stringify({ configs: [longRung(STEPS, CHALLENGERS)] });
    const start = ['--type', 'ratchet', '--task-queue', 'qratchet', '-w', 'large', '--input', input];
    const [{ experiment_count }] = (await temporal(temporal_address, 'workflow', 'execute', ...start)).result;
    const { bytes } = await home.json(['report', 'large', '--out', 'large.html']);
    console.log(`${experiment_count} experiments; the report has ${formatNumber(bytes / 1e6)} MB.`);

    // The very first opening also reads every trial from PostgreSQL.
    const views = [
      ['progress', `${dashboard}#/campaigns/large`, '.plot'],
      ['experiments', `${dashboard}#/campaigns/large/experiments`, '.experiments td'],
      ['trade-offs', `${dashboard}#/campaigns/large/trade-offs`, '.plot'],
      ['report', pathToFileURL(join(home.folder, 'large.html')).href, '.plot'],
    ];
    const rows: string[][] = [];
    for (const [name, url, selector] of views) {
      const times: number[] = [];
      while (times.length < OPENINGS) times.push(await timeOpening(browser, url, selector));
      const within = times.filter((time) => time < TARGET_MS).length;
      rows.push([name, formatNumber(times[0]), formatNumber(median(times)), `${within} of ${OPENINGS}`]);
    }
    console.log(table(['view', 'first ms', 'median ms', `under ${TARGET_MS} ms`], rows));
  } finally {
    await Promise.all([browser.close(), home.close()]);
  }
}
