import type { Command } from 'commander';

export function registerReport(program: Command): void {
  const report = program
    .command('report')
    .description('write a campaign as one HTML file that opens offline and prints')
    .argument('<id>', "the campaign's id")
    .requiredOption('--out <file>', 'the file to write')
    .option('--compare <id>', 'another campaign to set beside it');
  report.action(async (id: string) => (await import('../handlers/report.js')).report(id, report.optsWithGlobals()));
}
