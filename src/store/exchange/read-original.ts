// Turns the original's store into the events of a campaign that is closed to further work.
import { basename, resolve } from 'node:path';
import type { CampaignEvent, Recording } from '../../campaign/events.js';
import type { Execution } from '../../campaign/execution.js';
import { type FrozenPlan, type Incumbent, type RecordedTrial, type RungResult, winnerOf } from '../../campaign/rung.js';
import { InputError } from '../../common/errors.js';
import { parseRecipe } from '../../config/recipe.js';
import { parseRungConfig } from '../../config/rung.js';
import type { Dimensions } from '../../experiment/recipe.js';
import type { Rule } from '../../ratchet/lessons/narrow.js';
import { type TierResult, isScored } from '../../ratchet/trial.js';
import { type OriginalExperiment, type OriginalRung, type OriginalTier, readOriginalFiles } from './original-files.js';

const CODE_VERSION = 'imported';
/** How the original's notes admit that it ran without noise. */
const NOISELESS_NOTE = /falling\s+back\s+to\s+ideal|noise\s+model\s+unavailable/i;

export interface OriginalStore {
  recordings: Recording[];
  rungs: number[];
  experiment_count: number;
  noiseless_count: number;
}

interface ImportedRung {
  plan: FrozenPlan;
  trials: RecordedTrial[];
  /** Each event with its time. */
  events: [string, CampaignEvent][];
  result: RungResult | null;
}

function scoredOf({ score, quality_estimate, metrics: { total_cost, extra, ...metrics } }: OriginalTier): TierResult {
  const figures = { score, quality: quality_estimate, cost: total_cost, extra: extra.factory_metrics, metrics };
  return { ...figures, sampled: true, standard_error: 0, standard_errors: {} };
}

function trialOf(
  { folder, rung, steps }: OriginalRung,
  experiment: OriginalExperiment,
  position: number,
): RecordedTrial {
  const { experiment_id, cheap_result, expensive_result } = experiment;
  const notes = cheap_result?.notes ?? [];
  const spec = parseRecipe(experiment.spec, `${folder}: ${experiment_id}: spec`);
  const noiseless = spec.noise_model === 'none' || notes.some((note) => NOISELESS_NOTE.test(note));
  return {
    experiment_id,
    rung,
    step:
      steps.find((step) => [...step.challengers_tested, ...step.infeasible_challengers].includes(experiment_id))
        ?.step_index ?? 0,
    role: experiment.role === 'incumbent' ? 'incumbent' : 'challenger',
    parent_id: experiment.parent_incumbent_id,
    position,
    spec: noiseless ? { ...spec, noise_model: 'none' } : spec,
    mutation: experiment.mutation_note,
    origin: 'imported',
    cheap: cheap_result && scoredOf(cheap_result),
    infeasible_reason: experiment.infeasible_reason,
    expensive: expensive_result && scoredOf(expensive_result),
    evaluations: [],
    code_version: CODE_VERSION,
    imported: { noiseless, notes },
  };
}

function resultOf({ rung, lesson, feedback, steps, experiments }: OriginalRung, winner: Incumbent): RungResult | null {
  if (!lesson) return null;
  const { created_at, ...parts } = lesson;
  return {
    rung,
    lesson: { ...parts, rung },
    feedback_rules: (feedback?.rules ?? []) as Rule[],
    narrowed_dimensions: (feedback?.narrowed_dimensions ?? {}) as Dimensions,
    experiment_count: experiments.length,
    step_count: steps.length,
    winner: winnerOf(winner, null),
    ended_by: 'budget',
  };
}

function importRung(campaign: string, original: OriginalRung): ImportedRung {
  const { folder, rung, experiments, steps, lesson, propagated } = original;
  const trials = experiments.map((experiment, position) => trialOf(original, experiment, position));
  const named = (id: string): RecordedTrial => {
    const trial = trials.find(({ experiment_id }) => experiment_id === id);
    if (trial) return trial;
    throw new InputError(`${folder} names the experiment ${id}, but experiments/${id}.json is missing.`);
  };
  const start = named(steps.at(0)?.incumbent_before_id ?? original.incumbentId ?? trials[0].experiment_id);
  const winner = named(original.incumbentId ?? steps.at(-1)?.winner_id ?? start.experiment_id);
  const described = { rung, name: lesson?.name, objective: lesson?.objective, step_budget: steps.length };
  const config = parseRungConfig(JSON.parse(JSON.stringify({ ...described, bootstrap_incumbent: start.spec })), folder);
  const inherited = propagated ? parseRecipe(propagated, `${folder}: propagated_spec.json`) : null;
  const plan = {
    campaign,
    seed: 0,
    config,
    calibrations: {},
    dimensions: {},
    rules: [],
    backends: [],
    propagated: inherited,
  };
  const progress = { step: 0, stale_steps: 0, trial_count: trials.length, incumbent_id: start.experiment_id };

  const events: ImportedRung['events'] = [
    [experiments[0].created_at, { type: 'rung_opened', plan, plan_hash: '', progress }],
  ];
  trials.forEach((trial, index) =>
    events.push([experiments[index].created_at, { type: 'trials_evaluated', plan_hash: '', trials: [trial] }]),
  );
  for (const { created_at, ...step } of steps) {
    [step.incumbent_before_id, ...step.challengers_tested, ...step.infeasible_challengers, step.winner_id].forEach(
      named,
    );
    const after = { ...progress, step: step.step_index, incumbent_id: step.winner_id };
    events.push([created_at, { type: 'step_decided', step: { ...step, rung }, hardware: null, progress: after }]);
  }
  const result = isScored(winner) ? resultOf(original, winner) : null;
  if (lesson && result) events.push([lesson.created_at, { type: 'rung_finished', result, effects: null }]);
  return { plan, trials, events, result };
}

export function readOriginalStore(folder: string, campaign: string): OriginalStore {
  const rungs = readOriginalFiles(folder).map((rung) => importRung(campaign, rung));
  const execution: Execution = {
    type: 'ratchet',
    seed: 0,
    hardware: false,
    configs: rungs.map(({ plan }) => plan.config),
    backends: [],
    customised: false,
    campaign,
    workflow_id: campaign,
    job_id: CODE_VERSION,
    calibrations: {},
    code_version: CODE_VERSION,
    searchable: false,
    max_history_events: null,
    imported_from: basename(resolve(folder)),
  };
  const outcome = { status: 'completed', result: rungs.flatMap(({ result }) => result ?? []), error: null } as const;
  const middle = rungs.flatMap(({ events }) => events);
  const events: ImportedRung['events'] = [
    [middle[0][0], { type: 'job_started', job: execution }],
    ...middle,
    [middle[middle.length - 1][0], { type: 'job_ended', job_id: execution.job_id, outcome }],
  ];
  const trials = rungs.flatMap((rung) => rung.trials);
  return {
    recordings: events.map(([at, event]) => ({ campaign, at: new Date(at).toISOString(), events: [event] })),
    rungs: execution.configs.map(({ rung }) => rung),
    experiment_count: trials.length,
    noiseless_count: trials.filter(({ imported }) => imported?.noiseless).length,
  };
}
