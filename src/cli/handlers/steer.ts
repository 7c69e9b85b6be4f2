import { type ExecutionHandle, awaitResult } from '../../client/start.js';
import { listCampaigns, readCampaignStatus } from '../../client/status.js';
import { findExecution, handleOf, proposeChallenger, resumeCampaign, signalCampaign } from '../../client/steer.js';
import { InputError } from '../../common/errors.js';
import { parseSets } from '../../config/files/rung-files.js';
import { detach } from '../campaign/detach.js';
import { type FollowOptions, follow, progressFromNow } from '../campaign/follow.js';
import { findLatestCampaign } from '../campaign/unnamed.js';
import { type OutputOptions, printResult } from '../output.js';
import { renderList, renderStatus } from '../render/campaigns.js';
import { RUN_AGAIN, type Session, inSession, resumeAdvice, withResumeAdvice } from '../session.js';

export async function list(options: OutputOptions): Promise<void> {
  printResult(options, await inSession(listCampaigns), renderList);
}

export async function status(campaign: string, options: OutputOptions): Promise<void> {
  const found = await inSession((session) => readCampaignStatus(session, campaign, session.servers.mayHaveWorkers()));
  printResult(options, found, renderStatus);
}

async function join(session: Session, handle: ExecutionHandle, options: FollowOptions): Promise<void> {
  await follow(session, handle, await progressFromNow(session, handle.campaign), options);
}

/** Unlike `resume`, it leaves a pause in place and a failure as it is. */
export function watch(campaign: string, options: FollowOptions): Promise<void> {
  const task = async (session: Session): Promise<void> => {
    const found = await findExecution(session, campaign);
    const handle = handleOf(found);
    if (found.isRunning || handle.outcome) return join(session, handle, options);
    throw new Error(
      `${found.stored?.outcome?.error ?? 'Temporal no longer has this campaign.'}\n${resumeAdvice(campaign)}`,
    );
  };
  return withResumeAdvice(
    () => resumeAdvice(campaign),
    () => inSession(task, true),
  );
}

async function newestUnfinished(session: Session): Promise<string> {
  const campaigns = await listCampaigns(session);
  const unfinished = campaigns.find(({ state }) => state !== 'completed' && state !== 'stopped');
  if (unfinished) return unfinished.campaign;
  throw new InputError('No campaign is unfinished. "qratchet list" shows them all.');
}

export function resume(named: string | undefined, options: FollowOptions & { detach?: boolean }): Promise<void> {
  const task = async (session: Session): Promise<void> => {
    const campaign =
      named ??
      (await (options.storeDir ? findLatestCampaign(session.database, options.storeDir) : newestUnfinished(session)));
    const handle = await resumeCampaign(session, campaign);
    await (options.detach ? detach : join)(session, handle, options);
  };
  return withResumeAdvice(
    () => RUN_AGAIN,
    () => inSession(task, !options.detach),
  );
}

export async function signal(name: 'pause' | 'stop', campaign: string, options: OutputOptions): Promise<void> {
  const { workflowId } = await inSession(async (session) => {
    const found = await signalCampaign(session, campaign, name);
    // With no other worker, the step and the lesson would never be finished.
    if (name === 'stop' && !session.servers.mayHaveWorkers())
      await Promise.all([session.ensureWorker(), awaitResult(session, handleOf(found))]);
    return found;
  });
  const effect =
    name === 'pause'
      ? `holds before its next step. To go on: qratchet resume ${campaign}`
      : 'ends after its current step.';
  printResult(options, { campaign, workflow_id: workflowId, signal: name }, () => `Campaign ${campaign} ${effect}`);
}

export async function propose(
  campaign: string,
  options: OutputOptions & { set: string[]; by?: string; reason?: string },
): Promise<void> {
  if (options.set.length === 0) throw new InputError('Say what to change, as in --set verification=z_only.');
  const proposal = { set: parseSets(options.set), by: options.by, reason: options.reason };
  const receipt = await inSession(async (session) => {
    // Only a worker can accept a proposal.
    if (!(await readCampaignStatus(session, campaign, session.servers.mayHaveWorkers())).has_worker)
      await session.ensureWorker();
    return proposeChallenger(session, campaign, proposal);
  });
  printResult(
    options,
    { campaign, ...receipt },
    () => `Proposal ${receipt.number} joins the next step of ${campaign}.`,
  );
}
