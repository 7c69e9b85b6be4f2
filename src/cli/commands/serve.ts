import type { Command } from 'commander';
import { wholeNumber } from '../options.js';

export function registerServing(program: Command): void {
  const up = program
    .command('up')
    .description('run the servers, a worker and the dashboard until stopped, and print their addresses')
    .option('--port <n>', "the dashboard's port; 0 is any (default: 8421, if it is free)", wholeNumber(0, 65535));
  up.action(async () => (await import('../handlers/serve.js')).up(up.optsWithGlobals()));
  const worker = program.command('worker').description('run a worker until stopped');
  worker.action(async () => (await import('../handlers/serve.js')).worker());
  const doctor = program.command('doctor').description('say what is missing for a campaign to run, and how to mend it');
  doctor.action(async () => (await import('../handlers/doctor.js')).doctor(doctor.optsWithGlobals()));
}
