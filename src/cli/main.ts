import { Command, CommanderError } from 'commander';
import { InputError, Interrupted, UncheckedError, messageOf } from '../common/errors.js';
import { codeVersion } from '../config/files/package.js';
import { reportFileWarningsTo } from '../config/files/warnings.js';
import { tuneV8 } from '../runtime/v8-flags.js';
import { arrangeHelp } from './help.js';
import { plain, tell, warn } from './output.js';

tuneV8();
reportFileWarningsTo((message) => warn(plain(message)));

type CommandFile = () => Promise<{ register(program: Command): void }>;

/** Each file's commands. Only the file of the command that runs is loaded, for a quick start. */
const COMMANDS: [names: RegExp, load: CommandFile][] = [
  [/^run-(experiment|challenger-set|step|rung|ratchet|transfer)$/, () => import('./commands/run.js')],
  [/^discover$/, () => import('./commands/discover/command.js')],
  [/^(list|status)$/, () => import('./commands/status.js')],
  [/^(watch|pause|resume|stop|propose)$/, () => import('./commands/steer.js')],
  [/^(audit|rebuild)$/, () => import('./commands/audit.js')],
  [/^(delete|backup|restore|bind)$/, () => import('./commands/maintain.js')],
  [/^(export|import)$/, () => import('./commands/exchange.js')],
  [/^(approve|cancel)$/, () => import('./commands/hardware.js')],
  [/^(up|worker)$/, () => import('./commands/serve.js')],
  [/^doctor$/, () => import('./commands/doctor.js')],
  [/^report$/, () => import('./commands/report.js')],
  [/^(evaluate|score)$/, () => import('./commands/evaluate.js')],
  [/^confirm$/, () => import('./commands/confirm.js')],
  [/^simulate$/, () => import('./commands/simulate.js')],
  [/^fit$/, () => import('./commands/fit.js')],
  [/^compile$/, () => import('./commands/compile.js')],
  [/^tomography$/, () => import('./commands/tomography/command.js')],
  [/^devices$/, () => import('./commands/devices.js')],
  [/^learn$/, () => import('./commands/learn.js')],
  [/^(init|validate)$/, () => import('./commands/rung-files.js')],
];

const program = new Command('qratchet')
  .description('Find the best way to prepare an encoded magic state on an IBM quantum device.')
  .version(codeVersion(), '--version', 'print the release, and a hash of the code that decides results')
  .option('--json', 'print JSON, also on a terminal')
  .option('--verbose', 'print each step of a search, and all that it learned')
  .option('--store-dir <folder>', 'name a search by this folder, and also keep its results there as files')
  .configureHelp({ showGlobalOptions: true })
  // So that each command's action finds these among its own options.
  .hook('preAction', (root, command) => void Object.assign(command.opts(), root.opts()))
  .exitOverride();

/** With no known command named, every file is loaded, for the help or to suggest the nearest name. */
async function run(args: string[]): Promise<void> {
  const name = args.find((arg, index) => !arg.startsWith('-') && args[index - 1] !== '--store-dir') ?? '';
  const named = COMMANDS.filter(([names]) => names.test(name));
  const needed = named.length > 0 || args[0] === '--version' ? named : COMMANDS;
  const files = await Promise.all(needed.map(([, load]) => load()));
  for (const { register } of files) register(program);
  arrangeHelp(program);
  await program.parseAsync(args, { from: 'user' });
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  tell(`qratchet: ${messageOf(error)}`);
  if (error instanceof Interrupted) return error.exitCode;
  if (error instanceof UncheckedError) return 3;
  return error instanceof InputError ? 2 : 1;
}

// A reader that has gone, such as `head`, must not keep the command from stopping its servers.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
}

await run(process.argv.slice(2)).catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
// A request to a server that has gone could hold the process open, so it ends as soon as its output is out.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
