import { type FrozenPlan, type RungResult, type WinnerAnalysis, winnerOf } from '../campaign/rung.js';
import { witnessVerdict } from '../experiment/analysis/analyse.js';
import { findParetoFront } from '../ratchet/front.js';
import { extractLesson } from '../ratchet/lessons/index.js';
import type { Effects } from '../ratchet/lessons/parts.js';
import type { RungProgress } from '../ratchet/rung/challengers.js';
import { rungProtocol } from '../ratchet/rung/config.js';
import type { EndReason } from '../ratchet/rung/loop.js';
import { worstBackendIndex } from '../ratchet/transfer.js';
import { type ScoredTrial, type Trial, isScored } from '../ratchet/trial.js';
import { readSteps, readTrialRange } from '../store/queries.js';
import { buildTasks } from './evaluate.js';
import type { Resources } from './resources.js';

/** Under transfer it is of the worst backend, as the winner's score and metrics are. */
export async function analyseWinner(
  resources: Resources,
  plan: FrozenPlan,
  winner: ScoredTrial,
  trials: readonly Trial[],
): Promise<WinnerAnalysis> {
  const { cheap, expensive } = winner;
  const protocol = rungProtocol(plan.config);
  const tasks = await buildTasks(resources.blobs, plan, winner.spec);
  return {
    witness: witnessVerdict(protocol, cheap),
    expensive_witness: expensive && {
      ...witnessVerdict(protocol, expensive),
      simulated: expensive.run?.simulated ?? false,
    },
    ...(await resources.evaluator.analyse(tasks[worstBackendIndex(plan.backends, cheap)])),
    front: findParetoFront(trials, winner),
  };
}

export interface RungEnding {
  plan_hash: string;
  progress: RungProgress;
  ended_by: EndReason;
}

export async function writeLesson(
  resources: Resources,
  { plan_hash, progress, ended_by }: RungEnding,
): Promise<{ result: RungResult; effects: Effects }> {
  const { database, blobs } = resources;
  const plan = await blobs.plan(plan_hash);
  const { config } = plan;
  const trials = await readTrialRange(database, plan, 0, progress.trial_count);
  const steps = (await readSteps(database, plan.campaign, config.rung)).slice(0, progress.step);
  const winner = trials.filter(isScored).find(({ experiment_id }) => experiment_id === progress.incumbent_id)!;
  const { lesson, rules, narrowed_dimensions, effects, summary } = extractLesson({ ...plan, trials, steps, winner });
  const result = {
    rung: config.rung,
    lesson,
    feedback_rules: rules,
    narrowed_dimensions,
    experiment_count: trials.length,
    step_count: progress.step,
    winner: winnerOf(winner, await analyseWinner(resources, plan, winner, trials)),
    ended_by,
    summary,
  };
  return { result, effects };
}
