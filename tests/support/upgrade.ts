// Another version of qratchet, made from a copy of the built one.
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/config/files/package.js';

/** Installs it in `folder`, or gives the one there a new version. `edit` changes its program, and must find its text. */
export function installVersion(folder: string, version: string, edit?: [RegExp, string]): string {
  if (!existsSync(folder)) {
    mkdirSync(folder);
    for (const name of ['bin', 'dist', 'package.json'])
      cpSync(packagePath(name), join(folder, name), { recursive: true });
    for (const name of ['node_modules', 'src', 'configs', 'protocols', 'temporal'])
      symlinkSync(packagePath(name), join(folder, name));
  }
  writeFileSync(join(folder, 'dist', 'code-version'), version);
  if (!edit) return folder;
  const chunks = readdirSync(join(folder, 'dist', 'chunks')).map((name) => join(folder, 'dist', 'chunks', name));
  const file = chunks.find((path) => edit[0].test(readFileSync(path, 'utf8')));
  if (!file) throw new Error(`The program has no ${edit[0]}.`);
  writeFileSync(file, readFileSync(file, 'utf8').replace(...edit));
  return folder;
}
