import { readFileSync } from 'node:fs';
import { packagePath } from './package-path.js';

let version: string | undefined;

/** The release, plus a hash of the code that decides simulated results, such as "0.1.0+3f2a9c01d4b7". */
export function codeVersion(): string {
  return (version ??= readFileSync(packagePath('dist', 'code-version'), 'utf8'));
}
