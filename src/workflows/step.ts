import { warningEvents } from '../campaign/events.js';
import type { ChallengerResult } from '../campaign/results.js';
import { type StepRecord, isScored } from '../ratchet/trial.js';
import { record } from './calls.js';
import { Controls } from './controls.js';
import { closeToProposals, startExecution } from './execution.js';
import { NO_INHERITANCE, caughtUp, challenge, openSearch, settle, standingOf } from './rung-environment.js';

/** One step from the campaign's incumbent. */
export async function step(input: unknown): Promise<StepRecord> {
  const controls = new Controls('step').listen();
  const execution = await startExecution('step', input);
  const search = await openSearch(execution, NO_INHERITANCE);
  controls.show(execution, standingOf(search));
  await controls.whilePaused();
  const budget = execution.configs[0].search_space.max_challengers_per_step;
  const settled = await settle(search, await challenge(search, budget, controls.takeProposals()), controls);
  controls.show(execution, standingOf(await caughtUp(settled.search)));
  await closeToProposals(execution, controls);
  return settled.step;
}

/** A preview of the next step's challengers. It decides nothing, and leaves them for that step to judge. */
export async function challengerSet(input: unknown): Promise<ChallengerResult[]> {
  const controls = new Controls('challengerSet');
  const execution = await startExecution('challengerSet', input);
  const search = await caughtUp(await openSearch(execution, NO_INHERITANCE));
  controls.show(execution, standingOf(search));
  const { challengers, warnings } = await challenge(search, execution.configs[0].search_space.max_challengers_per_step);
  await record(execution.campaign, `Record ${challengers.length} challengers`, [
    { type: 'trials_evaluated', plan_hash: search.plan_hash, trials: challengers },
    ...warningEvents(warnings),
  ]);
  controls.end();
  return challengers
    .filter(isScored)
    .map(({ experiment_id, mutation, cheap, spec }) => ({ experiment_id, mutation, cheap_score: cheap.score, spec }));
}
