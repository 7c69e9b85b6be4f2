// The dashboard and the report in a real Chromium. The tests run in order, on the same campaigns.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { formatNumber } from '../../src/common/format.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { CHROMIUM, downloaded, useBrowser } from '../support/browser.js';
import { Home, eventually } from '../support/home.js';
import { longRung, smallRung } from '../support/rungs.js';
import { call } from './client.js';
import {
  button,
  chart,
  expectAnswerOnFirstScreen,
  expectMapOf,
  expectSound,
  expectSummaryOnTwoPages,
  link,
  reaches,
  select,
} from './pages.js';

const ID = `<img src=x onerror=alert(1)> "%2F" #?&`;
const NAME = '</script><b class=planted>$& <!--';
const NOTES = '</title></svg><script>alert(2)</script><i class=planted>';
const PATH = `/campaigns/${encodeURIComponent(ID)}`;

const column = (page, place) => page.locator(`.experiments td:nth-child(${place})`).allTextContents();

async function startFromPage(page, id, rung, hardware = false) {
  await link(page, 'Start a campaign').click();
  await select(page, 'Kind').selectOption('ratchet');
  await button(page, 'Fill in the template').click();
  await page.getByLabel('A rung of your own').fill(stringify(rung));
  await page.getByLabel('Rehearse the hardware tier').setChecked(hardware);
  await page.getByLabel('Campaign id').fill(id);
  await expectSound(page);
  await page.getByLabel('Campaign id').press('Enter');
}

describe.runIf(CHROMIUM)('the dashboard', () => {
  const home = new Home({ QRATCHET_THREADS: '1' });
  const open = useBrowser();
  let up, record;
  beforeAll(async () => void (up = await home.up()));
  afterAll(() => home.close());

  test('starts, pauses, proposes to, resumes and stops a campaign, from the keyboard', async () => {
    const page = await open(up.dashboard);
    await startFromPage(page, ID, longRung(500, 2, { name: NAME, objective: NOTES }));
    await page.locator('.steps li').first().waitFor();
    expect(await page.locator('h1').textContent()).toBe(ID);
    await button(page, 'Pause').press('Enter');
    await reaches(page, 'paused');

    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await page.getByLabel('shots').fill('0');
    await button(page, 'Send the proposal').press('Enter');
    expect(await page.getByRole('alert').textContent()).toMatch(/^shots/);
    await page.getByLabel('shots').fill('300');
    await page.getByLabel('seed_style').selectOption('u_magic');
    await page.getByLabel('Your name').fill('Ada');
    await page.getByLabel('Your reason').fill('One pulse fewer');
    await page.getByLabel('notes').fill(NOTES);
    await page.keyboard.press('Enter');
    await page.getByText('1 proposal waiting').waitFor();
    await expectSound(page);

    await link(page, 'Experiments').press('Enter');
    await page.getByRole('searchbox').fill('proposed u_magic');
    await page.getByText('No experiment matches').waitFor();
    await button(page, 'Resume').press('Enter');
    await page.getByText('Rows 1–1 of 1').waitFor();
    await button(page, 'Stop…').press('Enter');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await reaches(page, 'stopped');

    await page.locator('.experiments a').press('Enter');
    await page.getByRole('cell', { name: NOTES }).waitFor();
    expect(await page.locator('.reasons').textContent()).toMatch(
      /Proposed byAdaWhyOne pulse fewer.*takes a lead of 0.0001/,
    );
    record = (await call(up.dashboard, `${PATH}/record`)).body;
    expect(record.rungs[0].ended_by).toBe('stop');
  });

  test('every view shows what is on record', async () => {
    const page = await open(`${up.dashboard}#${PATH}`);
    const staircase = chart(page, NAME);
    await staircase.waitFor();
    // The page asks for the record once before its app starts, and once to draw it.
    expect(await page.evaluate('performance.getEntries().filter(({ name }) => name.endsWith("/record")).length')).toBe(
      2,
    );
    expect(await staircase.locator('circle').count()).toBe(record.experiment_count);
    const saved = await downloaded(page, () => page.getByRole('button', { name: 'Save as SVG' }).click());
    expect(saved.match(/<circle/g)).toHaveLength(record.experiment_count);
    expect(saved).not.toMatch(/var\(|<b class/);
    const workflows = `${up.temporal_ui}/namespaces/default/workflows/`;
    expect(await link(page, 'Rung 1 in Temporal').getAttribute('href')).toBe(
      workflows + encodeURIComponent(`${ID}/rung-1`),
    );

    await link(page, 'Experiments').click();
    await button(page, 'Score').click();
    const best = record.experiments.toSorted((a, b) => b.score - a.score).slice(0, 25);
    expect(await column(page, 1)).toEqual(best.map(({ id }) => id));
    await expectSound(page);
    await page.getByRole('combobox', { name: 'Outcome' }).selectOption('won');
    expect(await column(page, 1)).toEqual(record.rungs[0].incumbent_ids.slice(1).reverse());

    await page.locator('.experiments a').first().click();
    await page.getByText(/^Won: it scored/).waitFor();
    expect(await chart(page, 'The preparation, explained').textContent()).toContain('d0 d1 d2 d3: the data');
    expect(await downloaded(page, () => button(page, 'Save as quantikz').click())).toContain('\\begin{quantikz}');
    expect(await link(page, 'Open the Clifford form in Crumble').getAttribute('href')).toMatch(/#circuit=Q.*;CX_/);
    await page.getByRole('combobox', { name: 'Gates' }).selectOption('device');
    for (const name of ['Circuit: acceptance', 'Errors of fake_fez', 'Outcomes', 'imaginary part'])
      await chart(page, name).waitFor();
    // The page simulates the recipe again, and must find what the worker recorded.
    const { metrics } = record.rungs[0].incumbent.cheap;
    expect(await chart(page, 'logical error').textContent()).toContain(
      `Share of ${formatNumber(metrics.logical_infidelity, 3)}`,
    );
    await page.locator('.timeline .fault-site').first().waitFor();
    await expectMapOf(page, await downloaded(page, () => button(page, 'Save as OpenQASM').click()));
    await expectSound(page);

    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 390, height: 800 });
    await link(page, 'Lessons').click();
    expect(await chart(page, 'Effects in rung 1').textContent()).toContain('verification');
    await expectSound(page);
    await link(page, 'Trade-offs').click();
    await chart(page, NAME).waitFor();
    await expectSound(page);
    // The ring around the incumbent is drawn last.
    await chart(page, NAME).locator('circle').last().click({ force: true });
    await page.getByRole('heading', { name: record.rungs[0].incumbent.experiment_id }).waitFor();
  });

  test('approves a rehearsal, follows it to its end, and compares it', async () => {
    const page = await open(up.dashboard);
    const rung = smallRung({
      transfer_backends: ['fake_fez', 'fake_kingston'],
      search_space: { max_challengers_per_step: 1, dimensions: { verification: ['both', 'none'] } },
      tier_policy: { cheap_margin: 0.0001, expensive_shots: 500 },
      hardware: { require_approval: true },
      step_budget: 1,
    });
    await startFromPage(page, 'rehearsal', rung, true);
    await page.getByText('A simulated rehearsal awaits approval').waitFor();
    await button(page, 'Approve').press('Enter');
    await reaches(page, 'completed');
    await page.getByText('Hardware tier, simulated: 1 job').waitFor();
    await link(page, 'Trade-offs').click();
    expect(await chart(page, 'Transfer in rung 1').textContent()).toContain('fake_kingston');
    await link(page, 'Experiments').click();
    await eventually(
      'both rows',
      async () => (await column(page, 3)).filter((text) => text.endsWith('simulated')).length === 2,
    );
    await page.locator('.experiments a').last().click();
    await page.getByRole('combobox', { name: 'Run' }).selectOption('Hardware tier: fake_fez (simulated)');
    // The page predicts the counts itself, and must find the distance that the worker recorded.
    const distance = await page.getByRole('row', { name: /^aer/ }).getByRole('cell').first().textContent();
    await page.getByText(`The two differ by ${distance} in total variation`).waitFor();

    await link(page, 'Compare').click();
    await page.getByText('compute their scores differently').waitFor();
    for (const name of ['rehearsal', ID]) await chart(page, `Incumbents of rung 1 in ${name}`).waitFor();
    await select(page, 'Second campaign').selectOption('rehearsal');
    await page.getByRole('img', { name: 'Incumbents of rung 1', exact: true }).waitFor();
    await select(page, 'Second campaign').selectOption(ID);
    await chart(page, `in ${ID}`).waitFor();
    await expectSound(page);
  });

  test('marks imported results that ran without noise', async () => {
    await home.json(['export', ID, '--format', 'original', '--out', 'store']);
    const { experiment_id } = record.rungs[0].incumbent;
    const path = join(home.folder, 'store/rung_1/experiments', `${experiment_id}.json`);
    const winner = JSON.parse(readFileSync(path, 'utf8'));
    winner.cheap_result.notes = ['Noise model unavailable, falling back to ideal simulation.'];
    writeFileSync(path, JSON.stringify(winner));
    const [page] = await Promise.all([open(up.dashboard), home.json(['import', 'store', '--campaign', 'old'])]);
    for (const name of [ID, 'old']) await link(page, name).waitFor();
    await expectSound(page);
    await link(page, 'old').click();
    await page.getByText(`1 of its ${record.experiment_count} experiments ran without noise`).waitFor();
    await link(page, 'Lessons').click();
    await page.getByText('This lesson was imported').waitFor();
    await link(page, 'Overview').click();
    await link(page, experiment_id).first().click();
    await page.getByText('It ran without noise').waitFor();
  });

  test('the report opens with the servers down, and asks for nothing', async () => {
    const [{ omissions }, live] = await Promise.all([
      home.json(['report', ID, '--out', 'out/r.html', '--compare', 'rehearsal']),
      open(`${up.dashboard}#${PATH}`, { allowed: /Failed to load resource/ }),
    ]);
    expect(omissions).toEqual([]);
    await reaches(live, 'stopped');
    up.process.kill('SIGINT');
    expect((await up.finished).code).toBe(0);
    await live.getByText('The server does not answer').waitFor();

    const page = await open(pathToFileURL(join(home.folder, 'out/r.html')).href, { offline: true });
    await expectSummaryOnTwoPages(page);
    const { spec, cheap } = record.rungs[0].incumbent;
    const bare = findBestBareQubit(T_422.state, loadDevice('fake_fez'), spec.noise_model)!.checked_infidelity;
    await expectAnswerOnFirstScreen(page, {
      unit: 'quality per unit cost',
      lead: bare / cheap.metrics.logical_infidelity,
      error: cheap.metrics.logical_infidelity,
      bare,
      bound: 0.8536,
    });
    expect(await page.title()).toBe(`${ID} · qratchet`);
    for (const part of await page.locator('.report-part > summary').all()) await part.click();
    for (const name of ['real part', 'Effects in rung 1', 'in rehearsal']) await chart(page, name).waitFor();
    expect(await chart(page, NAME).first().locator('circle').count()).toBe(record.experiment_count);
    expect(
      await page.evaluate(
        'performance.getEntriesByType("resource").map(({ name }) => name).filter((name) => !name.startsWith("blob:"))',
      ),
    ).toEqual([]);
    expect(await downloaded(page, () => page.getByRole('button', { name: 'Save as SVG: Effects' }).click())).toContain(
      'Helps',
    );
    // One row stands for them all, and axe is slow over a long table.
    await page.getByRole('searchbox').fill('proposed');
    await expectSound(page);
    await page.locator('.experiments a').click();
    await link(page, 'The whole report').waitFor();
    await page.getByRole('cell', { name: NOTES }).waitFor();
    await expectSound(page);
  });
});
