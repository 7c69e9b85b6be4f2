import { accessSync, constants, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../common/errors.js';

/** Writes a file whole or not at all, and makes its folder if need be. */
export function writeAtomically(path: string, text: string): void {
  const draft = `${path}.${process.pid}.draft`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } catch (cause) {
    rmSync(draft, { force: true });
    throw new Error(`Cannot write ${path}: ${messageOf(cause)}`, { cause });
  }
}

/** Refuses to write over a file of the user's. An empty one may go, and so may one that `isOutput` knows by its text. */
export function refuseToReplace(path: string, option: string, isOutput: (text: string) => boolean): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory() || path.endsWith('/'))
    throw new InputError(`${option} ${path}: that is a folder. Name a file.`);
  if (!stats?.isFile() || stats.size === 0 || isOutput(readFileSync(path, 'utf8'))) return;
  throw new InputError(`${option}: ${path} exists, and holds something else. Name another, or remove it first.`);
}

/** Makes a folder for results, so that a bad one is refused before any work. `option` is the flag that named it. */
export function prepareFolder(folder: string, option: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`${option} ${folder}: cannot write there (${messageOf(error)}). Name another folder.`);
  }
}

/** Refuses to write other text over the file that it was made from. */
export function refuseToReplaceSource(source: string, path: string, text: string): void {
  if (resolve(source) === resolve(path)) refuseToReplace(path, '--out', (old) => old === text);
}
