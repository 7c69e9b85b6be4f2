import type { Command } from 'commander';
import { configOption, seedOption, setOption } from '../options.js';

export function registerCompile(program: Command): void {
  program
    .command('compile')
    .description("write the starting recipe's four circuits as OpenQASM 3, in the target device's gates")
    .addOption(configOption())
    .addOption(setOption())
    .addOption(seedOption())
    .requiredOption('--out <folder>', 'where to write acceptance.qasm and the other three')
    .action(async (_options: unknown, command: Command) => {
      const { compileToFolder } = await import('../handlers/compile.js');
      compileToFolder(command.optsWithGlobals());
    });
}
