// Recipes to scores, through the stored evaluations and the worker's threads.
import type { RecordedTrial, RungPlan } from '../campaign/rung.js';
import { hashOf } from '../common/hash.js';
import { codeVersion } from '../config/files/package.js';
import type { MetricsResult } from '../experiment/metrics.js';
import { type Recipe, fingerprintOf } from '../experiment/recipe.js';
import { scoreVariants, transferVariants } from '../ratchet/scores/transfer.js';
import type { Candidate, Trial } from '../ratchet/trial.js';
import type { BlobCache } from '../store/blob-cache.js';
import { findResults, putEvaluations } from '../store/evaluations.js';
import type { EvaluationTask, Resources } from './resources.js';

/** The work of scoring `recipe` under `plan`: one task for each transfer backend, or just one. */
export async function buildTasks(frozen: BlobCache, plan: RungPlan, recipe: Recipe): Promise<EvaluationTask[]> {
  const lookup = await frozen.devices(plan.calibrations);
  const { calibration_drift, evaluation } = plan.config.tier_policy;
  return transferVariants(recipe, plan.backends).map((variant) => {
    const names = [variant.target_backend, variant.noise_backend ?? variant.target_backend];
    const devices = names.map((name) => [name, frozen.share(plan.calibrations[name], lookup(name))] as const);
    return {
      recipe: variant,
      settings: { seed: plan.seed, calibration_drift, evaluation },
      devices: Object.fromEntries(devices),
    };
  });
}

function keyOf({ recipe, settings, devices }: EvaluationTask): string {
  const calibrations = Object.entries(devices).map(([name, { hash }]) => [name, hash]);
  return hashOf([fingerprintOf(recipe), calibrations, settings, codeVersion()]).slice(0, 32);
}

/** Runs, side by side, the tasks whose results are not stored yet. */
async function runTasks(resources: Resources, tasks: Map<string, EvaluationTask>): Promise<Map<string, MetricsResult>> {
  const measurements = await findResults(resources.database, [...tasks.keys()]);
  const missing = [...tasks].filter(([key]) => !measurements.has(key));
  const fresh = new Map(
    await Promise.all(missing.map(async ([key, task]) => [key, await resources.evaluate(task)] as const)),
  );
  await putEvaluations(resources.database, fresh);
  for (const [key, { measurement }] of fresh) measurements.set(key, measurement);
  return measurements;
}

export type Placing = Pick<Trial, 'step' | 'role' | 'parent_id'>;

/** Evaluates and scores candidates. Their trials have no position yet. */
export async function evaluateCandidates(
  resources: Resources,
  plan: RungPlan,
  candidates: readonly Candidate[],
  placing: Placing,
): Promise<RecordedTrial[]> {
  const work = await Promise.all(
    candidates.map(async ({ spec }) =>
      (await buildTasks(resources.blobs, plan, spec)).map((task) => [keyOf(task), task] as const),
    ),
  );
  const measurements = await runTasks(resources, new Map(work.flat()));
  const { rung } = plan.config;
  return candidates.map((candidate, index) => {
    const evaluations = work[index].map(([key]) => key);
    return {
      experiment_id: `r${rung}-${placing.role}-${fingerprintOf(candidate.spec).slice(0, 12)}`,
      rung,
      ...placing,
      position: null,
      ...candidate,
      ...scoreVariants(
        plan.config,
        plan.backends,
        evaluations.map((key) => measurements.get(key)!),
      ),
      expensive: null,
      evaluations,
      code_version: codeVersion(),
    };
  });
}
