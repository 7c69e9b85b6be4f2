import { getExternalWorkflowHandle, workflowInfo } from '@temporalio/workflow';
import { warningEvents } from '../campaign/events.js';
import type { Execution } from '../campaign/execution.js';
import { usesHardware } from '../campaign/hardware/jobs.js';
import type { Inheritance, RungResult } from '../campaign/rung.js';
import { callActivity, record } from './calls.js';
import { Controls } from './controls.js';
import { carriedOver, closeToProposals, continueIfLong, startExecution } from './execution.js';
import { type Steering, reportSignal } from './messages.js';
import {
  NO_INHERITANCE,
  type Search,
  caughtUp,
  challenge,
  openSearch,
  settle,
  standingOf,
} from './rung-environment.js';

/** A report costs as much as a quick step, and lengthens the ratchet's history, so both its rate and number are bounded. */
const REPORT_EVERY_MS = 1000;
const MAX_REPORTS = 500;

/** From a ratchet, or from the rung's own earlier run. */
export type RungCarryOver = { wishes: Steering } & ({ job: Execution; inheritance: Inheritance } | { search: Search });

/** `proposals_taken` tells a ratchet which proposals to hand to its next rung. */
export type RungOutcome = RungResult & { proposals_taken: number };

function spentBy({ job: execution, progress }: Search): 'budget' | 'patience' | null {
  const [{ step_budget, patience }] = execution.configs;
  if (progress.step >= step_budget) return 'budget';
  return progress.stale_steps >= patience ? 'patience' : null;
}

/** Gives a function that shows where the rung stands, here and in its ratchet. */
function reporter(controls: Controls): (search: Search) => void {
  const { parent } = workflowInfo();
  let last = { at: -Infinity, step: -Infinity };
  return (search) => {
    const rungStatus = standingOf(search);
    controls.show(search.job, rungStatus);
    const isDue =
      Date.now() - last.at >= REPORT_EVERY_MS && rungStatus.step - last.step >= rungStatus.step_budget! / MAX_REPORTS;
    // A pause or a hardware queue may last for days, so the ratchet must not be behind then.
    if (!parent || !(isDue || controls.state.paused || usesHardware(search.job, search.job.configs[0]))) return;
    last = { at: Date.now(), step: rungStatus.step };
    // The rung's work does not wait on this, and a ratchet that has gone takes its rung with it.
    getExternalWorkflowHandle(parent.workflowId)
      .signal(reportSignal, { standing: rungStatus, taken: controls.taken })
      .catch(() => {});
  };
}

async function begin(input: unknown, handover: RungCarryOver | undefined): Promise<Search> {
  if (!handover) return openSearch(await startExecution('rung', input), NO_INHERITANCE);
  return 'search' in handover ? handover.search : openSearch(handover.job, handover.inheritance);
}

/** Steps until the budget, the patience or the space is used up, and then writes the lesson. */
export async function rung(input: unknown): Promise<RungOutcome> {
  const handover = carriedOver<RungCarryOver>(input);
  const controls = new Controls('rung', handover?.wishes).listen();
  let search = await begin(input, handover);
  const { job: execution } = search;
  const report = reporter(controls);
  let ended_by: RungResult['ended_by'] | null;

  for (let isSpaceUsed = false; ;) {
    report(search);
    await controls.whilePaused();
    ended_by = spentBy(search) ?? (isSpaceUsed ? 'space' : null);
    if (controls.state.stopping) {
      ended_by ??= 'stop';
      break;
    }
    // A rung that is spent still takes a step for the proposals that it has accepted.
    const proposals = controls.takeProposals();
    if (ended_by && proposals.length === 0) break;

    const contest = await challenge(
      search,
      ended_by ? 0 : execution.configs[0].search_space.max_challengers_per_step,
      proposals,
    );
    if (contest.challengers.length === 0) {
      isSpaceUsed = true;
      await record(execution.campaign, 'Record warnings', warningEvents(contest.warnings));
      continue;
    }
    search = (await settle(search, contest, controls)).search;
    await continueIfLong(execution, async (): Promise<RungCarryOver> => ({
      search: await caughtUp(search),
      wishes: controls.state,
    }));
  }

  const proposals_taken = controls.taken;
  if (workflowInfo().parent) controls.end();
  else await closeToProposals(execution, controls);
  const { plan_hash, progress } = await caughtUp(search);
  const { result, effects } = await callActivity('writeLesson', 'Extract the lesson', {
    plan_hash,
    progress,
    ended_by,
  });
  await record(execution.campaign, `Record the lesson; ${progress.incumbent_id} wins`, [
    { type: 'rung_finished', result, effects },
  ]);
  return { ...result, proposals_taken };
}
