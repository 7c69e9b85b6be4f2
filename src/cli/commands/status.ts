// `list` and `status`.
import type { Command } from 'commander';
import { type CampaignStatus, type CampaignSummary, listCampaigns, readCampaignStatus } from '../../client/status.js';
import { describeScore } from '../../ratchet/scores/index.js';
import { renderApproval, renderHardware } from '../campaign/render-hardware.js';
import { renderRecipe } from '../campaign/render-results.js';
import { CAMPAIGN_ID } from '../options.js';
import { type OutputOptions, printResult, table, wrapped } from '../output.js';
import { inSession } from '../session.js';

const SCORE_COLUMNS = 32;

function renderScore({ incumbent, score_name }: CampaignSummary): string {
  if (!incumbent || !score_name) return '-';
  return (incumbent.spec.noise_model === 'none' ? '(no noise) ' : '') + describeScore(score_name, incumbent.score);
}

function renderPlace({ kind, rung, step }: CampaignSummary): string {
  if (rung === null) return '-';
  return kind === 'discover' ? `step ${step}` : `rung ${rung}, step ${step}`;
}

/** Two lines a campaign, so that a score has room for its unit. */
function renderList(campaigns: CampaignSummary[]): string {
  if (campaigns.length === 0) return 'There are no campaigns yet. Try: qratchet run-rung --config rung1';
  const rows = campaigns.map((each) => [
    `${each.campaign}\n  ${each.started_at?.slice(0, 16).replace('T', ' ') ?? '-'}`,
    each.imported_from === null ? each.kind : 'imported',
    `${each.awaiting_approval ? 'awaiting approval' : each.state}\n  ${renderPlace(each)}`,
    wrapped(renderScore(each), SCORE_COLUMNS),
  ]);
  return table(['campaign, started (UTC)', 'type', 'state', 'best score'], rows);
}

function renderStatus(status: CampaignStatus): string {
  const { campaign, kind, state, rung, step, step_budget, experiment_count, incumbent, pending_proposals } = status;
  const lines = [`Campaign ${campaign} (${kind}): ${state}`];
  if (incumbent) {
    lines.push(
      `Rung ${rung}: ${step} of ${step_budget} steps taken, ${experiment_count} experiments`,
      `Incumbent ${incumbent.experiment_id}, score ${renderScore(status)}`,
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
  program.command('list').description('list the campaigns, the newest first').action(list);

  program
    .command('status')
    .description("show a campaign's state, rung, step and incumbent")
    .argument('<id>', CAMPAIGN_ID)
    .action(status);
}
