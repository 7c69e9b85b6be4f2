import { LRUCache } from 'lru-cache';
import { InfeasibleError } from '../../../src/common/errors.js';
import { parseRungConfig } from '../../../src/config/rung.js';
import type { DeviceLookup } from '../../../src/devices/device.js';
import { evaluateCompiled, evaluateRecipe } from '../../../src/experiment/evaluate.js';
import type { Evaluation, EvaluationOptions } from '../../../src/experiment/metrics.js';
import { compileFeasible } from '../../../src/experiment/preparation/compile.js';
import type { Recipe } from '../../../src/experiment/recipe.js';
import { fingerprintOf, protocolOf } from '../../../src/protocols/index.js';
import type { RungConfig } from '../../../src/ratchet/rung/config.js';
import { scoreMetrics } from '../../../src/ratchet/scores/scoring.js';
import type { TierResult } from '../../../src/ratchet/trial.js';

export type ScoreName = RungConfig['score']['name'];
export type Feasible = Extract<Evaluation, { feasible: true }>;

export const EXACT: EvaluationOptions = { seed: 0, calibration_drift: 0, evaluation: 'exact' };

const CONFIGS: Partial<Record<ScoreName, RungConfig>> = {};

/** A score with the weights that a rung file has by default. */
export function configOf(score: ScoreName): RungConfig {
  return (CONFIGS[score] ??= parseRungConfig({ score: { name: score } }, 'the score'));
}

export function scoreOf(run: Feasible, score: ScoreName): TierResult {
  return scoreMetrics(configOf(score), 'cheap', run);
}

/** Throws InfeasibleError for a recipe that cannot run. */
export function feasible(evaluation: Evaluation): Feasible {
  if (!evaluation.feasible) throw new InfeasibleError(evaluation.reason);
  return evaluation;
}

/** Evaluates recipes, and remembers the latest: a lesson asks about the same few again and again. */
export class Workbench {
  private readonly known = new LRUCache<string, Evaluation>({ max: 400 });
  private readonly remembered = new LRUCache<string, { value: unknown }>({ max: 200 });

  constructor(readonly devices: DeviceLookup) {}

  evaluate(recipe: Recipe, settings = EXACT): Evaluation {
    const key = JSON.stringify([fingerprintOf(recipe), settings]);
    const evaluation = this.known.get(key) ?? evaluateRecipe(protocolOf(recipe), recipe, this.devices, settings);
    this.known.set(key, evaluation);
    return evaluation;
  }

  /** As `evaluate`, but a recipe that cannot run throws InfeasibleError. */
  run(recipe: Recipe, settings = EXACT): Feasible {
    return feasible(this.evaluate(recipe, settings));
  }

  /** As `evaluate`, but compiled for `scheduled` whatever the recipe's noise, so that models are compared on one circuit. */
  evaluateOneCircuit(recipe: Recipe, settings = EXACT): Evaluation {
    const scheduled: Recipe = { ...recipe, noise_model: 'scheduled' };
    const evaluation = this.evaluate(scheduled, settings);
    if (recipe.noise_model === 'scheduled' || !evaluation.feasible) return evaluation;
    const protocol = protocolOf(recipe);
    const { compiled, noiseDevice } = compileFeasible(protocol, scheduled, this.devices, settings.seed);
    return evaluateCompiled(protocol, compiled, recipe, noiseDevice, settings);
  }

  /** What `compute` gave when it was last asked with this key, which is plain JSON. */
  remember<T>(key: unknown, compute: () => T): T {
    const text = JSON.stringify(key);
    const entry = this.remembered.get(text) ?? { value: compute() };
    this.remembered.set(text, entry);
    return entry.value as T;
  }
}
