// The entry point of each simulation thread.
import { LRUCache } from 'lru-cache';
import type { EvaluationTask } from '../activities/resources.js';
import type { Device, DeviceLookup } from '../devices/device.js';
import { type CircuitAnalysis, analysePreparation } from '../experiment/analysis/analyse.js';
import { type StressFigures, stressPreparation } from '../experiment/analysis/stress.js';
import { evaluateRecipe } from '../experiment/evaluate.js';
import { type FrozenCircuit, addFrozenFiles } from '../experiment/frozen-files.js';
import { compileRecipe } from '../experiment/preparation/compile.js';
import { noiseBackendOf } from '../experiment/recipe.js';
import { type CircuitSearch, improveCircuit } from '../optimiser/improve.js';
import { protocolOf } from '../protocols/index.js';
import { toBlob } from '../store/blob-codec.js';
import type { PackedEvaluation } from '../store/evaluations.js';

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
  recipe,
  settings,
  devices,
  files,
}: EvaluationTask): CircuitAnalysis & Partial<StressFigures> {
  addFrozenFiles(files);
  const [protocol, lookup] = [protocolOf(recipe), lookupOf(devices)];
  const target = lookup(recipe.target_backend);
  const compiled = compileRecipe(protocol, recipe, target, settings.seed);
  const analysis = analysePreparation(
    protocol,
    compiled,
    recipe,
    lookup(noiseBackendOf(recipe)),
    target,
    settings.seed,
  );
  return { ...analysis, ...stressPreparation(protocol, compiled, recipe, lookup, settings.seed, analysis.delivered!) };
}

export function improve({ task, search }: { task: EvaluationTask; search: CircuitSearch }): FrozenCircuit | null {
  addFrozenFiles(task.files);
  return improveCircuit(protocolOf(task.recipe), search, lookupOf(task.devices)(task.recipe.target_backend));
}

export default function evaluate({ recipe, settings, devices, files }: EvaluationTask): PackedEvaluation {
  addFrozenFiles(files);
  const evaluation = evaluateRecipe(protocolOf(recipe), recipe, lookupOf(devices), settings);
  if (!evaluation.feasible) return { measurement: evaluation, details: null };
  const { details, ...measurement } = evaluation;
  return { measurement, details: toBlob(details) };
}
