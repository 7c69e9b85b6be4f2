// `export` and `import`.
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { campaignOfFolder, checkedCampaignId } from '../../client/start-request.js';
import { unknownCampaign } from '../../client/steer.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { prepareFolder, writeAtomically } from '../../config/files/write.js';
import { exportCsv, exportJsonLines } from '../../store/exchange/flat.js';
import { putImport } from '../../store/exchange/imports.js';
import { readOriginalStore } from '../../store/exchange/read-original.js';
import { writeOriginalStore } from '../../store/exchange/write-original.js';
import { readExecutions } from '../../store/queries.js';
import { CAMPAIGN_ID } from '../options.js';
import { type OutputOptions, printResult } from '../output.js';
import { inSession } from '../session.js';

interface ExportOptions extends OutputOptions {
  format?: 'csv' | 'jsonl' | 'original';
  out?: string;
}

async function exportCampaign(campaign: string, options: ExportOptions): Promise<void> {
  const { out } = options;
  const format = options.format ?? (/\.(jsonl|ndjson)$/i.test(out ?? '') ? 'jsonl' : 'csv');
  if (format === 'original' && out === undefined)
    throw new InputError('The original layout is a folder. Name it with --out.');
  if (out !== undefined) prepareFolder(format === 'original' ? out : dirname(out), '--out');
  await inSession(async ({ database }) => {
    if ((await readExecutions(database, campaign)).length === 0) throw unknownCampaign(campaign);
    if (format === 'original') return writeOriginalStore(database, campaign, out!);
    const text = await (format === 'csv' ? exportCsv : exportJsonLines)(database, campaign);
    if (out === undefined) process.stdout.write(text);
    else writeAtomically(out, text);
  });
  if (out !== undefined) printResult(options, { campaign, format, path: out }, () => `Wrote ${out}.`);
}

async function importStore(folder: string, options: OutputOptions & { campaign?: string }): Promise<void> {
  const campaign = checkedCampaignId(options.campaign ?? `imported-${campaignOfFolder(folder)}`);
  const { recordings, ...counts } = readOriginalStore(folder, campaign);
  await inSession(({ database }) => putImport(database, campaign, recordings));
  printResult(options, { campaign, ...counts }, () => {
    const experiments = counted(counts.experiment_count, 'experiment');
    return `Imported ${experiments} as campaign ${campaign}; ${counts.noiseless_count} ran without noise.`;
  });
}

export function register(program: Command): void {
  const exporting = program
    .command('export')
    .description("write a campaign's experiments as CSV, JSON Lines or the original's folder layout")
    .argument('<id>', CAMPAIGN_ID)
    .addOption(
      new Option('--format <format>', 'default: jsonl for a .jsonl file, else csv').choices([
        'csv',
        'jsonl',
        'original',
      ]),
    )
    .option('--out <path>', 'a file, or a folder for the original layout (default: standard output)');
  exporting.action((id: string) => exportCampaign(id, exporting.optsWithGlobals()));

  const importing = program
    .command('import')
    .description("read the original's store as a campaign of its own")
    .argument('<folder>', 'the folder that holds rung_1, rung_2 and so on')
    .option('--campaign <id>', 'the id to give it (default: made from the folder)');
  importing.action((folder: string) => importStore(folder, importing.optsWithGlobals()));
}
