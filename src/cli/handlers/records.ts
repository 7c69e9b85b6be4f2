import { dirname } from 'node:path';
import { readHistories } from '../../client/audit/histories.js';
import { rebuildReadTables } from '../../client/audit/rebuild.js';
import { buildAuditTrail } from '../../client/audit/trail.js';
import { campaignOfFolder, checkedCampaignId } from '../../client/start-request.js';
import { unknownCampaign } from '../../client/steer.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { prepareFolder, writeAtomically } from '../../config/files/write.js';
import { archiveClosedRuns } from '../../runtime/archive.js';
import { exportCsv, exportJsonLines } from '../../store/exchange/flat.js';
import { putImport } from '../../store/exchange/imports.js';
import { readOriginalStore } from '../../store/exchange/read-original.js';
import { writeOriginalStore } from '../../store/exchange/write-original.js';
import { readExecutions } from '../../store/queries.js';
import { type OutputOptions, printResult, warn } from '../output.js';
import { renderAudit } from '../render/audit.js';
import { inSession } from '../session.js';

export async function audit(campaign: string, options: OutputOptions & { verify?: boolean }): Promise<void> {
  const report = await inSession(async (session) => {
    await archiveClosedRuns(session, campaign);
    const record = await readHistories(session, campaign);
    for (const run of record.lost) warn(`The history of ${run.workflow_id}, run ${run.run_id}, is lost.`);
    if (record.recordings.length === 0 && record.lost.length === 0) throw unknownCampaign(campaign);
    if (!options.verify) return { ...buildAuditTrail(record), verification: null };
    const { verifyCampaign } = await import('../../client/audit/verify.js');
    return { ...buildAuditTrail(record), verification: await verifyCampaign(session, campaign) };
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
    if ((await readExecutions(database, campaign)).length === 0) throw unknownCampaign(campaign);
    if (format === 'original') return writeOriginalStore(database, campaign, out!);
    const text = await (format === 'csv' ? exportCsv : exportJsonLines)(database, campaign);
    if (out === undefined) process.stdout.write(text);
    else writeAtomically(out, text);
  });
  if (out !== undefined) printResult(options, { campaign, format, path: out }, () => `Wrote ${out}.`);
}

export async function importStore(folder: string, options: OutputOptions & { campaign?: string }): Promise<void> {
  const campaign = checkedCampaignId(options.campaign ?? `imported-${campaignOfFolder(folder)}`);
  const { recordings: batches, ...counts } = readOriginalStore(folder, campaign);
  await inSession(({ database }) => putImport(database, campaign, batches));
  printResult(options, { campaign, ...counts }, () => {
    const experiments = counted(counts.experiment_count, 'experiment');
    return `Imported ${experiments} as campaign ${campaign}; ${counts.noiseless_count} ran without noise.`;
  });
}
