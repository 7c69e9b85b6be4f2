// `npm run findings` runs `discover` on the shipped devices, and writes docs/findings.md and the circuits that it links to.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Discovery } from '../../src/client/discovery/designs.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { whyNothingRuns } from '../../src/experiment/preparation/feasibility.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { Home } from '../../tests/support/home.js';
import { type Finding, circuitPathOf, circuitSections } from './circuits.js';
import { tStateSections } from './t-state.js';

const dead = SHIPPED_DEVICES.filter((name) => whyNothingRuns(T_422, loadDevice(name)) !== null);
const live = SHIPPED_DEVICES.filter((name) => !dead.includes(name));
const current = live.filter((name) => /^(Heron|Nighthawk)/.test(loadDevice(name).processor));
const home = new Home();

async function searchCircuits(protocol: string, devices: readonly string[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const device of devices) {
    console.error(`Searching ${protocol} on ${device}...`);
    const finding: Finding = {
      protocol,
      discovery: await home.json(['discover', '--protocol', protocol, '--device', device, '--out', 'out']),
    };
    copyFileSync(resolve(home.folder, finding.discovery.circuits.acceptance.path), packagePath(circuitPathOf(finding)));
    findings.push(finding);
  }
  return findings;
}

async function searchDesigns(): Promise<Discovery[]> {
  const found: Discovery[] = [];
  for (const device of live) {
    console.error(`Searching the T state's designs on ${device}...`);
    found.push(await home.json(['discover', '--device', device, '--out', resolve(home.folder, device)]));
  }
  return found;
}

try {
  await home.up();
  mkdirSync(packagePath('examples/found'), { recursive: true });
  const sections = [
    '# Findings',
    ...circuitSections(await searchCircuits('cz_422', current), await searchCircuits('h_622', ['fake_boston'])),
    ...tStateSections(await searchDesigns(), dead),
  ];
  writeFileSync(packagePath('docs/findings.md'), `${sections.join('\n\n')}\n`);
} finally {
  await home.close();
}
