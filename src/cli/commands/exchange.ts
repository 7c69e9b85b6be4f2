// `export` and `import`.
import { dirname, extname } from 'node:path';
import { type Command, Option } from 'commander';
import { type ExportedWinner, exportWinner } from '../../client/export-winner.js';
import { campaignOfFolder, checkedCampaignId } from '../../client/start-request.js';
import { unknownCampaign } from '../../client/steer.js';
import { InputError } from '../../common/errors.js';
import { counted, formatNumber, listedWithAnd } from '../../common/format.js';
import { prepareFolder, refuseToReplace, writeAtomically } from '../../config/files/write.js';
import { exportCsv, exportJsonLines } from '../../store/exchange/flat.js';
import { putImport } from '../../store/exchange/imports.js';
import { readOriginalStore } from '../../store/exchange/read-original.js';
import { writeOriginalStore } from '../../store/exchange/write-original.js';
import { readExecutions } from '../../store/queries.js';
import { describeOtherFiles } from '../campaign/render-folder.js';
import { CAMPAIGN_ID, wholeNumber } from '../options.js';
import { type OutputOptions, printResult, shellCommand } from '../output.js';
import { inSession } from '../session.js';

const FORMATS = ['csv', 'jsonl', 'original', 'qasm'] as const;
type Format = (typeof FORMATS)[number];

interface ExportOptions extends OutputOptions {
  format?: Format;
  out?: string;
  rung?: number;
}

/** Endings that promise something which `export` does not write into one file. */
const OTHER_KINDS = /\.(xls[xmb]?|ods|numbers|parquet|json|ya?ml|qasm|html?|pdf|docx?|tsv|zip|gz|sqlite|db)$/i;

function formatOf(out = ''): Format {
  if (/\.(jsonl|ndjson)$/i.test(out)) return 'jsonl';
  if (!OTHER_KINDS.test(out)) return 'csv';
  const fix =
    'Name a .csv file, which spreadsheets open, or a .jsonl file; or for circuits use --format qasm and a folder.';
  throw new InputError(`--out ${out}: export does not write ${extname(out)} files. ${fix}`);
}

function checkOut(format: Format, out: string | undefined): void {
  const isFolder = format === 'original' || format === 'qasm';
  if (out === undefined && isFolder) throw new InputError(`--format ${format} writes a folder. Name it with --out.`);
  if (out === undefined) return;
  prepareFolder(isFolder ? out : dirname(out), '--out');
  if (isFolder) return;
  refuseToReplace(out, '--out', (text) => /\.(csv|jsonl|ndjson)$/i.test(out) || /^(campaign,|{"campaign")/.test(text));
}

function renderWinner(exported: ExportedWinner): string {
  const { rung, is_final, device, spec, logical_infidelity, circuits, other_devices, rung_file } = exported;
  const others = Object.keys(other_devices);
  const noise = spec.noise_model === 'none' ? 'NO NOISE' : `${spec.noise_model} noise and no drift`;
  return [
    `Wrote rung ${rung}'s ${is_final ? 'winner' : 'incumbent so far'}, for ${device}:`,
    ...Object.values(circuits).map(({ path }) => `  ${path}`),
    ...(others.length > 0 ? [`That is its worst device. Folders there have it for ${listedWithAnd(others)}.`] : []),
    ...(logical_infidelity === null
      ? []
      : [`Its logical error is ${formatNumber(logical_infidelity)}, with ${noise}.`]),
    ...describeOtherFiles(exported),
    'acceptance.qasm prepares the state; the others measure it. To score it again:',
    `  ${shellCommand(['qratchet', 'run-experiment', '--config', rung_file])}`,
  ].join('\n');
}

async function exportCampaign(campaign: string, options: ExportOptions): Promise<void> {
  const { out, rung, format = formatOf(out) } = options;
  if (rung !== undefined && format !== 'qasm') throw new InputError('--rung goes with --format qasm. Add that.');
  checkOut(format, out);
  const winner = await inSession(async ({ database }): Promise<ExportedWinner | void> => {
    if ((await readExecutions(database, campaign)).length === 0) throw unknownCampaign(campaign);
    if (format === 'qasm') return exportWinner(database, campaign, out!, rung);
    if (format === 'original') return writeOriginalStore(database, campaign, out!);
    const text = await (format === 'csv' ? exportCsv : exportJsonLines)(database, campaign);
    if (out === undefined) process.stdout.write(text);
    else writeAtomically(out, text);
  });
  if (out === undefined) return;
  printResult(options, { campaign, format, path: out, ...winner }, () =>
    winner ? renderWinner(winner) : `Wrote ${out}.`,
  );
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
  program
    .command('export')
    .description("write a campaign's experiments as CSV, JSON Lines or the original's layout, or its winner's circuits")
    .argument('<id>', CAMPAIGN_ID)
    .addOption(new Option('--format <format>', 'default: jsonl for a .jsonl file, else csv').choices(FORMATS))
    .option('--out <path>', 'a file, or a folder for original and qasm (default: standard output)')
    .option('--rung <n>', 'for qasm, the rung whose winner to write (default: the last)', wholeNumber(0, 1_000_000))
    .action(exportCampaign);

  program
    .command('import')
    .description("read the original's store as a campaign of its own")
    .argument('<folder>', 'the folder that holds rung_1, rung_2 and so on')
    .option('--campaign <id>', 'the id to give it (default: made from the folder)')
    .action(importStore);
}
