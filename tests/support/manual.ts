// What a page of the manual tells its reader to save and to run.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import type { Home } from './home.js';
import { TERMINAL } from './terminal.js';

export const manualPage = (name: string): string => readFileSync(packagePath(`docs/${name}.md`), 'utf8');

/** Writes each block that follows a file's name and a colon. */
export function saveFilesOf(page: string, folder: string): void {
  for (const [, name, text] of page.matchAll(/`([\w.]+)`:\n\n```\w+\n(.*?)```/gs))
    writeFileSync(join(folder, name), text);
}

/**
 * Does as a reader would: saves the page's files and runs its commands. Each line of a `text` block must be in what the
 * command before it printed. Returns what each run of qratchet printed, on one line.
 */
export async function followPage(name: string, home: Home, python?: (args: string[]) => void): Promise<string[]> {
  const page = manualPage(name);
  saveFilesOf(page, home.folder);
  const printed: string[] = [];
  for (const [, language, block] of page.matchAll(/^```(\w+)\n(.*?)\n```/gms)) {
    if (language === 'text') for (const line of block.split('\n')) expect(printed.at(-1)).toContain(line);
    if (language !== 'sh' || block === 'npm run setup') continue;
    for (const [program, ...args] of block.split('\n').map((line) => line.split(' '))) {
      if (program === 'python' && python) {
        python(args);
        continue;
      }
      expect([program, args[0]]).toEqual(['npx', 'qratchet']);
      const { code, stdout, stderr } = await home.run(args.slice(1), TERMINAL);
      expect(code, stderr).toBe(0);
      printed.push(stdout.replace(/\s+/g, ' '));
    }
  }
  return printed;
}
