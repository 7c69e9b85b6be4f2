import type { Command } from 'commander';

export function registerServing(program: Command): void {
  const up = program
    .command('up')
    .description("run the servers and a worker until stopped, and print the address of Temporal's UI");
  up.action(async () => (await import('../handlers/serve.js')).up(up.optsWithGlobals()));
  const worker = program.command('worker').description('run a worker until stopped');
  worker.action(async () => (await import('../handlers/serve.js')).worker());
  const doctor = program.command('doctor').description('say what is missing for a campaign to run, and how to mend it');
  doctor.action(async () => (await import('../handlers/doctor.js')).doctor(doctor.optsWithGlobals()));
}
