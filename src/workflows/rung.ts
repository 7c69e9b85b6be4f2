import { getExternalWorkflowHandle, workflowInfo } from '@temporalio/workflow';
import { warningEvents } from '../campaign/events.js';
import { usesHardware } from '../campaign/hardware.js';
import type { Job } from '../campaign/job.js';
import type { Inheritance, RungResult } from '../campaign/rung.js';
import { call, record } from './calls.js';
import { Helm } from './helm.js';
import { continueIfLong, endSearch, handedOver, startJob } from './job.js';
import { type Wishes, reportSignal } from './messages.js';
import { NO_INHERITANCE, type Search, caughtUp, challenge, openSearch, settle, standingOf } from './search.js';

/** A report costs as much as a quick step, and lengthens the ratchet's history, so both its rate and number are bounded. */
const REPORT_EVERY_MS = 1000;
const MAX_REPORTS = 500;

/** From a ratchet, or from the rung's own earlier run. */
export type RungHandover = { wishes: Wishes } & ({ job: Job; inheritance: Inheritance } | { search: Search });

/** `proposals_taken` tells a ratchet which proposals to hand to its next rung. */
export type RungOutcome = RungResult & { proposals_taken: number };

function spentBy({ job, progress }: Search): 'budget' | 'patience' | null {
  const [{ step_budget, patience }] = job.configs;
  if (progress.step >= step_budget) return 'budget';
  return progress.stale_steps >= patience ? 'patience' : null;
}

/** Gives a function that shows where the rung stands, here and in its ratchet. */
function reporter(helm: Helm): (search: Search) => void {
  const { parent } = workflowInfo();
  let last = { at: -Infinity, step: -Infinity };
  return (search) => {
    const standing = standingOf(search);
    helm.show(search.job, standing);
    const isDue =
      Date.now() - last.at >= REPORT_EVERY_MS && standing.step - last.step >= standing.step_budget! / MAX_REPORTS;
    // A pause or a hardware queue may last for days, so the ratchet must not be behind then.
    if (!parent || !(isDue || helm.state.paused || usesHardware(search.job, search.job.configs[0]))) return;
    last = { at: Date.now(), step: standing.step };
    // The rung's work does not wait on this, and a ratchet that has gone takes its rung with it.
    getExternalWorkflowHandle(parent.workflowId)
      .signal(reportSignal, { standing, taken: helm.taken })
      .catch(() => {});
  };
}

async function begin(input: unknown, handover: RungHandover | undefined): Promise<Search> {
  if (!handover) return openSearch(await startJob('rung', input), NO_INHERITANCE);
  return 'search' in handover ? handover.search : openSearch(handover.job, handover.inheritance);
}

/** Steps until the budget, the patience or the space is used up, and then writes the lesson. */
export async function rung(input: unknown): Promise<RungOutcome> {
  const handover = handedOver<RungHandover>(input);
  const helm = new Helm('rung', handover?.wishes).listen();
  let search = await begin(input, handover);
  const { job } = search;
  const report = reporter(helm);
  let ended_by: RungResult['ended_by'] | null;

  for (let isSpaceUsed = false; ;) {
    report(search);
    await helm.whilePaused();
    ended_by = spentBy(search) ?? (isSpaceUsed ? 'space' : null);
    if (helm.state.stopping) {
      ended_by ??= 'stop';
      break;
    }
    // A rung that is spent still takes a step for the proposals that it has accepted.
    const proposals = helm.takeProposals();
    if (ended_by && proposals.length === 0) break;

    const contest = await challenge(
      search,
      ended_by ? 0 : job.configs[0].search_space.max_challengers_per_step,
      proposals,
    );
    if (contest.challengers.length === 0) {
      isSpaceUsed = true;
      await record(job.campaign, 'Record warnings', warningEvents(contest.warnings));
      continue;
    }
    search = (await settle(search, contest, helm)).search;
    await continueIfLong(job, async (): Promise<RungHandover> => ({
      search: await caughtUp(search),
      wishes: helm.state,
    }));
  }

  const proposals_taken = helm.taken;
  if (workflowInfo().parent) helm.end();
  else await endSearch(job, helm);
  const { plan_hash, progress } = await caughtUp(search);
  const { result, effects } = await call('writeLesson', 'Extract the lesson', { plan_hash, progress, ended_by });
  await record(job.campaign, `Record the lesson; ${progress.incumbent_id} wins`, [
    { type: 'rung_finished', result, effects },
  ]);
  return { ...result, proposals_taken };
}
