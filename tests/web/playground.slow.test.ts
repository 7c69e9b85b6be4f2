import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { judgePreparation } from '../../src/client/preparations/evaluate.js';
import { formatNumber } from '../../src/common/format.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { evaluateRecipe } from '../../src/experiment/evaluate.js';
import { fieldSchemas } from '../../src/experiment/recipe-schema.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { EXACT } from '../../web/src/labs/evaluator.js';
import { wordsFor } from '../../web/src/playground/field-words.js';
import { expectMapOf } from '../dashboard/pages.js';
import { CHROMIUM, downloaded, expectAccessible } from '../support/browser.js';
import { overflowsSideways, settled, useSite } from './site.js';

const inNode = (changes) => evaluateRecipe(T_422, { ...DEFAULT_RECIPE, ...changes }, loadDevice, EXACT);
const witnessOf = (changes) => formatNumber(inNode(changes).metrics.logical_magic_witness);
const control = (page, name) => page.locator(`.controls [name=${name}]`);

async function witnesses(page) {
  const cells = await (await settled(page)).locator('tr:has-text("Magic witness") td').allTextContents();
  return cells.map((text) => text.split(' ')[0]);
}

describe.runIf(CHROMIUM)('the playground', () => {
  const open = useSite();

  test('has every field and device, agrees with Node, and lays runs over each other', async () => {
    const page = await open('/playground');
    const names = await page.locator('.controls label code').allTextContents();
    const fields = Object.keys(fieldSchemas(T_422)).filter((field) => field !== 'circuit');
    expect(names).toEqual(expect.arrayContaining(fields));
    expect(names.filter((name) => wordsFor(name).help === '')).toEqual([]);
    expect(await control(page, 'target_backend').locator('option').allTextContents()).toEqual([
      ...SHIPPED_DEVICES,
      'grid',
      'heavy_hex',
      'all_to_all',
    ]);
    expect(await witnesses(page)).toEqual([witnessOf({})]);

    await page.getByRole('button', { name: 'Keep to compare' }).click();
    await control(page, 'target_backend').selectOption('fake_fez');
    await control(page, 'verification').selectOption('z_only');
    await control(page, 'initial_layout').fill('0, 1, 2, 3, 4');
    const changed = { target_backend: 'fake_fez', verification: 'z_only', initial_layout: [0, 1, 2, 3, 4] };
    expect(await witnesses(page)).toEqual([witnessOf(changed), witnessOf({})]);
    expect(await page.locator('.legend').first().locator('li').allTextContents()).toEqual(['Now', 'Run A']);
    const qasm = await downloaded(page, () => page.getByRole('button', { name: 'Save as OpenQASM' }).click());
    expect(qasm).toBe(inNode(changed).details.circuits.acceptance.qasm);
    await expectAccessible(page);

    const address = page.url();
    await page.getByRole('button', { name: 'Restore Run A' }).click();
    expect(await witnesses(page)).toEqual([witnessOf({}), witnessOf({})]);
    expect(await witnesses(await open(new URL(address).hash.slice(1)))).toEqual([witnessOf(changed)]);
  });

  test('says why a recipe cannot run, and goes on', async () => {
    const page = await open('/playground?target_backend=fake_kyoto');
    const said = async () => (await settled(page)).getByRole('status').textContent();
    expect(await said()).toContain('every one of its couplers is dead');
    await control(page, 'target_backend').selectOption('fake_perth');
    await page.getByText('Shots and scoring').click();
    await control(page, 'shots').fill('many');
    expect(await said()).toMatch(/cannot run.*shots/);
    await control(page, 'shots').fill('100');
    await control(page, 'initial_layout').fill('0 1 2 3 4 4');
    expect(await said()).toContain('names qubit 4 twice');
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Reset the recipe' }).click();
    expect(await witnesses(page)).toEqual([witnessOf({})]);
  });

  test('judges a Stim file by itself, with its error against p', async () => {
    const page = await open('/playground?target_backend=fake_fez');
    const said = async () => (await settled(page)).getByRole('status').textContent();
    await control(page, 'protocol').selectOption('none');
    await page.locator('textarea').fill('H 0\nM 0\nDETECTOR rec[-1]');
    expect(await said()).toContain('line 3: This detector is random');
    await page.locator('textarea').fill(readFileSync(packagePath('tests/fixtures/stim/surface.stim'), 'utf8'));
    expect(await said()).toContain(`Logical error ${formatNumber(6.178656e-6)} at a yield of 83.33%`);

    await control(page, 'noise').selectOption('si1000');
    await control(page, 'sweep').selectOption('true');
    expect(await (await settled(page)).locator('figure circle').count()).toBe(6);
    expect(await page.locator('tbody tr').count()).toBe(6);
    await expectAccessible(page);
    await control(page, 'protocol').selectOption('t_422');
    await page.locator('textarea').fill('');
    expect(await witnesses(page)).toEqual([witnessOf({})]);
  });

  test('judges a circuit that is dropped or pasted as evaluate does', async () => {
    const page = await open('/playground?target_backend=fake_boston&verification=z_only');
    const qasm = readFileSync(packagePath('protocols', 'cz_422', 'plain.qasm'), 'utf8');
    const said = async () => (await settled(page)).getByRole('status').textContent();
    const dataTransfer = await page.evaluateHandle(`(() => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([${JSON.stringify(qasm)}], 'plain.qasm'));
      return dropped;
    })()`);
    await page.locator('textarea').dispatchEvent('drop', { dataTransfer });
    await page.getByText('Your circuit is no preparation of t_422').waitFor();

    await control(page, 'protocol').selectOption('cz_422');
    const request = {
      circuit: qasm,
      protocol: 'cz_422',
      device: 'fake_boston',
      noise: 'aer',
      set: ['optimization_level=2'],
    };
    const { metrics, analysis, circuits } = judgePreparation(request);
    await page.getByText(formatNumber(analysis.bare_qubit!.infidelity)).waitFor();
    expect(await said()).toContain(`Logical error${formatNumber(metrics.logical_infidelity)}`);
    await expectMapOf(page, circuits.acceptance.qasm);
    await page.getByLabel('Find its harmful faults').check();
    await page
      .getByText(`${analysis.faults.undetectable.count} of its ${analysis.faults.examined} single faults`)
      .waitFor();

    await page.locator('textarea').fill(qasm.replace('qubit[', 'qbit['));
    expect(await said()).toMatch(/Your circuit, line \d+/);
    await page.locator('textarea').fill('');
    await control(page, 'circuit').selectOption('plain');
    await (await settled(page)).getByRole('button', { name: 'Edit as OpenQASM' }).click();
    expect(await page.locator('textarea').inputValue()).toContain('readout[3] = measure');
    expect(await said()).toContain(`Logical error${formatNumber(metrics.logical_infidelity)}`);
  });

  test('tests drawn shots for magic, and says when a comparison flatters the code', async () => {
    const drawn = await open('/playground?target_backend=fake_boston&evaluation=sampled&shots=32&repeats=1');
    expect(await drawn.getByRole('status').textContent()).toMatch(/these shots do not show magic: p = /);
    const page = await open(
      '/playground?protocol=cz_422&circuit=unitary&target_backend=fake_boston&optimization_level=1',
    );
    await page.getByText('This may flatter the code: no wait for its checks is added').waitFor();
  });

  test('fits a dark phone, and saves figures that need no style sheet', async () => {
    const page = await open('/playground', { colorScheme: 'dark', viewport: { width: 360, height: 740 } });
    expect(await overflowsSideways(page)).toBe(false);
    const { y, height } = (await page.getByRole('status').boundingBox())!;
    expect(y + height).toBeLessThan(740);
    await expectAccessible(page);
    for (const title of ['Outcomes', 'Compiled', 'Errors']) {
      const svg = await downloaded(page, () => page.getByRole('button', { name: `Save as SVG: ${title}` }).click());
      expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*<rect [^>]*fill="#1c1f24"/);
      expect(svg).not.toMatch(/var\(|currentColor|class=/);
    }
  });
});
