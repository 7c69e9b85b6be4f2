import {
  ANALYSIS_PARTS,
  type AnalysisPart,
  type FrozenPlan,
  type Incumbent,
  type RecordedTrial,
  type RungResult,
  type WinnerAnalysis,
  winnerOf,
} from '../campaign/rung.js';
import { mapValues } from '../common/collections.js';
import type { CircuitAnalysis } from '../experiment/analysis/analyse.js';
import { witnessVerdict } from '../experiment/measurement/magic-test.js';
import { finalCheckOf } from '../experiment/recipe.js';
import { findParetoFront } from '../ratchet/front.js';
import { extractLesson } from '../ratchet/lessons/index.js';
import type { Effects } from '../ratchet/lessons/parts.js';
import type { RungProgress } from '../ratchet/rung/challengers.js';
import { rungProtocol } from '../ratchet/rung/config.js';
import { startsOf } from '../ratchet/rung/limits.js';
import type { EndReason } from '../ratchet/rung/loop.js';
import { worstBackendIndex } from '../ratchet/transfer.js';
import { type ScoredTrial, type Trial, isScored } from '../ratchet/trial.js';
import { readRungs, readSteps, readTrialRange } from '../store/queries.js';
import { buildTasks, signalFor } from './evaluate.js';
import { judgeIncumbent, judgeTrials } from './judge-again.js';
import { loadAncestors, withStartFiles } from './limits.js';
import type { Resources } from './resources.js';

/** Under transfer it is of the worst backend, as the winner's score and metrics are. */
async function analyseParts(
  { blobs, evaluator }: Pick<Resources, 'blobs' | 'evaluator'>,
  plan: FrozenPlan,
  { spec, cheap }: ScoredTrial,
  parts: readonly AnalysisPart[],
  signal?: AbortSignal,
): Promise<Partial<WinnerAnalysis>> {
  const tasks = await buildTasks(blobs, plan, spec);
  return evaluator.analyse(tasks[worstBackendIndex(plan.backends, cheap)], parts, signal);
}

/** The `analyse` activity. */
export async function analysePart(
  resources: Resources,
  planHash: string,
  winner: ScoredTrial,
  part: AnalysisPart,
): Promise<Partial<WinnerAnalysis>> {
  const plan = await resources.blobs.plan(planHash);
  return analyseParts(resources, plan, winner, [part], signalFor(plan));
}

/** `parts` are all those of the analysis, where they are done already. */
async function analyseWinner(
  resources: Pick<Resources, 'blobs' | 'evaluator'>,
  plan: FrozenPlan,
  winner: ScoredTrial,
  trials: readonly Trial[],
  parts?: Partial<WinnerAnalysis>[],
): Promise<WinnerAnalysis> {
  const { cheap, expensive } = winner;
  const protocol = rungProtocol(plan.config);
  parts ??= [await analyseParts(resources, plan, winner, ANALYSIS_PARTS)];
  return {
    witness: witnessVerdict(protocol, cheap),
    expensive_witness: expensive && {
      ...witnessVerdict(protocol, expensive),
      simulated: expensive.run?.simulated ?? false,
    },
    ...(Object.assign({}, ...parts) as CircuitAnalysis),
    front: findParetoFront(trials, winner),
  };
}

async function compareDistances(
  { database, blobs, evaluator }: Resources,
  plan: FrozenPlan,
  { spec }: ScoredTrial,
  { faults }: WinnerAnalysis,
): Promise<RungResult['fault_distance']> {
  await loadAncestors(database, plan.config, spec);
  const starts = startsOf(plan.config, spec);
  const [task] = await buildTasks(blobs, plan, spec);
  const byCheck = faults.by_final_check ?? { [finalCheckOf(spec)]: faults };
  return {
    start: await evaluator.leastDistance(withStartFiles(task, starts), starts),
    winner: mapValues(byCheck, ({ distance }) => distance ?? undefined),
  };
}

export interface RungEnding {
  plan_hash: string;
  progress: RungProgress;
  ended_by: EndReason;
  /** The parts of the winner's analysis, where other activities have made them. */
  analysed?: Partial<WinnerAnalysis>[];
}

/** A lesson compares all of a rung's trials, so if they are of several code versions it has them all judged by this one. */
async function readComparableTrials(
  resources: Resources,
  plan: FrozenPlan,
  progress: RungProgress,
): Promise<{ trials: RecordedTrial[]; winner: Incumbent }> {
  const trials = await readTrialRange(resources.database, plan, 0, progress.trial_count);
  const recorded = trials.filter(isScored).find(({ experiment_id }) => experiment_id === progress.incumbent_id)!;
  if (trials.every(({ code_version }) => code_version === recorded.code_version)) return { trials, winner: recorded };
  const winner = await judgeIncumbent(resources, plan, recorded);
  return { trials: await judgeTrials(resources, plan, trials.with(trials.indexOf(recorded), winner)), winner };
}

export async function writeLesson(
  resources: Resources,
  { plan_hash, progress, ended_by, analysed }: RungEnding,
): Promise<{ result: RungResult; effects: Effects }> {
  const { database, blobs } = resources;
  const plan = await blobs.plan(plan_hash);
  const { config } = plan;
  // A finished rung that is started again keeps its lesson, by which later rungs may have been planned.
  const stored = (await readRungs(database, plan.campaign)).find((rung) => rung.plan_hash === plan_hash);
  if (stored?.effects && stored.result?.step_count === progress.step && stored.result.ended_by === ended_by)
    return { result: stored.result, effects: stored.effects };
  const { trials, winner } = await readComparableTrials(resources, plan, progress);
  const steps = (await readSteps(database, plan.campaign, config.rung)).slice(0, progress.step);
  const { lesson, rules, narrowed_dimensions, effects, summary } = extractLesson({ ...plan, trials, steps, winner });
  const analysis = await analyseWinner(resources, plan, winner, trials, analysed);
  const isOfCircuits = config.search_space.strategy === 'circuits';
  const result = {
    rung: config.rung,
    lesson,
    feedback_rules: rules,
    narrowed_dimensions,
    experiment_count: trials.length,
    step_count: progress.step,
    winner: winnerOf(winner, analysis),
    ended_by,
    summary,
    ...(isOfCircuits && { fault_distance: await compareDistances(resources, plan, winner, analysis) }),
    ...(winner.gives_way && { outside_limits: winner.gives_way }),
  };
  return { result, effects };
}
