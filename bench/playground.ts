// How long the playground takes from a change of one control to the painted result, in a real Chromium.
import { table } from '../src/cli/output.js';
import { formatNumber } from '../src/common/format.js';
import { median } from '../src/common/statistics.js';
import { serveSite } from '../src/dashboard/server.js';
import { SHIPPED_DEVICES } from '../src/devices/shipped.js';
import { CHROMIUM, launchChromium } from '../tests/support/chromium.js';

const TARGET_MS = 200;

/** Made on each device in turn, each on top of the last. The final one leads back to the start. */
const CHANGES = [
  ['noise_model', 'aer'],
  ['optimization_level', '3'],
  ['encoder_style', 'line'],
  ['noise_model', 'scheduled'],
  ['optimization_level', '1'],
  ['verification', 'z_only'],
  ['optimization_level', '0'],
  ['verification', 'both'],
  ['optimization_level', '2'],
  ['layout_method', 'least_error'],
  ['encoder_style', 'cx_chain'],
  ['layout_method', 'sabre'],
];

/** Runs in the page. The task after an animation frame starts once that frame is painted. */
const TIME_CHANGE = `async (name, value) => {
  const control = document.querySelector('[name=' + name + ']');
  const start = performance.now();
  control.value = value;
  control.dispatchEvent(new Event('change', { bubbles: true }));
  await Promise.resolve();
  if (!document.querySelector('[aria-busy=true]')) throw new Error('Changing ' + name + ' started no run.');
  while (document.querySelector('[aria-busy=true]')) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
  if (!document.querySelector('.metrics')) throw new Error(document.querySelector('[role=status]').textContent);
  return performance.now() - start;
}`;

export async function benchPlayground(): Promise<void> {
  if (!CHROMIUM) throw new Error('This section needs chromium on PATH.');
  const [site, browser] = await Promise.all([serveSite(), launchChromium()]);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    const opening = performance.now();
    await page.goto(`${site.url}#/playground`);
    await page.locator('.metrics').waitFor();
    console.log(`Opening the page, to its first result: ${formatNumber(performance.now() - opening)} ms`);

    // Nothing runs on fake_kyoto, so every recipe timed after this is new to the page.
    await page.goto(`${site.url}#/playground?target_backend=fake_kyoto&noise_model=scheduled&shots=1024`);
    await page.getByText('cannot run').waitFor();

    const times = new Map<string, number[]>();
    for (const device of SHIPPED_DEVICES.filter((name) => name !== 'fake_kyoto')) {
      const own: number[] = [];
      for (const change of [['target_backend', device], ...CHANGES]) {
        own.push(await page.evaluate<number>(`(${TIME_CHANGE})(...${JSON.stringify(change)})`));
      }
      // The page remembers the recipe that it has come back to, so that answer does not count.
      times.set(device, own.slice(0, -1));
    }
    times.set('all', [...times.values()].flat());
    const rows = [...times].map(([name, each]) => [
      name,
      formatNumber(median(each)),
      formatNumber(Math.max(...each)),
      `${each.filter((time) => time < TARGET_MS).length} of ${each.length}`,
    ]);
    console.log(table(['device', 'median ms', 'slowest ms', `under ${TARGET_MS} ms`], rows));
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}
