// `audit` and `rebuild`, which both work from a campaign's histories.
import type { Command } from 'commander';
import { readHistories } from '../../client/audit/histories.js';
import { rebuildReadTables } from '../../client/audit/rebuild.js';
import { type AuditTrail, type AuditedTrial, buildAuditTrail } from '../../client/audit/trail.js';
import type { Verification } from '../../client/audit/verify.js';
import { unknownCampaign } from '../../client/steer.js';
import { counted, formatNumber } from '../../common/format.js';
import { archiveClosedRuns } from '../../runtime/archive.js';
import { renderHardware, renderModelFits } from '../campaign/render-hardware.js';
import { CAMPAIGN_ID } from '../options.js';
import { type OutputOptions, printResult, warn } from '../output.js';
import { inSession } from '../session.js';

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
  const { runs_replayed, results_recomputed, results_not_recomputed, steps_decided_again, rows_checked } = verification;
  if (!verification.verified) return `NOT VERIFIED. ${verification.mismatch}`;
  const checks = [
    `${counted(runs_replayed, 'run')} replayed`,
    `${counted(results_recomputed, 'result')} recomputed`,
    `${counted(steps_decided_again, 'step')} decided again`,
    `${counted(rows_checked, 'row')} checked`,
  ];
  const rest =
    results_not_recomputed > 0 ? ` ${counted(results_not_recomputed, 'result')} from other code not recomputed.` : '';
  return `Verified: ${checks.join(', ')}.${rest}`;
}

function renderAudit(report: AuditTrail & { verification: Verification | null }): string {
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

async function audit(campaign: string, options: OutputOptions & { verify?: boolean }): Promise<void> {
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

async function rebuild(options: OutputOptions): Promise<void> {
  const outcome = await inSession(rebuildReadTables);
  for (const campaign of outcome.skipped) warn(`A history of ${campaign} is lost, so its rows are left as they are.`);
  printResult(options, outcome, ({ rebuilt }) => `Rebuilt ${counted(rebuilt.length, 'campaign')}.`);
}

export function register(program: Command): void {
  const auditCommand = program
    .command('audit')
    .description('tell from the event history who challenged whom, why each won or lost, and who steered')
    .argument('<id>', CAMPAIGN_ID)
    .option('--verify', 'also replay the history, recompute each result and check the database');
  auditCommand.action((id: string) => audit(id, auditCommand.optsWithGlobals()));

  const rebuildCommand = program.command('rebuild').description("remake the database's read tables from the histories");
  rebuildCommand.action(() => rebuild(rebuildCommand.optsWithGlobals()));
}
