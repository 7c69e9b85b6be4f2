import type { CampaignStatus, CampaignSummary } from '../../client/status.js';
import { renderApproval, renderHardware } from '../campaign/render-hardware.js';
import { renderRecipe } from '../campaign/render-results.js';
import { figure, table } from '../output.js';

export function renderList(campaigns: CampaignSummary[]): string {
  if (campaigns.length === 0) return 'There are no campaigns yet. Try: qratchet run-rung --config rung1';
  const rows = campaigns.map(
    ({ campaign, type, imported_from, state, rung, step, incumbent, started_at, awaiting_approval }) => [
      campaign,
      imported_from === null ? type : 'imported',
      awaiting_approval ? 'awaiting approval' : state,
      rung === null ? '-' : `rung ${rung}, step ${step}`,
      figure(incumbent?.score),
      started_at?.slice(0, 16).replace('T', ' ') ?? '-',
    ],
  );
  return table(['campaign', 'type', 'state', 'at', 'score', 'started (UTC)'], rows);
}

export function renderStatus(status: CampaignStatus): string {
  const { campaign, type, state, rung, step, step_budget, experiment_count, incumbent, pending_proposals } = status;
  const lines = [`Campaign ${campaign} (${type}): ${state}`];
  if (incumbent) {
    lines.push(
      `Rung ${rung}: ${step} of ${step_budget} steps taken, ${experiment_count} experiments`,
      `Incumbent ${incumbent.experiment_id}, score ${figure(incumbent.score)}`,
      `  ${renderRecipe(incumbent.spec)}`,
    );
  }
  if (pending_proposals > 0) lines.push(`Proposals waiting: ${pending_proposals}`);
  lines.push(...renderHardware(status.hardware_usage, status.hardware_jobs));
  if (status.awaiting_approval) lines.push(...renderApproval(campaign, status.hardware_jobs));
  if (status.error) lines.push(status.error);
  if (status.ended_at === null && !status.has_worker)
    lines.push(`No worker is up. To go on: qratchet resume ${campaign}`);
  return lines.join('\n');
}
