import { type Command, Option } from 'commander';
import { wholeNumber } from '../options.js';

export function registerLearn(program: Command): void {
  program
    .command('learn')
    .description('open the course and the playground in a browser; needs no other server')
    .option('--port <n>', 'the port to serve on; 0 is any (default: 8422, if it is free)', wholeNumber(0, 65535))
    .option('--no-open', 'only print the address')
    .addOption(new Option('--out <folder>', 'write the course as a static site, and do not serve it').conflicts('port'))
    .action(async (_options: unknown, command: Command) => {
      const { learn } = await import('../handlers/learn.js');
      await learn(command.optsWithGlobals());
    });
}
