import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../common/errors.js';
import { registerCircuits } from './commands/circuits.js';
import { registerCompile } from './commands/compile.js';
import { registerDevices } from './commands/devices.js';

// Each group declares its commands and loads their code only when one runs, which keeps start-up short.
const program = new Command('qratchet')
  .description('Find the best way to prepare an encoded magic state on an IBM quantum device.')
  .option('--json', 'print JSON, also on a terminal')
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

registerCircuits(program);
registerCompile(program);
registerDevices(program);

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(`qratchet: ${messageOf(error)}`);
  return error instanceof InputError ? 2 : 1;
}

await program.parseAsync().catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
