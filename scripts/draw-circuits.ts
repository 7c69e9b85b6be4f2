// Writes the README's picture again. Given a folder, it draws the shipped circuits there instead, as SVG and as PNG:
//   npx tsx scripts/draw-circuits.ts [FOLDER [PART OF A NAME]]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../src/config/files/package.js';
import { toSvg } from '../src/picture/svg.js';
import { launchChromium } from '../tests/support/chromium.js';
import { README_CIRCUIT, pictureOf, shippedCircuits } from '../tests/support/pictures.js';

const [folder, part = ''] = process.argv.slice(2);
if (folder === undefined) writeFileSync(packagePath('docs', 'circuit.svg'), toSvg(pictureOf(README_CIRCUIT), Infinity));
else {
  mkdirSync(folder, { recursive: true });
  const browser = await launchChromium();
  const page = await browser.newPage({ deviceScaleFactor: 1.5 });
  for (const { name } of shippedCircuits().filter((each) => each.name.match(part))) {
    const svg = toSvg(pictureOf(name));
    writeFileSync(join(folder, `${name}.svg`), svg);
    await page.setContent(svg);
    await page.locator('svg').screenshot({ path: join(folder, `${name}.png`) });
  }
  await browser.close();
}
