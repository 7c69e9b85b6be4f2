// `doctor`: what is missing for a campaign to run.
import type { Command } from 'commander';
import { runChecks } from '../../client/doctor.js';
import { type OutputOptions, printResult } from '../output.js';

async function doctor(options: OutputOptions & { worker?: boolean }): Promise<void> {
  const checks = await runChecks(options);
  const failed = checks.filter(({ ok }) => !ok);
  printResult(options, { ok: failed.length === 0, checks }, () =>
    checks
      .map(
        ({ name, ok, detail, mend }) =>
          `${ok ? 'ok  ' : 'FAIL'} ${name.padEnd(11)}${detail}${mend ? `\n     ${mend}` : ''}`,
      )
      .join('\n'),
  );
  if (failed.length > 0) throw new Error(`Not ready: ${failed.map(({ name }) => name).join(', ')}.`);
}

export function register(program: Command): void {
  program
    .command('doctor')
    .description('say what is missing for a campaign to run, and how to fix it')
    .option('--worker', 'also require a worker of this machine that polls for work, as a health check does')
    .action(doctor);
}
