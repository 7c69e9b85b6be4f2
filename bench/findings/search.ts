// The parts of the findings that need a search, and so servers.
import { copyFileSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { WrittenCircuits } from '../../src/client/export-winner.js';
import { packagePath } from '../../src/config/files/package.js';
import { DEFAULT_PROTOCOL } from '../../src/protocols/index.js';
import { Home } from '../../tests/support/home.js';
import { TERMINAL } from '../../tests/support/terminal.js';
import { listFound } from './found.js';

async function inHome<T>(work: (home: Home) => Promise<T>): Promise<T> {
  const home = new Home();
  try {
    await home.up();
    return await work(home);
  } finally {
    await home.close();
  }
}

/** Replaces each circuit by the winner of `discover` with its defaults. */
export function searchAgain(): Promise<void> {
  return inHome(async (home) => {
    for (const { protocol, device, path } of listFound()) {
      console.error(`Searching ${protocol} on ${device}...`);
      const which = protocol === DEFAULT_PROTOCOL.name ? [] : ['--protocol', protocol];
      const out = `${protocol}-${device}`;
      const { circuits }: WrittenCircuits = await home.json(['discover', ...which, '--device', device, '--out', out]);
      copyFileSync(resolve(home.folder, circuits.acceptance.path), packagePath(path));
    }
  });
}

/** The end of what `npm start` prints on a terminal. */
export function answerOfStart(): Promise<string> {
  const { scripts } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { scripts: { start: string } };
  const words = scripts.start.split('qratchet.js ')[1].split(' ');
  return inHome(async (home) => {
    const { code, stdout, stderr } = await home.run([...words, '--campaign', 'CAMPAIGN'], TERMINAL);
    if (code !== 0) throw new Error(`npm start failed: ${stderr}`);
    return stdout.slice(stdout.indexOf('Best state found')).trimEnd();
  });
}
