// `list` and `status`.
import type { Command } from 'commander';
import { type CampaignStatus, type CampaignSummary, listCampaigns, readCampaignStatus } from '../../client/status.js';
import { formatNumber } from '../../common/format.js';
import { renderApproval, renderHardware } from '../campaign/render-hardware.js';
import { markNoiseless, renderRecipe } from '../campaign/render-results.js';
import { CAMPAIGN_ID } from '../options.js';
import { type OutputOptions, printResult, table } from '../output.js';
import { inSession } from '../session.js';

function renderList(campaigns: CampaignSummary[]): string {
  if (campaigns.length === 0) return 'There are no campaigns yet. Try: qratchet run-rung --config rung1';
  const rows = campaigns.map(
    ({ campaign, type, imported_from, state, rung, step, incumbent, started_at, awaiting_approval }) => [
      campaign,
      imported_from === null ? type : 'imported',
      awaiting_approval ? 'awaiting approval' : state,
      rung === null ? '-' : `rung ${rung}, step ${step}`,
      markNoiseless(incumbent?.score, incumbent?.spec),
      started_at?.slice(0, 16).replace('T', ' ') ?? '-',
    ],
  );
  return table(['campaign', 'type', 'state', 'at', 'score', 'started (UTC)'], rows);
}

function renderStatus(status: CampaignStatus): string {
  const { campaign, type, state, rung, step, step_budget, experiment_count, incumbent, pending_proposals } = status;
  const lines = [`Campaign ${campaign} (${type}): ${state}`];
  if (incumbent) {
    lines.push(
      `Rung ${rung}: ${step} of ${step_budget} steps taken, ${experiment_count} experiments`,
      `Incumbent ${incumbent.experiment_id}, score ${formatNumber(incumbent.score)}`,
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

async function list(options: OutputOptions): Promise<void> {
  printResult(options, await inSession(listCampaigns), renderList);
}

async function status(campaign: string, options: OutputOptions): Promise<void> {
  const found = await inSession((session) => readCampaignStatus(session, campaign, session.servers.mayHaveWorkers()));
  printResult(options, found, renderStatus);
}

export function register(program: Command): void {
  const listCommand = program.command('list').description('list the campaigns, the newest first');
  listCommand.action(() => list(listCommand.optsWithGlobals()));

  const statusCommand = program
    .command('status')
    .description("show a campaign's state, rung, step and incumbent")
    .argument('<id>', CAMPAIGN_ID);
  statusCommand.action((id: string) => status(id, statusCommand.optsWithGlobals()));
}
