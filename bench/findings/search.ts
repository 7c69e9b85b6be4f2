// The parts of the findings that need a search, and so servers.
import { copyFileSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { WrittenCircuits } from '../../src/client/export-winner.js';
import { packagePath } from '../../src/config/files/package.js';
import { launchChromium } from '../../tests/support/chromium.js';
import { Home } from '../../tests/support/home.js';
import { TERMINAL } from '../../tests/support/terminal.js';
import { listFound, searchFor } from './found.js';

async function inHome<T>(work: (home: Home, dashboard: string) => Promise<T>): Promise<T> {
  const home = new Home();
  try {
    return await work(home, (await home.up()).dashboard);
  } finally {
    await home.close();
  }
}

/** Replaces the circuits of these protocols by the winners of new searches. */
export function searchAgain(protocols: readonly string[]): Promise<void> {
  return inHome(async (home) => {
    for (const found of listFound().filter(({ protocol }) => protocols.includes(protocol))) {
      console.error(`Searching ${found.protocol} on ${found.device}...`);
      const { circuits }: WrittenCircuits = await home.json([...searchFor(found), '--out', found.device]);
      copyFileSync(resolve(home.folder, circuits.acceptance.path), packagePath(found.path));
    }
  });
}

async function photograph(page: string): Promise<void> {
  const browser = await launchChromium();
  try {
    const tab = await browser.newPage({ viewport: { width: 1280, height: 1530 } });
    await tab.goto(page);
    await tab.locator('.answer[aria-busy=false]').waitFor();
    await tab.getByText('Score, digits of logical fidelity').waitFor();
    await tab.screenshot({ path: packagePath('docs/dashboard.png') });
  } finally {
    await browser.close();
  }
}

/** Runs `npm start`, and saves its dashboard as docs/dashboard.png. Returns the end of what a terminal shows. */
export function runStart(): Promise<string> {
  const { scripts } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { scripts: { start: string } };
  const words = scripts.start.split('qratchet.js ')[1].split(' ');
  return inHome(async (home, dashboard) => {
    const { code, stdout, stderr } = await home.run([...words, '--campaign', 'six'], TERMINAL);
    if (code !== 0) throw new Error(`npm start failed: ${stderr}`);
    console.error(stdout);
    await photograph(`${dashboard}#/campaigns/six`);
    return stdout.slice(stdout.indexOf('Best state found')).replace('export six', 'export CAMPAIGN').trimEnd();
  });
}
