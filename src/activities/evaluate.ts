// Recipes to scores, through the stored evaluations and the worker's threads.
import type { FrozenPlan, RecordedTrial } from '../campaign/rung.js';
import { hashOf } from '../common/hash.js';
import { codeVersion } from '../config/files/package.js';
import { frozenFilesIn } from '../experiment/frozen-files.js';
import type { MetricsResult } from '../experiment/metrics.js';
import { type Recipe, noiseBackendOf } from '../experiment/recipe.js';
import { fingerprintOf } from '../protocols/index.js';
import { scoreOnWorstDevice, transferVariants } from '../ratchet/transfer.js';
import { type Candidate, type Lineage, createTrial } from '../ratchet/trial.js';
import type { BlobCache } from '../store/blob-cache.js';
import { findResults, putEvaluations } from '../store/evaluations.js';
import type { EvaluationTask, Resources } from './resources.js';

/** The work of scoring `recipe` under `plan`: one task for each transfer backend, or just one. */
export async function buildTasks(blobs: BlobCache, plan: FrozenPlan, recipe: Recipe): Promise<EvaluationTask[]> {
  const lookup = await blobs.devices(plan.calibrations);
  const { calibration_drift, evaluation } = plan.config.tier_policy;
  return transferVariants(recipe, plan.backends).map((variant) => {
    const names = [variant.target_backend, noiseBackendOf(variant)];
    const devices = names.map((name) => [name, blobs.share(plan.calibrations[name], lookup(name))] as const);
    return {
      recipe: variant,
      settings: { seed: plan.seed, calibration_drift, evaluation },
      devices: Object.fromEntries(devices),
      files: frozenFilesIn([recipe.protocol, recipe.circuit]),
    };
  });
}

function keyOf({ recipe, settings, devices }: EvaluationTask): string {
  const calibrations = Object.entries(devices).map(([name, { hash }]) => [name, hash]);
  return hashOf([fingerprintOf(recipe), calibrations, settings, codeVersion()]).slice(0, 32);
}

/** Runs, side by side, the tasks whose results are not stored yet. */
async function runTasks(
  resources: Pick<Resources, 'database' | 'evaluator'>,
  tasks: Map<string, EvaluationTask>,
): Promise<Map<string, MetricsResult>> {
  const results = await findResults(resources.database, [...tasks.keys()]);
  const missing = [...tasks].filter(([key]) => !results.has(key));
  const fresh = new Map(
    await Promise.all(missing.map(async ([key, task]) => [key, await resources.evaluator.evaluate(task)] as const)),
  );
  await putEvaluations(resources.database, fresh);
  for (const [key, { measurement }] of fresh) results.set(key, measurement);
  return results;
}

/** Evaluates and scores candidates. Their trials have no position yet. */
export async function evaluateCandidates(
  resources: Pick<Resources, 'database' | 'blobs' | 'evaluator'>,
  plan: FrozenPlan,
  candidates: readonly Candidate[],
  lineage: Lineage,
): Promise<RecordedTrial[]> {
  const work = await Promise.all(
    candidates.map(async ({ spec }) =>
      (await buildTasks(resources.blobs, plan, spec)).map((task) => [keyOf(task), task] as const),
    ),
  );
  const results = await runTasks(resources, new Map(work.flat()));
  return candidates.map((candidate, index) => {
    const evaluations = work[index].map(([key]) => key);
    const score = scoreOnWorstDevice(
      plan.config,
      plan.backends,
      evaluations.map((key) => results.get(key)!),
    );
    return { ...createTrial(plan.config.rung, candidate, lineage, score), evaluations, code_version: codeVersion() };
  });
}

/** The `evaluate` activity. */
export async function evaluateUnderPlan(
  resources: Resources,
  planHash: string,
  candidates: Candidate[],
  lineage: Lineage,
): Promise<RecordedTrial[]> {
  return evaluateCandidates(resources, await resources.blobs.plan(planHash), candidates, lineage);
}
