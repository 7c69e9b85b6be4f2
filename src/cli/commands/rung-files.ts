import type { Command } from 'commander';
import { setOption } from '../options.js';

export function registerRungFiles(program: Command): void {
  program
    .command('init')
    .description('write a commented rung file to start from')
    .argument('[file]', 'where to write it', 'rung.yaml')
    .option('--from <name>', 'copy a shipped rung, such as rung3, instead')
    .option('--force', 'replace the file if it exists')
    .action(async (file: string, _options, command: Command) => {
      const { init } = await import('../handlers/init.js');
      init(file, command.optsWithGlobals());
    });

  program
    .command('validate')
    .description('check rung files and the devices that they name, and run nothing')
    .argument('[files...]', 'rung files, or shipped names such as rung1')
    .option('--config <file...>', 'the same, as other commands take them')
    .addOption(setOption())
    .action(async (files: string[], _options, command: Command) => {
      const { validate } = await import('../handlers/validate.js');
      validate(files, command.optsWithGlobals());
    });
}
