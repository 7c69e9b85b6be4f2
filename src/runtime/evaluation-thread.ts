// The entry point of each simulation thread.
import type { MessagePort } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import type { AnnealingState, AnnealingTask, EvaluationTask, HardwareTask } from '../activities/resources.js';
import type { AnalysisPart, WinnerAnalysis } from '../campaign/rung.js';
import type { Device, DeviceLookup } from '../devices/device.js';
import { analyseDelivery, assumptionsOf } from '../experiment/analysis/analyse.js';
import { computeErrorBudget } from '../experiment/analysis/budget.js';
import {
  type CircuitLimits,
  type DistanceByCheck,
  leastDistanceOf,
  whyOutsideLimits,
} from '../experiment/analysis/limits.js';
import { stressPreparation } from '../experiment/analysis/stress.js';
import { evaluateRecipe } from '../experiment/evaluate.js';
import { type FrozenCircuit, addFrozenFiles } from '../experiment/frozen-files.js';
import { simulateDelivered } from '../experiment/measurement/delivered.js';
import { compileRecipe } from '../experiment/preparation/compile.js';
import { restrictNoiseDevice } from '../experiment/preparation/feasibility.js';
import { type Recipe, assumedBy, noiseBackendOf } from '../experiment/recipe.js';
import { AnnealingRun } from '../optimiser/run.js';
import { protocolOf } from '../protocols/index.js';
import { isLayered } from '../sim/models.js';
import { toBlob } from '../store/blob-codec.js';
import type { PackedEvaluation } from '../store/evaluations.js';

const CHECKPOINT_EVERY_MS = 500;

/** The same object each time, since the compiler and the simulator keep what they derive from a device. */
const parsed = new LRUCache<string, Device>({ max: 32 });

function lookupOf(devices: EvaluationTask['devices']): DeviceLookup {
  return (name) => {
    const { hash, json } = devices[name];
    if (!parsed.has(hash)) parsed.set(hash, JSON.parse(Buffer.from(json).toString()) as Device);
    return parsed.get(hash)!;
  };
}

export function analyse({
  task,
  parts,
}: {
  task: EvaluationTask;
  parts: readonly AnalysisPart[];
}): Partial<WinnerAnalysis> {
  const {
    recipe,
    settings: { seed },
    devices,
    files,
  } = task;
  addFrozenFiles(files);
  const protocol = protocolOf(recipe);
  const lookup = lookupOf(devices);
  const target = lookup(recipe.target_backend);
  const calibration = lookup(noiseBackendOf(recipe));
  const noiseDevice = assumedBy(recipe, calibration);
  const compiled = compileRecipe(protocol, recipe, target, seed);
  const analysis: Partial<WinnerAnalysis> = parts.includes('delivery')
    ? analyseDelivery(protocol, compiled, recipe, calibration, target, seed)
    : {};
  if (parts.includes('error budget'))
    analysis.error_budget = computeErrorBudget(protocol, compiled, recipe, noiseDevice, seed);
  if (!parts.includes('varied noise') || isLayered(recipe.noise_model)) return analysis;
  const delivered =
    analysis.delivered ??
    simulateDelivered(protocol, compiled, recipe, restrictNoiseDevice(compiled, noiseDevice), seed);
  return {
    ...analysis,
    ...assumptionsOf(protocol, compiled, recipe, calibration, delivered),
    ...stressPreparation(protocol, compiled, recipe, lookup, seed, delivered),
  };
}

export function checkLimits({ task, limits }: { task: EvaluationTask; limits: CircuitLimits }): string | null {
  const { recipe, settings, devices, files } = task;
  addFrozenFiles(files);
  return whyOutsideLimits(protocolOf(recipe), recipe, lookupOf(devices)(recipe.target_backend), settings.seed, limits);
}

export function leastDistance({ task, starts }: { task: EvaluationTask; starts: Recipe[] }): DistanceByCheck {
  addFrozenFiles(task.files);
  return leastDistanceOf(protocolOf(task.recipe), starts);
}

/** Posts its state to `port` as it goes. */
export function anneal({
  task,
  search,
  starts,
  checkpoint,
  port,
}: AnnealingTask & { port: MessagePort }): FrozenCircuit | null {
  const { detect = 0, correct = 0 } = leastDistance({ task, starts });
  const device = lookupOf(task.devices)(task.recipe.target_backend);
  const run = new AnnealingRun(
    protocolOf(task.recipe),
    { ...search, leastDistance: { detect, correct } },
    device,
    checkpoint,
  );
  for (let postedAt = performance.now(); !run.isDone;) {
    run.advance();
    if (run.isDone || performance.now() - postedAt < CHECKPOINT_EVERY_MS) continue;
    port.postMessage({ ...run.progress(), checkpoint: run.checkpoint() } satisfies AnnealingState);
    postedAt = performance.now();
  }
  return run.result();
}

/** Its code is loaded on first use, so a simulated campaign pays nothing. */
export async function hardwareWork({ name, args, files }: HardwareTask): Promise<unknown> {
  const { THREAD_WORK } = await import('../activities/hardware/thread-work.js');
  addFrozenFiles(files);
  return (THREAD_WORK[name as keyof typeof THREAD_WORK] as (...args: unknown[]) => unknown)(...args);
}

export default function evaluate({ recipe, settings, devices, files }: EvaluationTask): PackedEvaluation {
  addFrozenFiles(files);
  const evaluation = evaluateRecipe(protocolOf(recipe), recipe, lookupOf(devices), settings);
  if (!evaluation.feasible) return { measurement: evaluation, details: null };
  const { details, ...measurement } = evaluation;
  return { measurement, details: toBlob(details) };
}
