// What a page of the manual tells its reader to save and to run.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/config/files/package.js';

export const manualPage = (name: string): string => readFileSync(packagePath(`docs/${name}.md`), 'utf8');

/** Writes each block that follows a file's name and a colon. */
export function saveFilesOf(page: string, folder: string): void {
  for (const [, name, text] of page.matchAll(/`([\w.]+)`:\n\n```\w+\n(.*?)```/gs))
    writeFileSync(join(folder, name), text);
}
