// `report`: a campaign as one HTML file.
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { checkedCampaignId } from '../../client/start-request.js';
import { InputError } from '../../common/errors.js';
import { prepareFolder, refuseToReplace, writeAtomically } from '../../config/files/write.js';
import { reportPage } from '../../dashboard/report-page.js';
import { buildReport } from '../../dashboard/report.js';
import { CAMPAIGN_ID } from '../options.js';
import { type OutputOptions, printResult } from '../output.js';
import { inSession } from '../session.js';

async function report(id: string, options: OutputOptions & { out: string; compare?: string }): Promise<void> {
  const { out, compare } = options;
  const campaign = checkedCampaignId(id);
  if (compare !== undefined) checkedCampaignId(compare);
  if (out === '') throw new InputError('--out: name a file, such as report.html.');
  prepareFolder(dirname(out), '--out');
  refuseToReplace(out, '--out', (text) => /\.html?$/i.test(out) || /^<!doctype html>/i.test(text));
  const content = await inSession((session) => buildReport(session, campaign, compare));
  const page = reportPage(content);
  writeAtomically(out, page);
  const { omissions } = content;
  printResult(options, { campaign, path: out, bytes: Buffer.byteLength(page), omissions }, () =>
    [`Wrote ${out}.`, ...omissions].join('\n'),
  );
}

export function register(program: Command): void {
  program
    .command('report')
    .description('write a campaign as one HTML file that opens offline and prints')
    .argument('<id>', CAMPAIGN_ID)
    .requiredOption('--out <file>', 'the file to write')
    .option('--compare <id>', 'another campaign to set beside it')
    .action(report);
}
