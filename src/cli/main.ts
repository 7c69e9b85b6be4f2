import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../common/errors.js';
import { codeVersion } from '../config/files/package.js';
import { tuneV8 } from '../runtime/v8-flags.js';
import { registerCampaigns } from './commands/campaigns.js';
import { registerCircuits } from './commands/circuits.js';
import { registerCompile } from './commands/compile.js';
import { registerDevices } from './commands/devices.js';
import { registerDiscover } from './commands/discover.js';
import { registerHardware } from './commands/hardware.js';
import { registerLearn } from './commands/learn.js';
import { registerReport } from './commands/report.js';
import { registerRuns } from './commands/run.js';
import { registerRungFiles } from './commands/rung-files.js';
import { registerServing } from './commands/serve.js';
import { registerTomography } from './commands/tomography.js';
import { Interrupted } from './session.js';

tuneV8();

// Each group declares its commands and loads their code only when one runs, which keeps start-up short.
const program = new Command('qratchet')
  .description('Find the best way to prepare an encoded magic state on an IBM quantum device.')
  .version(codeVersion(), '--version', 'print the release, and a hash of the code that decides results')
  .option('--json', 'print JSON, also on a terminal')
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

registerRuns(program);
registerDiscover(program);
registerCampaigns(program);
registerHardware(program);
registerServing(program);
registerReport(program);
registerCircuits(program);
registerCompile(program);
registerTomography(program);
registerDevices(program);
registerLearn(program);
registerRungFiles(program);

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(`qratchet: ${messageOf(error)}`);
  if (error instanceof Interrupted) return error.exitCode;
  return error instanceof InputError ? 2 : 1;
}

// A reader that has gone, such as `head`, must not keep the command from stopping its servers.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
}

await program.parseAsync().catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
// A request to a server that has gone could hold the process open, so it ends as soon as its output is out.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
