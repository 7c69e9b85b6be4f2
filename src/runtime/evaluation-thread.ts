// The entry point of each simulation thread.
import { LRUCache } from 'lru-cache';
import type { EvaluationTask } from '../activities/resources.js';
import { InputError } from '../common/errors.js';
import type { Device } from '../devices/device.js';
import { evaluateRecipe } from '../experiment/evaluate.js';
import { toBlob } from '../store/blobs.js';
import type { PackedEvaluation } from '../store/evaluations.js';

/** The same object each time, since the compiler and the simulator keep what they derive from a device. */
const parsed = new LRUCache<string, Device>({ max: 32 });

export default function evaluate({ recipe, settings, devices }: EvaluationTask): PackedEvaluation {
  const lookup = (name: string): Device => {
    const { hash, json } = devices[name];
    if (!parsed.has(hash)) parsed.set(hash, JSON.parse(Buffer.from(json).toString()) as Device);
    return parsed.get(hash)!;
  };
  try {
    const evaluation = evaluateRecipe(recipe, lookup, settings);
    if (!evaluation.feasible) return { measurement: evaluation, details: null };
    const { details, ...measurement } = evaluation;
    return { measurement, details: toBlob(details) };
  } catch (error) {
    // Starting recipes were checked at the door. This is a challenger, such as one whose layout is too short for it.
    if (error instanceof InputError) return { measurement: { feasible: false, reason: error.message }, details: null };
    throw error;
  }
}
