// Recipes to scores, through the stored evaluations and the worker's threads.
import { cancellationSignal } from '@temporalio/activity';
import type { FrozenPlan, RecordedTrial } from '../campaign/rung.js';
import { hashOf } from '../common/hash.js';
import { codeVersion } from '../config/files/package.js';
import type { FittedFigures } from '../devices/device.js';
import { frozenFilesIn } from '../experiment/frozen-files.js';
import type { MetricsResult } from '../experiment/metrics.js';
import { type Recipe, noiseBackendOf } from '../experiment/recipe.js';
import { fingerprintOf } from '../protocols/index.js';
import { scoreOnWorstDevice, transferVariants } from '../ratchet/transfer.js';
import { type Candidate, type Lineage, createTrial } from '../ratchet/trial.js';
import type { BlobCache } from '../store/blob-cache.js';
import { findResults, putEvaluations } from '../store/evaluations.js';
import { readLimits, withStartFiles } from './limits.js';
import type { EvaluationTask, Resources } from './resources.js';

/**
 * The work of scoring `recipe` under `plan`: one task for each transfer backend, or just one. `fitted` replaces the
 * devices' own figures for `realistic`.
 */
export async function buildTasks(
  blobs: BlobCache,
  plan: FrozenPlan,
  recipe: Recipe,
  fitted?: FittedFigures,
): Promise<EvaluationTask[]> {
  const lookup = await blobs.devices(plan.calibrations);
  const { calibration_drift, evaluation } = plan.config.tier_policy;
  return transferVariants(recipe, plan.backends).map((variant) => {
    const names = [variant.target_backend, noiseBackendOf(variant)];
    const devices = names.map((name) => {
      const hash = plan.calibrations[name];
      const shared = fitted
        ? blobs.share(hashOf([hash, fitted]), { ...lookup(name), fitted })
        : blobs.share(hash, lookup(name));
      return [name, shared] as const;
    });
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
  signal?: AbortSignal,
): Promise<Map<string, MetricsResult>> {
  const results = await findResults(resources.database, [...tasks.keys()]);
  const missing = [...tasks].filter(([key]) => !results.has(key));
  const fresh = new Map(
    await Promise.all(
      missing.map(async ([key, task]) => [key, await resources.evaluator.evaluate(task, signal)] as const),
    ),
  );
  await putEvaluations(resources.database, fresh);
  for (const [key, { measurement }] of fresh) results.set(key, measurement);
  return results;
}

/** For an activity's work under this plan. One circuit can take long, so a cancel must end its thread; recipes are quick, and queue in theirs. */
export function signalFor({ config }: FrozenPlan): AbortSignal | undefined {
  return config.search_space.strategy === 'circuits' ? cancellationSignal() : undefined;
}

async function whyOutsideLimits(
  { database, evaluator }: Pick<Resources, 'database' | 'evaluator'>,
  plan: FrozenPlan,
  recipe: Recipe,
  tasks: EvaluationTask[],
): Promise<string | null> {
  const limits = await readLimits(database, plan.config, recipe);
  if (!limits) return null;
  const reasons = tasks.map((task) =>
    evaluator.whyOutsideLimits(withStartFiles(task, limits.starts), limits, signalFor(plan)),
  );
  return (await Promise.all(reasons)).find((reason) => reason !== null) ?? null;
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
  const results = await runTasks(resources, new Map(work.flat()), signalFor(plan));
  const trials = candidates.map(async (candidate, index) => {
    const evaluations = work[index].map(([key]) => key);
    const score = scoreOnWorstDevice(
      plan.config,
      plan.backends,
      evaluations.map((key) => results.get(key)!),
    );
    const tasks = work[index].map(([, task]) => task);
    const outside_limits = score.cheap && (await whyOutsideLimits(resources, plan, candidate.spec, tasks));
    const trial = createTrial(plan.config.rung, candidate, lineage, { ...score, outside_limits });
    return { ...trial, evaluations, code_version: codeVersion() };
  });
  return Promise.all(trials);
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
