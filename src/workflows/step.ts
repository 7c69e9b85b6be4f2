import { warningEvents } from '../campaign/events.js';
import type { ChallengerResult } from '../campaign/results.js';
import { type StepRecord, isScored } from '../ratchet/trial.js';
import { record } from './calls.js';
import { Helm } from './helm.js';
import { endSearch, startJob } from './job.js';
import { NO_INHERITANCE, caughtUp, challenge, openSearch, settle, standingOf } from './search.js';

/** One step from the campaign's incumbent. */
export async function step(input: unknown): Promise<StepRecord> {
  const helm = new Helm('step').listen();
  const job = await startJob('step', input);
  const search = await openSearch(job, NO_INHERITANCE);
  helm.show(job, standingOf(search));
  await helm.whilePaused();
  const budget = job.configs[0].search_space.max_challengers_per_step;
  const settled = await settle(search, await challenge(search, budget, helm.takeProposals()), helm);
  helm.show(job, standingOf(await caughtUp(settled.search)));
  await endSearch(job, helm);
  return settled.step;
}

/** A preview of the next step's challengers. It decides nothing, and leaves them for that step to judge. */
export async function challengerSet(input: unknown): Promise<ChallengerResult[]> {
  const helm = new Helm('challengerSet');
  const job = await startJob('challengerSet', input);
  const search = await caughtUp(await openSearch(job, NO_INHERITANCE));
  helm.show(job, standingOf(search));
  const { challengers, warnings } = await challenge(search, job.configs[0].search_space.max_challengers_per_step);
  await record(job.campaign, `Record ${challengers.length} challengers`, [
    { type: 'trials_evaluated', plan_hash: search.plan_hash, trials: challengers },
    ...warningEvents(warnings),
  ]);
  helm.end();
  return challengers
    .filter(isScored)
    .map(({ experiment_id, mutation, cheap, spec }) => ({ experiment_id, mutation, cheap_score: cheap.score, spec }));
}
