import { accessSync, constants, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mapValues } from '../../common/collections.js';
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

/** Makes a folder for results, so that a bad one is refused before any work. `option` is the flag that named it. */
export function prepareFolder(folder: string, option: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`${option} ${folder}: cannot write there (${messageOf(error)}). Name another folder.`);
  }
}

/** Writes each circuit's text as NAME.qasm in `folder`, which is made if need be. Returns their paths, by name. */
export function writeCircuits(texts: Record<string, string>, folder: string): Record<string, string> {
  try {
    mkdirSync(folder, { recursive: true });
    return mapValues(texts, (text, name) => {
      const path = join(folder, `${name}.qasm`);
      writeFileSync(path, text);
      return path;
    });
  } catch (error) {
    throw new InputError(
      `--out: cannot write to "${folder}" (${messageOf(error)}). Name a folder that you may write to.`,
    );
  }
}
