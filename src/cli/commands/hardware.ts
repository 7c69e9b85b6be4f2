// `approve` and `cancel`: the two decisions about hardware jobs.
import type { Command } from 'commander';
import { describeRequest, hasEnded, isUnsent } from '../../campaign/hardware/jobs.js';
import { type Approval, approveHardware, cancelCampaign } from '../../client/hardware/controls.js';
import { awaitResult } from '../../client/start.js';
import { readCampaignStatus } from '../../client/status.js';
import { handleOf } from '../../client/steer.js';
import { renderHardwareJob } from '../campaign/render-hardware.js';
import { CAMPAIGN_ID } from '../options.js';
import { type OutputOptions, printResult } from '../output.js';
import { type Session, inSession } from '../session.js';

/** Starts this command's worker if no other answers, and says whether another does. */
async function ensureWorker(session: Session, campaign: string): Promise<boolean> {
  const { has_worker, ended_at } = await readCampaignStatus(session, campaign, session.servers.mayHaveWorkers());
  if (!has_worker && ended_at === null) await session.ensureWorker();
  return has_worker;
}

async function approve(campaign: string, options: OutputOptions & Approval): Promise<void> {
  const { batch, by, reason } = options;
  const result = await inSession(async (session) => {
    const has_worker = await ensureWorker(session, campaign);
    return { campaign, approved: await approveHardware(session, campaign, { batch, by, reason }), has_worker };
  });
  const advice = result.has_worker ? '' : `\nNo worker is up. To go on: qratchet resume ${campaign}`;
  printResult(options, result, () => `Approved ${describeRequest(result.approved)}.${advice}`);
}

/** Returns when the campaign has ended, so that what it prints of its jobs is final. */
async function cancel(campaign: string, options: OutputOptions): Promise<void> {
  const { state, workflow_id, hardware_jobs, error } = await inSession(async (session) => {
    const found = await cancelCampaign(session, campaign);
    // Nothing is on record, or at IBM, for a workflow that no worker has opened.
    if (!found.stored) return { state: 'cancelled', workflow_id: found.workflowId, hardware_jobs: [], error: null };
    await ensureWorker(session, campaign);
    // How it ended is read from the record.
    await awaitResult(session, handleOf(found)).catch(() => {});
    return readCampaignStatus(session, campaign, false);
  });
  printResult(options, { campaign, workflow_id, state, hardware_jobs }, () =>
    [`Campaign ${campaign}: ${state}`, ...hardware_jobs.map((job) => `  ${renderHardwareJob(job)}`)].join('\n'),
  );
  const open = hardware_jobs.find((job) => !isUnsent(job) && !hasEnded(job));
  if (open) throw new Error(`The job tagged ${open.tag} may still be open at IBM: ${open.reason ?? error}`);
}

export function register(program: Command): void {
  program
    .command('approve')
    .description('grant the hardware job that a campaign holds back, and let it be sent')
    .argument('<id>', CAMPAIGN_ID)
    .option('--batch <name>', 'approve only if this is the batch that waits')
    .option('--by <name>', 'who approves it, for the audit')
    .option('--reason <text>', 'why, for the audit')
    .action(approve);
  program
    .command('cancel')
    .description('end a campaign at once, and cancel its jobs at IBM')
    .argument('<id>', CAMPAIGN_ID)
    .action(cancel);
}
