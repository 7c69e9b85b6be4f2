import { dirname } from 'node:path';
import { InputError } from '../../common/errors.js';
import { prepareFolder, writeWhole } from '../../files/write.js';
import { counted } from '../../ratchet/wording.js';
import { archiveClosedRuns } from '../../runtime/archive.js';
import { rebuildReadTables } from '../../runtime/audit/rebuild.js';
import { readRecord } from '../../runtime/audit/record.js';
import { storyOf } from '../../runtime/audit/story.js';
import { campaignOfFolder, checkedCampaignId } from '../../runtime/campaigns/order.js';
import { unknownCampaign } from '../../runtime/campaigns/steer.js';
import { toCsv, toJsonLines } from '../../store/exchange/flat.js';
import { readOriginalStore } from '../../store/exchange/read-original.js';
import { writeOriginalStore } from '../../store/exchange/write-original.js';
import { putImport } from '../../store/imports.js';
import { jobsOf } from '../../store/queries.js';
import { type OutputOptions, printResult, warn } from '../output.js';
import { renderAudit } from '../render/audit.js';
import { inSession } from '../session.js';

export async function audit(campaign: string, options: OutputOptions & { verify?: boolean }): Promise<void> {
  const report = await inSession(async (session) => {
    await archiveClosedRuns(session, campaign);
    const record = await readRecord(session, campaign);
    for (const run of record.lost) warn(`The history of ${run.workflow_id}, run ${run.run_id}, is lost.`);
    if (record.recordings.length === 0 && record.lost.length === 0) throw unknownCampaign(campaign);
    if (!options.verify) return { ...storyOf(record), verification: null };
    const { verifyCampaign } = await import('../../runtime/audit/verify.js');
    return { ...storyOf(record), verification: await verifyCampaign(session, campaign) };
  });
  printResult(options, report, renderAudit);
  if (report.verification?.mismatch) throw new Error(`The audit failed. ${report.verification.mismatch}`);
}

export async function rebuild(options: OutputOptions): Promise<void> {
  const outcome = await inSession(rebuildReadTables);
  for (const campaign of outcome.skipped) warn(`A history of ${campaign} is lost, so its rows are left as they are.`);
  printResult(options, outcome, ({ rebuilt }) => `Rebuilt ${counted(rebuilt.length, 'campaign')}.`);
}

interface ExportOptions extends OutputOptions {
  format?: 'csv' | 'jsonl' | 'original';
  out?: string;
}

export async function exportCampaign(campaign: string, options: ExportOptions): Promise<void> {
  const { out } = options;
  const format = options.format ?? (/\.(jsonl|ndjson)$/i.test(out ?? '') ? 'jsonl' : 'csv');
  if (format === 'original' && out === undefined)
    throw new InputError('The original layout is a folder. Name it with --out.');
  if (out !== undefined) prepareFolder(format === 'original' ? out : dirname(out), '--out');
  await inSession(async ({ database }) => {
    if ((await jobsOf(database, campaign)).length === 0) throw unknownCampaign(campaign);
    if (format === 'original') return writeOriginalStore(database, campaign, out!);
    const text = await (format === 'csv' ? toCsv : toJsonLines)(database, campaign);
    if (out === undefined) process.stdout.write(text);
    else writeWhole(out, text);
  });
  if (out !== undefined) printResult(options, { campaign, format, path: out }, () => `Wrote ${out}.`);
}

export async function importStore(folder: string, options: OutputOptions & { campaign?: string }): Promise<void> {
  const campaign = checkedCampaignId(options.campaign ?? `imported-${campaignOfFolder(folder)}`);
  const { recordings, ...counts } = readOriginalStore(folder, campaign);
  await inSession(({ database }) => putImport(database, campaign, recordings));
  printResult(options, { campaign, ...counts }, () => {
    const experiments = counted(counts.experiment_count, 'experiment');
    return `Imported ${experiments} as campaign ${campaign}; ${counts.noiseless_count} ran without noise.`;
  });
}
