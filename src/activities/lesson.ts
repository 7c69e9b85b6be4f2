import { type RungProgress, type RungResult, winnerOf } from '../campaign/rung.js';
import { type Effects, extractLesson } from '../ratchet/lessons/index.js';
import { isScored } from '../ratchet/trial.js';
import { stepsOf, trialsBetween } from '../store/queries.js';
import type { Resources } from './resources.js';
import { analyseWinner } from './winner-analysis.js';

export interface RungEnding {
  plan_hash: string;
  progress: RungProgress;
  ended_by: RungResult['ended_by'];
}

export async function writeLesson(
  resources: Resources,
  { plan_hash, progress, ended_by }: RungEnding,
): Promise<{ result: RungResult; effects: Effects }> {
  const { database, frozen } = resources;
  const plan = await frozen.plan(plan_hash);
  const { config, dimensions } = plan;
  const trials = await trialsBetween(database, plan, 0, progress.trial_count);
  const steps = (await stepsOf(database, plan.campaign, config.rung)).slice(0, progress.step);
  const winner = trials.filter(isScored).find(({ experiment_id }) => experiment_id === progress.incumbent_id)!;
  const { lesson, rules, narrowed_dimensions, effects } = extractLesson({ config, dimensions, trials, steps, winner });
  const result = {
    rung: config.rung,
    lesson,
    feedback_rules: rules,
    narrowed_dimensions,
    experiment_count: trials.length,
    step_count: progress.step,
    winner: winnerOf(winner, await analyseWinner(resources, plan, winner, trials)),
    ended_by,
  };
  return { result, effects };
}
