// From the start page to a circuit on disk, in a real Chromium. The tests run in order, on one campaign.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { formatNumber } from '../../src/common/format.js';
import { CHROMIUM, downloaded, useBrowser } from '../support/browser.js';
import { Home } from '../support/home.js';
import { call } from './client.js';
import {
  button,
  chart,
  expectAnswerOnFirstScreen,
  expectSummaryOnTwoPages,
  expectMapOf,
  expectSound,
  link,
  reaches,
  select,
} from './pages.js';

describe.runIf(CHROMIUM)('a search for the CZ state', () => {
  const home = new Home({ QRATCHET_THREADS: '1' });
  const open = useBrowser();
  let up, judged;
  beforeAll(async () => void (up = await home.up()));
  afterAll(() => home.close());

  function save(name, text) {
    writeFileSync(join(home.folder, name), text);
    return name;
  }

  test('starts from the page, and leads from its chart to a circuit that evaluate scores the same', async () => {
    const page = await open(`${up.dashboard}#/start`);
    await select(page, 'Protocol').selectOption('cz_422');
    await select(page, 'Device').selectOption('fake_kingston');
    await select(page, 'Start from').selectOption('unitary');
    await select(page, 'Noise model').selectOption('scheduled');
    await select(page, 'Effort').selectOption('quick');
    await page.getByLabel('Campaign id').fill('cz');
    await expectSound(page);
    await button(page, 'Start').click();

    await page.getByText('Best state so far').waitFor();
    await page.getByRole('heading', { name: 'The CZ state in the [[4,2,2]] code, on fake_kingston' }).waitFor();
    await reaches(page, 'completed');
    await page.getByText('Best state found').waitFor();
    const { incumbent, incumbent_ids } = (await call(up.dashboard, '/campaigns/cz/record')).body.rungs[0];

    // The staircase is drawn last, and the winner is its last dot.
    await chart(page, 'Rung 1: Discovery').locator('circle').last().click();
    await page.getByRole('heading', { name: incumbent.experiment_id }).waitFor();
    await page.getByText(/^Won: it scored/).waitFor();
    await page.getByText('The circuit search', { exact: true }).waitFor();
    const descent = await page.locator('.descent a').allTextContents();
    expect([descent.at(0), descent.at(-1)]).toEqual([incumbent_ids[0], incumbent.experiment_id]);

    const qasm = await downloaded(page, () => button(page, 'Save as OpenQASM').click());
    await expectMapOf(page, qasm);
    const where = ['--protocol', 'cz_422', '--device', 'fake_kingston', '--noise', 'scheduled'];
    judged = await home.json(['evaluate', save('mine.qasm', qasm), ...where]);
    expect(judged.was_compiled).toBe(false);
    expect(judged.metrics.logical_infidelity).toBeCloseTo(incumbent.cheap.metrics.logical_infidelity, 12);
    expect(await page.locator('.experiment > .stats').textContent()).toContain(
      `Logical error${formatNumber(judged.metrics.logical_infidelity)}Yield`,
    );
    await page.getByText(`of its ${judged.analysis.faults.examined} single faults`).waitFor();
    await expectSound(page);

    const [zip] = await Promise.all([page.waitForEvent('download'), button(page, 'Download the circuits').click()]);
    const files = unzipSync(readFileSync(await zip.path()));
    expect(strFromU8(files['acceptance.qasm'])).toBe(qasm);
    mkdirSync(join(home.folder, 'zip'));
    for (const [name, bytes] of Object.entries(files)) save(`zip/${name}`, bytes);
    const again = await home.json(['run-experiment', '--config', 'zip/recipe.yaml']);
    expect(again.score).toBe(incumbent.cheap.score);

    await link(page, 'Campaigns').first().click();
    expect(await page.getByRole('row', { name: /^cz/ }).textContent()).toMatch(
      /discover.*cz_422 on fake_kingston.*[\d.]+logical error.*digits of logical fidelity/,
    );
  }, 400_000);

  test('its report, from the page, opens with the answer and holds the recipe', async () => {
    const live = await open(`${up.dashboard}#/campaigns/cz`);
    const csv = await downloaded(live, () => button(live, 'Download the CSV').click());
    expect(csv).toBe((await home.run(['export', 'cz'])).stdout);
    save('cz.html', await downloaded(live, () => button(live, 'Download the report').click()));

    const page = await open(pathToFileURL(join(home.folder, 'cz.html')).href, { offline: true });
    await expectSummaryOnTwoPages(page);
    await expectAnswerOnFirstScreen(page, {
      unit: 'digits of logical fidelity',
      lead: judged.analysis.lead,
      error: judged.analysis.heralded.logical_infidelity,
      bare: judged.analysis.bare_qubit.checked_infidelity,
      bound: 0.75,
    });
    expect(await downloaded(page, () => button(page, 'Download the recipe').first().click())).toBe(
      readFileSync(join(home.folder, 'zip/recipe.yaml'), 'utf8'),
    );
  });
});
