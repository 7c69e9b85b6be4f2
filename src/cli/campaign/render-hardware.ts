import {
  type HardwareJob,
  type HardwareUsage,
  approvalRequestOf,
  describeRequest,
  deviceLabel,
} from '../../campaign/hardware/jobs.js';
import type { AuditTrail } from '../../client/audit/trail.js';
import { counted, formatNumber } from '../../common/format.js';
import { summariseComparison } from './render-noise.js';

export function renderHardwareJob(job: HardwareJob): string {
  const { purpose, ibm_job_id, backend, state, qpu_seconds, reason } = job;
  const charge = qpu_seconds === null ? '' : `, ${formatNumber(qpu_seconds)} QPU seconds`;
  const name = `job ${ibm_job_id ? `${ibm_job_id} ` : ''}on ${deviceLabel(backend)}`;
  return `${purpose}: ${name} ${state.replace('_', ' ')}${charge}${reason ? ` (${reason})` : ''}`;
}

/** The usage, and a line for each job. */
export function renderHardware(usage: HardwareUsage | null, jobs: readonly HardwareJob[]): string[] {
  const lines = jobs.map((job) => `  ${renderHardwareJob(job)}`);
  if (usage === null) return lines.length > 0 ? ['Hardware: nothing sent', ...lines] : [];
  const figures = [
    counted(usage.jobs, 'job'),
    `${formatNumber(usage.qpu_seconds)} QPU seconds used`,
    ...(usage.committed_qpu_seconds > usage.qpu_seconds
      ? [`${formatNumber(usage.committed_qpu_seconds)} committed`]
      : []),
    ...(usage.resource_units > 0 ? [`${formatNumber(usage.resource_units)} resource units`] : []),
  ];
  return [`${usage.simulated ? 'Simulated hardware' : 'Hardware'}: ${figures.join(', ')}`, ...lines];
}

/** How far each circuit's counts are from each noise model. Nothing for a result that was stored without that. */
export function renderModelFits({
  experiment_id,
  backend,
  comparison,
}: AuditTrail['hardware_results'][number]): string[] {
  if (!comparison) return [];
  const lines = Object.entries(comparison).flatMap(([circuit, each]) =>
    summariseComparison(each).map((line, i) => (i === 0 ? `  ${circuit}: ${line}` : `    ${line}`)),
  );
  return [`${experiment_id} on ${deviceLabel(backend)}`, ...lines];
}

/** What these jobs wait to have approved, and how; nothing if they do not. */
export function renderApproval(campaign: string, jobs: readonly HardwareJob[]): string[] {
  const request = approvalRequestOf(jobs);
  return request ? [`Awaiting approval of ${describeRequest(request)}. To send it: qratchet approve ${campaign}`] : [];
}
