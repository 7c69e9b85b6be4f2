import type { ReactNode } from 'react';
import { deviceLabel } from '../../../../src/campaign/hardware/jobs.js';
import { counted, formatNumber } from '../../../../src/common/format.js';
import type { CampaignRecord, CampaignSummary } from '../../../../src/dashboard/views.js';
import { StateBadges, formatTime } from './labels.js';

function Hardware({ summary: { hardware_jobs, hardware_usage: usage } }: { summary: CampaignSummary }): ReactNode {
  if (!usage) return null;
  const spent = `${counted(usage.jobs, 'job')}, ${formatNumber(usage.qpu_seconds, 3)} QPU seconds`;
  return (
    <details className="small">
      <summary>
        {usage.simulated ? `Hardware tier, simulated: ${spent}; nothing went to IBM` : `Hardware tier: ${spent}`}
      </summary>
      <ul>
        {hardware_jobs.map(({ tag, purpose, backend, state, ibm_job_id, shots, reason }) => (
          <li key={tag}>
            {purpose}: {counted(shots, 'shot')} on {deviceLabel(backend)}, {state.replaceAll('_', ' ')}
            {ibm_job_id && ` as job ${ibm_job_id}`}
            {reason && ` (${reason})`}
          </li>
        ))}
      </ul>
    </details>
  );
}

interface SummaryProps {
  summary: CampaignSummary;
  record?: CampaignRecord;
  /** Stands above the warnings, which may be many. */
  children?: ReactNode;
}

/** Where a campaign stands, and what a reader must know before trusting it. */
export function Summary({ summary, record, children }: SummaryProps): ReactNode {
  const { rung, rungs, step, step_budget, started_at, error, imported_from } = summary;
  const warnings = record?.warnings ?? [];
  const standing = [
    rung !== null && rungs.length > 1 && `Rung ${rungs.indexOf(rung) + 1} of ${rungs.length}`,
    rung !== null && `Step ${step} of ${step_budget}`,
    record && counted(record.experiment_count, 'experiment'),
    imported_from === null && record?.seed != null && `Seed ${record.seed}`,
    started_at && `Started ${formatTime(started_at)}`,
  ];
  return (
    <>
      <p className="standing small muted">
        <StateBadges summary={summary} /> {standing.filter(Boolean).join(' · ')}
      </p>
      {error && <p className="notice bad">{error}</p>}
      {imported_from !== null && record && (
        <p className="notice warn">
          Imported from the store <code>{imported_from}</code>.{' '}
          {record.noiseless_count > 0 &&
            `${record.noiseless_count} of its ${counted(record.experiment_count, 'experiment')} ran without noise, and say nothing about a device.`}
        </p>
      )}
      {children}
      {warnings.length > 0 && (
        <details className="notice warn small" open={warnings.length < 4}>
          <summary>{counted(warnings.length, 'warning')}</summary>
          <ul>
            {warnings.map((text) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        </details>
      )}
      <Hardware summary={summary} />
    </>
  );
}
