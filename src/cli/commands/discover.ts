import type { Command } from 'commander';
import { seedOption, setOption } from '../options.js';

export function registerDiscover(program: Command): void {
  program
    .command('discover')
    .description('search encoders, checks and placements for the best state on one device, and write its circuits')
    .requiredOption('--device <device>', "a device's name, or a folder of IBM's calibration files")
    .requiredOption('--out <folder>', "where to write the winner's acceptance.qasm and the other three")
    .addOption(setOption('every recipe, and leave it out of the search'))
    .option('--score <name>', 'what to maximise', 'delivered_quality')
    .option('--min-yield <share>', 'the least acceptance x codespace_rate for delivered_quality (default: 0.5)')
    .addOption(seedOption())
    .option('--campaign <id>', 'name the campaign; the same command then joins it, or prints its result')
    .action(async (_options: unknown, command: Command) => {
      const { discover } = await import('../handlers/discover.js');
      await discover(command.optsWithGlobals());
    });
}
