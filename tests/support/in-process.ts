// Runs the commands that need no server in the test's own process.
import { Command } from 'commander';
import { vi } from 'vitest';
import { warn } from '../../src/cli/output.js';
import { InputError } from '../../src/common/errors.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';

const FILES = {
  evaluate: () => import('../../src/cli/commands/evaluate.js'),
  score: () => import('../../src/cli/commands/evaluate.js'),
  simulate: () => import('../../src/cli/commands/simulate.js'),
  compile: () => import('../../src/cli/commands/compile.js'),
  fit: () => import('../../src/cli/commands/fit.js'),
  tomography: () => import('../../src/cli/commands/tomography/command.js'),
};

/** `status` is 2 for an InputError, as from the command line. `said` is all that goes to standard error. */
export async function runInProcess(folder: string, line: string) {
  const args = line.split(' ');
  const program = new Command().option('--json').exitOverride();
  (await FILES[args[0]]()).register(program);
  const printed = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((printed[name] += text))),
  );
  const home = process.cwd();
  reportFileWarningsTo(warn);
  process.chdir(folder);
  try {
    await program.parseAsync([...args, '--json'], { from: 'user' });
    return { status: 0, result: JSON.parse(printed.stdout), said: printed.stderr };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { status: 2, result: null, said: printed.stderr + error.message };
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}
