import { describe, expect, test } from 'vitest';
import { formatNumber } from '../../src/common/format.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { evaluateRecipe } from '../../src/experiment/evaluate.js';
import { fieldSchemas } from '../../src/experiment/recipe-schema.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { EXACT } from '../../web/src/labs/workbench.js';
import { CHROMIUM, downloaded, expectAccessible } from '../support/browser.js';
import { overflowsSideways, settled, useSite } from './site.js';

const inNode = (changes) => evaluateRecipe(T_422, { ...DEFAULT_RECIPE, ...changes }, loadDevice, EXACT);
const witnessOf = (changes) => formatNumber(inNode(changes).metrics.logical_magic_witness);
const control = (page, name) => page.getByLabel(name, { exact: true });

async function witnesses(page) {
  const cells = await (await settled(page)).locator('tr:has-text("Magic witness") td').allTextContents();
  return cells.map((text) => text.split(' ')[0]);
}

describe.runIf(CHROMIUM)('the playground', () => {
  const open = useSite();

  test('has every field and device, agrees with Node, and lays runs over each other', async () => {
    const page = await open('/playground');
    const labels = await page.locator('.controls label').allTextContents();
    expect(labels).toEqual(expect.arrayContaining(Object.keys(fieldSchemas(T_422))));
    expect(await control(page, 'target_backend').locator('option').allTextContents()).toEqual(SHIPPED_DEVICES);
    expect(await witnesses(page)).toEqual([witnessOf({})]);

    await page.getByRole('button', { name: 'Keep to compare' }).click();
    await control(page, 'target_backend').selectOption('fake_fez');
    await control(page, 'verification').selectOption('z_only');
    await control(page, 'initial_layout').fill('0, 1, 2, 3, 4');
    const changed = { target_backend: 'fake_fez', verification: 'z_only', initial_layout: [0, 1, 2, 3, 4] };
    expect(await witnesses(page)).toEqual([witnessOf(changed), witnessOf({})]);
    expect(await page.locator('.legend li').allTextContents()).toEqual(['Now', 'Run A']);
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
    await control(page, 'shots').fill('many');
    expect(await said()).toMatch(/cannot run.*shots/);
    await control(page, 'shots').fill('100');
    await control(page, 'initial_layout').fill('0 1 2 3 4 4');
    expect(await said()).toContain('names qubit 4 twice');
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Reset the recipe' }).click();
    expect(await witnesses(page)).toEqual([witnessOf({})]);
  });

  test('fits a dark phone, and saves figures that need no style sheet', async () => {
    const page = await open('/playground', { colorScheme: 'dark', viewport: { width: 360, height: 740 } });
    expect(await overflowsSideways(page)).toBe(false);
    await expectAccessible(page);
    for (const title of ['Outcomes', 'Compiled', 'Errors']) {
      const svg = await downloaded(page, () => page.getByRole('button', { name: `Save as SVG: ${title}` }).click());
      expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*<rect [^>]*fill="#1c1f24"/);
      expect(svg).not.toMatch(/var\(|currentColor|class=/);
    }
  });
});
