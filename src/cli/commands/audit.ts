// `audit` and `rebuild`, which both work from a campaign's histories.
import type { Command } from 'commander';
import { describeRun, readHistories, withSurvivingRows } from '../../client/audit/histories.js';
import { type AuditTrail, type AuditedTrial, buildAuditTrail } from '../../client/audit/trail.js';
import type { Verification } from '../../client/audit/verify.js';
import { unknownCampaign } from '../../client/steer.js';
import { InputError, Interrupted, UncheckedError, messageOf } from '../../common/errors.js';
import { counted, formatNumber } from '../../common/format.js';
import { archiveClosedRuns } from '../../runtime/archive.js';
import { isTransient } from '../../runtime/services.js';
import { renderHardware, renderModelFits } from '../campaign/render-hardware.js';
import { CAMPAIGN_ID } from '../options.js';
import { type OutputOptions, printResult, warn } from '../output.js';
import { type Session, inSession } from '../session.js';

type Report = AuditTrail & { verification: Verification | null };

function withScore({ experiment_id, score, noiseless }: AuditedTrial): string {
  return `${experiment_id} (${formatNumber(score)}${noiseless ? ', no noise' : ''})`;
}

function renderRung({ rung, name, start, steps, winner_id, ended_by }: AuditTrail['rungs'][number]): string[] {
  const lines = ['', `Rung ${rung}: ${name}`, `  Starts from ${withScore(start)}: ${start.mutation}`];
  for (const { step_index, incumbent, challengers, distilled_lesson } of steps) {
    lines.push(`  Step ${step_index}, against ${withScore(incumbent)}`);
    for (const trial of challengers) {
      lines.push(`    ${withScore(trial)} [${trial.origin}] ${trial.mutation}`, `      ${trial.verdict}`);
    }
    lines.push(`    ${distilled_lesson}`);
  }
  return winner_id ? [...lines, `  ${winner_id} wins the rung, which ended by: ${ended_by}`] : lines;
}

function renderVerification(verification: Verification): string {
  const { verdict, mismatch, results_not_recomputed, hardware_scores_recomputed } = verification;
  if (verdict === 'damaged') return `NOT VERIFIED. ${mismatch}`;
  const checks = [
    `${counted(verification.runs_replayed, 'run')} replayed`,
    `${counted(verification.results_recomputed, 'result')} recomputed`,
    ...(hardware_scores_recomputed > 0 ? [`${counted(hardware_scores_recomputed, 'hardware score')} recomputed`] : []),
    `${counted(verification.steps_decided_again, 'step')} decided again`,
    `${counted(verification.rows_checked, 'row')} checked`,
  ].join(', ');
  if (verdict === 'unchecked') {
    const differing = verification.differing_under_other_version;
    return `COULD NOT CHECK. ${checks}. Differing under another code version: ${differing}. The first: ${mismatch}`;
  }
  const imported = ` ${counted(results_not_recomputed, 'imported result')} can only be held to the import.`;
  return `Verified: ${checks}.${results_not_recomputed > 0 ? imported : ''}`;
}

function renderAudit(report: Report): string {
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
  return [
    `Campaign ${report.campaign}`,
    ...report.jobs.map(
      (execution) =>
        `  ${execution.started_at} ${execution.type}, seed ${execution.seed}, code ${execution.code_version}: ${execution.status}`,
    ),
    ...report.rungs.flatMap(renderRung),
    ...section(
      'Other experiments',
      report.other_experiments.map((trial) => `${withScore(trial)} ${trial.mutation}`),
    ),
    ...(report.hardware_jobs.length > 0 ? ['', ...renderHardware(report.hardware_usage, report.hardware_jobs)] : []),
    ...section(
      'Total variation distance from each noise model to the counts',
      report.hardware_results.flatMap(renderModelFits),
    ),
    ...section(
      'Steering',
      report.steering.map(
        ({ at, action, by, detail }) =>
          `${at} ${action} by ${by}${detail === null ? '' : ` ${JSON.stringify(detail)}`}`,
      ),
    ),
    ...section('Warnings', report.warnings),
    ...(report.verification ? ['', renderVerification(report.verification)] : []),
  ].join('\n');
}

async function readReport(session: Session, campaign: string, shouldVerify = false): Promise<Report> {
  await archiveClosedRuns(session, campaign);
  const record = await withSurvivingRows(session, await readHistories(session, campaign));
  for (const run of record.lost) warn(`The history of ${describeRun(run)}, is lost.`);
  if (record.recordings.length === 0 && record.lost.length === 0) throw unknownCampaign(campaign);
  if (!shouldVerify) return { ...buildAuditTrail(record), verification: null };
  const { verifyCampaign } = await import('../../client/audit/verify.js');
  return { ...buildAuditTrail(record), verification: await verifyCampaign(session, campaign) };
}

async function audit(campaign: string, options: OutputOptions & { verify?: boolean }): Promise<void> {
  let isConnected = false;
  const report = await inSession((session) => {
    isConnected = true;
    return readReport(session, campaign, options.verify);
  }).catch((error: unknown) => {
    const isTold = error instanceof InputError || error instanceof Interrupted;
    if (isTold || !options.verify || (isConnected && !isTransient(error))) throw error;
    throw new UncheckedError(`The audit could not be made. ${messageOf(error)}`);
  });
  printResult(options, report, renderAudit);
  const { verdict, mismatch } = report.verification ?? {};
  if (verdict === 'damaged') throw new Error(`The audit failed. ${mismatch}`);
  if (verdict === 'unchecked') throw new UncheckedError(`The audit could not check everything. ${mismatch}`);
}

/** `move` first binds the database to this Temporal, whatever either was bound to. */
export async function rebuild(options: OutputOptions, binding: 'recover' | 'move' = 'recover'): Promise<void> {
  const { rebuildReadTables } = await import('../../client/audit/rebuild.js');
  const outcome = await inSession(rebuildReadTables, { binding });
  for (const campaign of outcome.skipped) warn(`A history of ${campaign} is lost, so none of its rows is removed.`);
  for (const [campaign, gone] of Object.entries(outcome.gone ?? {}))
    warn(`Neither store holds these, of ${campaign}:${gone.map((what) => `\n  ${what}`).join('')}`);
  const bound = binding === 'move' ? 'The database and the namespace are bound to each other. ' : '';
  printResult(options, outcome, ({ rebuilt }) => `${bound}Rebuilt ${counted(rebuilt.length, 'campaign')}.`);
}

export function register(program: Command): void {
  program
    .command('audit')
    .description('tell from the event history who challenged whom, why each won or lost, and who steered')
    .argument('<id>', CAMPAIGN_ID)
    .option('--verify', 'also replay the history, recompute each result and check the database')
    .action(audit);

  program
    .command('rebuild')
    .description("remake from the histories the database's read tables, and whatever else it has lost")
    .action((options: OutputOptions) => rebuild(options));
}
