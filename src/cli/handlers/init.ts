import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../../common/errors.js';
import { packagePath } from '../../config/files/package.js';
import { shippedConfigPath } from '../../config/files/rung-files.js';
import { readTextFile } from '../../config/files/text.js';
import { type OutputOptions, printResult } from '../output.js';

/** The comment by which editors find a YAML file's schema. */
const SCHEMA_COMMENT = '# yaml-language-server: $schema=';

export function init(file: string, options: OutputOptions & { from?: string; force?: boolean }): void {
  const source = options.from === undefined ? packagePath('configs/template.yaml') : shippedConfigPath(options.from);
  const lines = readTextFile(source)
    .split('\n')
    .filter((line) => !line.startsWith(SCHEMA_COMMENT));
  const schema = pathToFileURL(packagePath('configs/rung.schema.json')).href;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, [SCHEMA_COMMENT + schema, ...lines].join('\n'), { flag: options.force ? 'w' : 'wx' });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open')
      throw new InputError(`${file} exists. Name another file, or add --force to replace it.`);
    throw new InputError(`${file} cannot be written (${messageOf(error)}). Name another file.`);
  }
  printResult(options, { file }, () => `Wrote ${file}. Edit it, then: qratchet run-rung --config ${file}`);
}
