import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('The qratchet package has no package.json; install it again.');
  return findRoot(dirname(folder));
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

/** The path of a file that ships with qratchet, the same from src/ and from dist/. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

let version: string | undefined;

/** The release, plus a hash of the code that decides simulated results, such as "0.1.0+3f2a9c01d4b7". */
export function codeVersion(): string {
  return (version ??= readFileSync(packagePath('dist', 'code-version'), 'utf8'));
}
