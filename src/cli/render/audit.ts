import type { AuditTrail } from '../../client/audit/trail.js';
import type { Verification } from '../../client/audit/verify.js';
import { counted } from '../../common/format.js';
import { renderHardware } from '../campaign/render-hardware.js';
import { figure } from '../output.js';

function renderRung({ rung, name, start, steps, winner_id, ended_by }: AuditTrail['rungs'][number]): string[] {
  const lines = [
    '',
    `Rung ${rung}: ${name}`,
    `  Starts from ${start.experiment_id} (${figure(start.score)}): ${start.mutation}`,
  ];
  for (const { step_index, incumbent, challengers, distilled_lesson } of steps) {
    lines.push(`  Step ${step_index}, against ${incumbent.experiment_id} (${figure(incumbent.score)})`);
    for (const { experiment_id, score, origin, mutation, verdict } of challengers) {
      lines.push(`    ${experiment_id} (${figure(score)}) [${origin}] ${mutation}`, `      ${verdict}`);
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

export function renderAudit(report: AuditTrail & { verification: Verification | null }): string {
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
  return [
    `Campaign ${report.campaign}`,
    ...report.jobs.map(
      (job) => `  ${job.started_at} ${job.type}, seed ${job.seed}, code ${job.code_version}: ${job.status}`,
    ),
    ...report.rungs.flatMap(renderRung),
    ...section(
      'Other experiments',
      report.other_experiments.map(
        (entrant) => `${entrant.experiment_id} (${figure(entrant.score)}) ${entrant.mutation}`,
      ),
    ),
    ...(report.hardware_jobs.length > 0 ? ['', ...renderHardware(report.hardware_usage, report.hardware_jobs)] : []),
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
