// Writes a campaign in the original's folder layout, less its progress file.
import { join } from 'node:path';
import type { RecordedTrial } from '../../campaign/rung.js';
import { mapValues } from '../../common/collections.js';
import { writeAtomically } from '../../config/files/write.js';
import { summariseCounts } from '../../experiment/measurement/counts-summary.js';
import type { EvaluationDetails } from '../../experiment/metrics.js';
import { noiseBackendOf } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import type { StepRecord, TierResult } from '../../ratchet/trial.js';
import type { Queryable } from '../database.js';
import { findDetails } from '../evaluations.js';
import { type StoredRung, readRecordedTimes, readRungs, readSteps, readTrials } from '../queries.js';

type Times = Map<string, string>;

function writeJson(path: string, value: unknown): void {
  writeAtomically(path, `${JSON.stringify(value, null, 2)}\n`);
}

export function lessonPathIn(folder: string, rung: number): string {
  return join(folder, `rung_${rung}`, 'lesson.md');
}

function tierResult({ spec, imported }: RecordedTrial, scored: TierResult, details: EvaluationDetails | null): object {
  const { approximation_degree, layout_method, optimization_level, routing_method } = spec;
  const transpile_metadata =
    details &&
    mapValues(details.circuits, ({ depth, size, two_qubit_count }) => {
      return { depth, size, two_qubit_count, approximation_degree, layout_method, optimization_level, routing_method };
    });
  return {
    score: scored.score,
    standard_error: scored.standard_error,
    quality_estimate: scored.quality,
    metrics: {
      ...scored.metrics,
      total_cost: scored.cost,
      extra: 'throughput_proxy' in scored.extra ? { factory_metrics: scored.extra } : scored.extra,
      backend_metadata: {
        target_backend: { name: spec.target_backend },
        noise_backend: { name: noiseBackendOf(spec) },
      },
      transpile_metadata: transpile_metadata ?? {},
    },
    counts_summary: details
      ? mapValues(details.circuits, ({ counts }, name) => summariseCounts(protocolOf(spec), spec, name, counts))
      : {},
    run: scored.run,
    notes: scored.run?.simulated ? [`A simulated rehearsal on ${scored.run.backend}.`] : (imported?.notes ?? []),
  };
}

/** Under transfer, the details are those of the worst backend, as the metrics are. */
function readDetails(
  database: Queryable,
  { cheap, evaluations }: RecordedTrial,
): Promise<EvaluationDetails | null> | null {
  const worst = Math.max(0, Object.values(cheap?.per_backend_scores ?? {}).indexOf(cheap?.score ?? NaN));
  return cheap && evaluations.length > 0 ? findDetails(database, evaluations[worst]) : null;
}

async function writeExperiments(
  database: Queryable,
  folder: string,
  trials: RecordedTrial[],
  rungs: StoredRung[],
  steps: StepRecord[],
  times: Times,
): Promise<void> {
  const promoted = new Set(steps.flatMap((step) => step.promoted_challengers));
  const incumbents = new Set([
    ...steps.flatMap((step) => [step.incumbent_before_id, step.winner_id]),
    ...rungs.map(({ progress }) => progress.incumbent_id),
  ]);
  for (const trial of trials) {
    const { experiment_id, rung, cheap, expensive } = trial;
    const created_at = times.get(experiment_id);
    writeJson(join(folder, `rung_${rung}`, 'experiments', `${experiment_id}.json`), {
      experiment_id,
      rung,
      role: trial.role,
      spec: { ...trial.spec, rung },
      parent_incumbent_id: trial.parent_id,
      mutation_note: trial.mutation,
      cheap_result: cheap && {
        tier: 'cheap',
        created_at,
        ...tierResult(trial, cheap, await readDetails(database, trial)),
      },
      expensive_result: expensive && { tier: 'expensive', created_at, ...tierResult(trial, expensive, null) },
      infeasible_reason: trial.infeasible_reason,
      final_score: (expensive ?? cheap)?.score ?? null,
      promoted_to_expensive: promoted.has(experiment_id),
      became_incumbent: incumbents.has(experiment_id),
      created_at,
    });
  }
}

function writeRung(
  folder: string,
  { plan, progress, result }: StoredRung,
  trials: RecordedTrial[],
  times: Times,
): void {
  const { rung } = plan.config;
  const path = (name: string): string => join(folder, `rung_${rung}`, name);
  writeJson(path('incumbent.json'), { experiment_id: progress.incumbent_id });
  if (plan.propagated) writeJson(path('propagated_spec.json'), { ...plan.propagated, rung });
  if (!result) return;
  const winner = trials.find(({ experiment_id }) => experiment_id === result.winner.experiment_id);
  writeJson(path('lesson.json'), { ...result.lesson, created_at: times.get(`${rung}`) });
  writeAtomically(lessonPathIn(folder, rung), result.lesson.narrative);
  writeJson(path('lesson_feedback.json'), {
    rung,
    rules: result.feedback_rules,
    narrowed_dimensions: result.narrowed_dimensions,
    best_spec_fields: { ...result.winner.spec, rung },
    transfer_scores: winner?.cheap?.per_backend_scores ?? {},
  });
}

export async function writeOriginalStore(database: Queryable, campaign: string, folder: string): Promise<void> {
  const rungs = await readRungs(database, campaign);
  const steps = (await Promise.all(rungs.map(({ plan }) => readSteps(database, campaign, plan.config.rung)))).flat();
  const trials = await readTrials(database, campaign);
  const times = await readRecordedTimes(database, campaign);
  await writeExperiments(database, folder, trials, rungs, steps, times);
  for (const step of steps) {
    const file = `step_${String(step.step_index).padStart(4, '0')}.json`;
    const created_at = times.get(`${step.rung}/${step.step_index}`);
    writeJson(join(folder, `rung_${step.rung}`, 'ratchet_steps', file), { ...step, created_at });
  }
  for (const rung of rungs) writeRung(folder, rung, trials, times);
}
