// `init` and `validate`.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { InputError, messageOf } from '../../common/errors.js';
import { packagePath } from '../../config/files/package.js';
import { loadCheckedConfig } from '../../config/files/rung-checks.js';
import { type Overrides, shippedConfigPath } from '../../config/files/rung-files.js';
import { readTextFile } from '../../config/files/text.js';
import { type RungConfig, rungSpaceSize } from '../../ratchet/rung/config.js';
import { deviceOption, setOption } from '../options.js';
import { type OutputOptions, printResult, table, warn } from '../output.js';

/** The comment by which editors find a YAML file's schema. */
const SCHEMA_COMMENT = '# yaml-language-server: $schema=';

function init(file: string, options: OutputOptions & { from?: string; force?: boolean }): void {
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

interface Validated {
  file: string;
  valid: true;
  space_size: number;
  warnings: string[];
  config: RungConfig;
}

/** Checks every file before it fails, so that one run shows each file's fault. */
function validate(named: string[], options: OutputOptions & Overrides & { config?: string[] }): void {
  const files = [...named, ...(options.config ?? [])];
  if (files.length === 0) throw new InputError('Name a rung file to check, as in: qratchet validate rung.yaml');
  const faults = new Set<string>();
  const results = files.flatMap((file): Validated[] => {
    try {
      const { config, warnings } = loadCheckedConfig(file, options);
      const space_size = rungSpaceSize(config);
      return [{ file, valid: true, space_size, warnings, config }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.add(error.message);
      return [];
    }
  });
  if (faults.size > 0) throw new InputError([...faults].join('\n'));
  for (const { file, warnings } of results) warnings.forEach((warning) => warn(`${file}: ${warning}`));
  printResult(options, results, render);
}

function render(results: Validated[]): string {
  const rows = results.map(({ file, space_size, config }) => [
    file,
    config.rung,
    config.score.name,
    space_size,
    config.step_budget,
  ]);
  return table(['Valid', 'Rung', 'Score', 'Recipes', 'Steps'], rows);
}

export function register(program: Command): void {
  program
    .command('init')
    .description('write a commented rung file to start from')
    .argument('[file]', 'where to write it', 'rung.yaml')
    .option('--from <name>', 'copy a shipped rung, such as rung3, instead')
    .option('--force', 'replace the file if it exists')
    .action(init);

  program
    .command('validate')
    .description('check rung files and the devices that they name, and run nothing')
    .argument('[files...]', 'rung files, or shipped names such as rung1')
    .option('--config <file...>', 'the same, as other commands take them')
    .addOption(setOption())
    .addOption(deviceOption())
    .action(validate);
}
