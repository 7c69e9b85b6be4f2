// `watch`, `pause`, `resume`, `stop` and `propose`: steering a campaign that has started.
import type { Command } from 'commander';
import { type ExecutionHandle, awaitResult } from '../../client/start.js';
import { listCampaigns, readCampaignStatus } from '../../client/status.js';
import {
  findExecution,
  handleOf,
  proposeChallenger,
  readRunningProtocol,
  resumeCampaign,
  signalCampaign,
  storeProposedCircuit,
} from '../../client/steer.js';
import { InputError } from '../../common/errors.js';
import { parseSets } from '../../config/recipe.js';
import { detach } from '../campaign/detach.js';
import { type FollowOptions, follow, progressFromNow } from '../campaign/follow.js';
import { findLatestCampaign } from '../campaign/unnamed.js';
import { CAMPAIGN_ID, setOption } from '../options.js';
import { type OutputOptions, printResult } from '../output.js';
import { RUN_AGAIN, type Session, inSession, resumeAdvice, withResumeAdvice } from '../session.js';

async function join(session: Session, handle: ExecutionHandle, options: FollowOptions): Promise<void> {
  await follow(session, handle, await progressFromNow(session, handle.campaign, options), options);
}

/** Unlike `resume`, it leaves a pause in place and a failure as it is. */
function watch(campaign: string, options: FollowOptions): Promise<void> {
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
    () => inSession(task, { willWork: true }),
  );
}

async function newestUnfinished(session: Session): Promise<string> {
  const campaigns = await listCampaigns(session);
  const unfinished = campaigns.find(({ state }) => state !== 'completed' && state !== 'stopped');
  if (unfinished) return unfinished.campaign;
  throw new InputError('No campaign is unfinished. "qratchet list" shows them all.');
}

function resume(named: string | undefined, options: FollowOptions & { detach?: boolean }): Promise<void> {
  const task = async (session: Session): Promise<void> => {
    const campaign =
      named ??
      (await (options.storeDir ? findLatestCampaign(session.database, options.storeDir) : newestUnfinished(session)));
    const handle = await resumeCampaign(session, campaign);
    await (options.detach ? detach : join)(session, handle, options);
  };
  return withResumeAdvice(
    () => RUN_AGAIN,
    () => inSession(task, { willWork: !options.detach }),
  );
}

async function signal(name: 'pause' | 'stop', campaign: string, options: OutputOptions): Promise<void> {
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

async function propose(
  campaign: string,
  options: OutputOptions & { set: string[]; circuit?: string; by?: string; reason?: string },
): Promise<void> {
  const { circuit, by, reason } = options;
  const sets = [...options.set, ...(circuit === undefined ? [] : [`circuit=${circuit}`])];
  if (sets.length === 0)
    throw new InputError('Say what to change, as in --set optimization_level=3 or --circuit mine.qasm.');

  const receipt = await inSession(async (session) => {
    const { has_worker } = await readCampaignStatus(session, campaign, session.servers.mayHaveWorkers());
    // Only a worker can accept a proposal.
    if (!has_worker) await session.ensureWorker();
    const protocol = await readRunningProtocol(session, campaign);
    const proposal = { set: await storeProposedCircuit(session, protocol, parseSets(protocol, sets)), by, reason };
    return proposeChallenger(session, campaign, proposal);
  });
  printResult(
    options,
    { campaign, ...receipt },
    () => `Proposal ${receipt.number} joins the next step of ${campaign}.`,
  );
}

export function register(program: Command): void {
  program
    .command('watch')
    .description('work on a campaign and show its progress until it ends')
    .argument('<id>', CAMPAIGN_ID)
    .action(watch);

  program
    .command('pause')
    .description('hold a campaign before its next step')
    .argument('<id>', CAMPAIGN_ID)
    .action((id: string, options: OutputOptions) => signal('pause', id, options));

  program
    .command('resume')
    .description('go on with a paused, interrupted or failed campaign, to its end')
    .argument('[id]', `${CAMPAIGN_ID} (default: the newest that is unfinished)`)
    .option('--detach', 'return at once')
    .action(resume);

  program
    .command('stop')
    .description('end a campaign after its current step, with its lesson')
    .argument('<id>', CAMPAIGN_ID)
    .action((id: string, options: OutputOptions) => signal('stop', id, options));

  program
    .command('propose')
    .description("add a challenger to a campaign's next step")
    .argument('<id>', CAMPAIGN_ID)
    .addOption(setOption('a field of the incumbent'))
    .option('--circuit <file>', "a preparation in OpenQASM or Stim, to run in place of the incumbent's circuit")
    .option('--by <name>', 'who proposes it, for the audit')
    .option('--reason <text>', 'why, for the audit')
    .action(propose);
}
